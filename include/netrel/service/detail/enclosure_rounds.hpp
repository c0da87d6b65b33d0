#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <vector>

#include <netrel/bounds/detail/pruned_joins.hpp>
#include <netrel/service/detail/regional_bounds.hpp>
#include <netrel/service/enclosure.hpp>

namespace netrel::detail {

/// A node's two masses are those of the failure patterns that were kept. Each is a lower bound, and with all
/// that its part left out, an upper one.
template <on_demand = void>
class service_rounds {
 public:
  /// `frequencies` may be empty. Each of the `loads` weighs the nodes for a total that must meet the
  /// tolerance.
  service_rounds(const posed_question<double>& asked, const std::vector<double>& frequencies,
                 std::vector<std::vector<double>> loads, const service_options& settings)
      : asked_(asked),
        frequencies_(frequencies),
        loads_(std::move(loads)),
        settings_(settings),
        guard_(settings.limits),
        purpose_(purpose_of_rounds(settings.tolerance, guard_)),
        rule_{asked.given} {
    if (!(settings.floor > 0)) reject("the floor ", settings.floor, " is not positive");
  }

  served_within_bounds run() && {
    supply_problem kernel = as_supply(asked_);
    plan_.scenarios = std::move(kernel.scenarios);
    kernel = cut_branches(kernel, plan_.cut);
    const std::optional<limit_error> reached = limit_met_by([&] {
      if (plan_.scenarios.struck.empty() && suits_regions(kernel, guard_)) bound_by_regions(kernel);
      if (best_.converged) return;
      plan_.joins = plan_joins(std::move(kernel), purpose_, guard_);
      rule_.threshold = first_threshold;
      narrow_in_rounds(rule_, steepest_round, [this] { return round(); });
    });
    if (reached && best_.nodes.empty()) throw limit_error(*reached);
    return std::move(best_);
  }

 private:
  /// Regions grow by half for as long as they are small beside the whole.
  void bound_by_regions(const supply_problem& kernel) {
    regional_bounds<> regions(kernel);
    const buffer<weights<dual<double>>> elements = with_slopes(rule_.chances, frequencies_);
    branch_pass<dual<double>> branches(plan_.cut, elements, {});
    const kernel_numbers<dual<double>> folded = branches.folded(guard_);
    needs_.assign(asked_.g.vertex_count(), settings_.tolerance * settings_.floor);
    for (std::size_t size = smallest_region; !best_.converged && 2 * size <= kernel.node.size();
         size += size / 2) {
      const buffer<double> needs = needs_of(kernel);
      if (*std::min_element(needs.begin(), needs.end()) == HUGE_VAL) return;  // rounding is all that is left
      regions.improve(needs, size, folded.elements, guard_);
      const service_masses<dual<double>> masses = branches.unfolded(regions.best(), rule_, guard_);
      finish_round(take(masses, 0x1p-53), &masses, regions.width());
    }
  }

  /// A twig has the doubt of its parent, and a chain is bounded with its ends.
  [[nodiscard]] buffer<double> needs_of(const supply_problem& kernel) const {
    const branches& cut = plan_.cut;
    buffer<double> all(cut.vertex_count, HUGE_VAL);
    std::copy(needs_.begin(), needs_.end(), all.begin());
    for (const branch_vertex& twig : cut.twigs)
      all[twig.parent] = std::min(all[twig.parent], all[twig.vertex]);
    buffer<double> needs;
    for (const vertex_id v : cut.vertices) needs.push_back(all[v]);
    for (edge_id id = 0; id < cut.chains.size(); ++id) {
      for (const branch_vertex& member : cut.members_of(cut.chains[id])) {
        for (const vertex_id end : {kernel.structure.edges()[id].u, kernel.structure.edges()[id].v})
          needs[end] = std::min(needs[end], all[member.vertex]);
      }
    }
    for (vertex_id v = 0; v < needs.size(); ++v) needs[v] = kernel.is_root(v) ? HUGE_VAL : needs[v];
    return needs;
  }

  double round() {
    std::optional<service_masses<dual<double>>> slopes;
    if (!frequencies_.empty())
      slopes = pass_there_and_back<dual<double>>(plan_, rule_, with_slopes(rule_.chances, frequencies_), {},
                                                 guard_);
    const double excess = settings_.tolerance < 1e-5 ? take(pass<double_double>(), 0x1p-100)
                          : slopes                   ? take(*slopes, 0x1p-53)
                                                     : take(pass<double>(), 0x1p-53);
    return finish_round(excess, slopes ? &*slopes : nullptr, plan_.width());
  }

  /// A round over the whole may settle fewer nodes than the regions have.
  double finish_round(double excess, const service_masses<dual<double>>* slopes, std::size_t width) {
    if (!frequencies_.empty()) add_frequencies(*slopes);
    const auto settled = static_cast<std::size_t>(std::count(needs_.begin(), needs_.end(), HUGE_VAL));
    for (const std::vector<double>& load : loads_) excess = std::max(excess, weigh_total(load));
    found_.width = width;
    if (settled >= most_settled_ || found_.converged) best_ = std::move(found_);
    most_settled_ = std::max(most_settled_, settled);
    return excess;
  }

  /// Returns by what factor the pass has left out too much for it. A mean time is the total over its
  /// frequency, and so has the doubt of both.
  double weigh_total(const std::vector<double>& load) {
    constexpr double underflow = 1e-280;
    weights<double> least{0, 0};
    weights<double> most{0, 0};
    double left_out = 0;
    double frequency = 0;
    double frequency_error = 0;
    for (vertex_id v = 0; v < load.size(); ++v) {
      const auto& [lower, upper] = found_.bounds[v];
      least = {least.up + load[v] * lower.up, least.down + load[v] * upper.down};
      most = {most.up + load[v] * upper.up, most.down + load[v] * lower.down};
      left_out += load[v] * left_out_[v];
      if (frequencies_.empty()) continue;
      frequency += load[v] * found_.failure_frequencies[v];
      frequency_error += load[v] * found_.failure_frequency_errors[v];
    }
    const double smaller = std::max(std::min(least.up, least.down), underflow);
    const double width = least.up < least.down ? most.up - least.up : most.down - least.down;
    const double of_frequency = 2 * frequency_error / std::max(frequency, underflow);
    const double doubt = (1 + width / smaller) * (1 + of_frequency * (1 + of_frequency)) - 1;
    const double room = settings_.tolerance / (1 + settings_.tolerance);
    // Rounding alone may be too much, and more rounds would not help with that.
    const bool is_met = doubt <= room || (left_out == 0 && std::min(least.up, least.down) == 0);
    found_.converged = found_.converged && is_met;
    if (is_met || left_out / smaller < room / 1e6) return 0;
    const double mean_left_out = left_out / std::accumulate(load.begin(), load.end(), 0.0);
    const double need = mean_left_out * room / (width / smaller + of_frequency) / 3;
    for (vertex_id v = 0; v < load.size(); ++v) {
      if (load[v] > 0 && left_out_[v] > need) needs_[v] = std::min(needs_[v], need);
    }
    return std::max(doubt / room, 1.5);
  }

  template <field W>
  service_masses<W> pass() {
    return pass_there_and_back<W>(plan_, rule_, weights_from<W>(rule_.chances), {}, guard_);
  }

  /// Returns by what factor the pass has left out too much.
  template <ring W>
  double take(const service_masses<W>& masses, double unit_rounding) {
    constexpr double underflow = 1e-290;
    // Each element's chance may have been rounded on its way here.
    const double rounding =
        8 * masses.pairs * unit_rounding + static_cast<double>(rule_.chances.size() + 4) * 0x1p-52;
    const calm_rounding calm_error = rounding_of_calm(asked_);
    const double room = std::max(settings_.tolerance - 3 * rounding, rounding);
    found_ = {{.relative_width = 0}, true};
    left_out_.clear();
    const buffer<bool> is_in_doubt = plan_.cut.in_doubt();
    needs_.assign(asked_.g.vertex_count(), HUGE_VAL);
    double excess = 0;
    for (vertex_id v = 0; v < asked_.g.vertex_count(); ++v) {
      const auto served = static_cast<double>(masses.nodes[v].up);
      const auto lost = static_cast<double>(masses.nodes[v].down);
      left_out_.push_back(masses.left_out[v] * left_out_margin);
      const auto least = [&](double mass) {
        return mass < underflow
                   ? 0
                   : std::max(0.0, mass * (1 - rounding - calm_error.relative) - calm_error.absolute);
      };
      const auto most = [&](double mass) {
        return std::min(1.0, (mass + left_out_[v]) * (1 + rounding + calm_error.relative) + underflow +
                                 calm_error.absolute);
      };
      const probability<double> value =
          served + lost > 0 ? normalised<double>({served, lost}) : sides(0.5, 0.5);
      found_.nodes.push_back(value);
      if (!is_in_doubt[v]) {
        found_.bounds.push_back({found_.nodes.back(), found_.nodes.back()});
        continue;
      }
      found_.bounds.push_back({sides(least(served), most(lost)), sides(most(served), least(lost))});
      const double smaller = std::min(served, lost);
      const double scale = std::max(least(smaller), settings_.floor);
      found_.relative_width = std::max(found_.relative_width, (most(smaller) - least(smaller)) / scale);
      excess = std::max(excess, left_out_[v] / (scale * room));
      if (left_out_[v] > scale * room) needs_[v] = scale * room;
      found_.is_exact = found_.is_exact && left_out_[v] == 0;
    }
    found_.converged = found_.relative_width <= settings_.tolerance;
    return excess;
  }

  /// A pattern adds its probability times the repair rates of what is down, less the failure rates of what is
  /// up. Among patterns of probability m, the first sum has a mean of at most (e - 1) F + r log(1 / m), where
  /// F is the sum of all frequencies and r the highest repair rate: Jensen's inequality for its exponential.
  void add_frequencies(const service_masses<dual<double>>& masses) {
    double all_frequencies = 0;
    double all_failure_rates = 0;
    double fastest_repair = 0;
    for (std::size_t e = 0; e < asked_.perfect_element(); ++e) {
      if (frequencies_[e] == 0) continue;
      all_frequencies += frequencies_[e];
      all_failure_rates += frequencies_[e] / rule_.chances[e].up;
      fastest_repair = std::max(fastest_repair, frequencies_[e] / rule_.chances[e].down);
    }
    if (std::isinf(fastest_repair))
      throw hypothesis_error(
          "an enclosure needs every repair to take some time, since it leaves out what is never down");
    const double rounding = static_cast<double>(frequencies_.size() + 8) * 0x1p-50;
    for (const outages<double>& node : outages_from(masses, asked_.g.vertex_count())) {
      const double m = std::min(1.0, left_out_[found_.failure_frequencies.size()]);
      found_.failure_frequencies.push_back(node.failure_frequency);
      const double each = std::max(
          all_failure_rates, (std::numbers::e - 1) * all_frequencies + fastest_repair * (1 - std::log(m)));
      found_.failure_frequency_errors.push_back(node.failure_frequency * rounding + (m == 0 ? 0 : m * each));
    }
  }

  const posed_question<double>& asked_;
  const std::vector<double>& frequencies_;
  std::vector<std::vector<double>> loads_;
  const service_options& settings_;
  supervisor guard_;
  join_purpose purpose_;
  service_plan plan_;
  pruning rule_;
  served_within_bounds found_;  // by this round
  served_within_bounds best_;
  std::size_t most_settled_ = 0;
  std::vector<double> needs_;     // by vertex: the most that it may leave out, or infinity if it has that
  std::vector<double> left_out_;  // by vertex
};

/// Switching is exact but for its rounding, and so only moves the intervals. `elements` is the model's count.
inline void add_switching(service_enclosure& found, std::vector<outage_parts<double>> parts,
                          std::size_t elements, const service_options& settings) {
  const double rounding = found.switching_rounding = static_cast<double>(elements + 64) * 0x1p-51;
  found.repair_bounds = found.bounds;
  found.parts = std::move(parts);
  for (vertex_id v = 0; v < found.parts.size(); ++v) {
    outage_parts<double>& own = found.parts[v];
    const double more = own.switching_unavailability();
    add_switching(found.nodes[v], own);
    if (!found.failure_frequencies.empty()) {
      own.repair.frequency = found.failure_frequencies[v];
      found.failure_frequencies[v] = frequency_of(own);
      found.failure_frequency_errors[v] += rounding * (own.sustained.frequency + own.momentary.frequency);
    }
    if (more == 0) continue;
    auto& [lower, upper] = found.bounds[v];
    lower = with_more_down(lower, more * (1 + rounding));
    upper = with_more_down(upper, more * (1 - rounding));
    lower = sides(std::nextafter(lower.up, 0.0), std::min(1.0, std::nextafter(lower.down, 1.0)));
    upper = sides(std::nextafter(upper.up, 1.0), std::nextafter(upper.down, 0.0));
    if (lower.up < upper.down)  // else the smaller side has only grown
      found.relative_width =
          std::max(found.relative_width, (upper.up - lower.up) / std::max(lower.up, settings.floor));
  }
  found.converged = found.converged && found.relative_width <= settings.tolerance;
}

template <on_demand>
served_within_bounds enclose_served(const network_model<>& model, const question& asked,
                                    bool with_frequencies, const service_options& settings,
                                    bool with_totals) {
  const supervisor guard(settings.limits);
  std::vector<outage_parts<double>> parts = switching_of(model, asked, guard).nodes;
  posed_question<double> posed = pose_for_each_node(model, asked);
  const std::vector<double> frequencies =
      with_frequencies ? element_frequencies(posed, model.rates) : std::vector<double>();
  drop_idle_directions(posed, frequencies);
  std::vector<std::vector<double>> loads;
  if (with_totals) loads = {demands_of(model), customers_of(model)};
  const service_options rest{settings.tolerance, settings.floor, guard.remaining()};
  served_within_bounds found = service_rounds<>(posed, frequencies, std::move(loads), rest).run();
  if (model.devices) add_switching(found, std::move(parts), posed.own_elements(), settings);
  return found;
}

}  // namespace netrel::detail
