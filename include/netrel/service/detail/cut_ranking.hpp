#pragma once

#include <cmath>
#include <numeric>
#include <set>
#include <vector>

#include <netrel/core/detail/sort_stably.hpp>
#include <netrel/cuts/detail/likely_cuts.hpp>
#include <netrel/cuts/detail/supply_cuts.hpp>
#include <netrel/model/detail/served_vertices.hpp>
#include <netrel/service/likeliest_cuts.hpp>

namespace netrel::detail {

/// A cut of sections stands for all cuts that take one member of each, and the likeliest of those has the
/// likeliest members.
inline std::vector<probability<double>> by_likeliest_member(const posed_question<double>& asked) {
  std::vector<probability<double>> chances = asked.given;
  for (const std::uint32_t e : asked.carrier) chances[e] = {};
  for (std::size_t e = 0; e < asked.alone.size(); ++e) {
    if (asked.alone[e].down > chances[asked.carrier[e]].down) chances[asked.carrier[e]] = asked.alone[e];
  }
  return chances;
}

/// Raises the rate up to which cuts are listed, until there are enough or the search becomes long. A risk is
/// no arc of a flow network, so each set of risks that is likely enough has a search of its own.
template <on_demand = void>
class cut_ranking {
 public:
  cut_ranking(const posed_question<double>& asked, vertex_id node, const options& limits)
      : asked_(asked),
        node_(node),
        guard_(limits),
        served_(asked),
        rate_(birth_rates(by_likeliest_member(asked))) {
    for (std::uint32_t e = asked.risk_element(0); e < asked.perfect_element(); ++e) {
      if (rate_[e] > 0 && !std::isinf(rate_[e])) risks_.push_back(e);
    }
    sort_stably(risks_, [this](std::uint32_t a, std::uint32_t b) { return rate_[a] < rate_[b]; });
  }

  service_cuts first(std::size_t count) && {
    const double digit = std::log(10.0);
    double all = 0;
    for (const double rate : rate_) all += std::isinf(rate) ? 0 : rate;
    double complete = -1;  // all cuts up to this rate are known
    while (found_.size() < count &&
           complete < std::min(all, found_.empty() ? 800 : found_.begin()->rate + 30 * digit)) {
      const double most = complete < 0 ? 0 : complete + digit;
      if (!list_up_to(most)) break;
      complete = most;
    }
    service_cuts result{{}, complete >= all ? 0 : std::min(1.0, std::exp(-complete))};
    for (const likely_cut& cut : asked_.carrier.empty() ? found_ : by_members(count + 1)) {
      const service_cut listed = described(cut);
      if (result.cuts.size() == count)
        return {std::move(result.cuts), std::max(result.unlisted_chance_at_most, listed.chance)};
      result.cuts.push_back(listed);
    }
    return result;
  }

 private:
  /// The likeliest cuts of links and nodes that those of sections stand for. Each leads on to those in which
  /// one member gives way to the next of its section.
  [[nodiscard]] std::set<likely_cut> by_members(std::size_t count) const {
    const std::vector<double> own_rate = birth_rates(asked_.alone);
    std::vector<std::uint32_t> order(own_rate.size());
    std::iota(order.begin(), order.end(), 0);
    sort_stably(order, [&](std::uint32_t a, std::uint32_t b) { return own_rate[a] > own_rate[b]; });
    buffer<std::uint32_t> likeliest(rate_.size(), none);
    buffer<std::uint32_t> next(order.size(), none);
    for (const std::uint32_t e : order) {
      if (!std::isinf(own_rate[e])) next[e] = std::exchange(likeliest[asked_.carrier[e]], e);
    }
    std::set<likely_cut> open;
    const auto offer = [&](std::vector<std::uint32_t> elements) {
      std::sort(elements.begin(), elements.end());
      double rate = 0;
      for (const std::uint32_t e : elements) rate += e < own_rate.size() ? own_rate[e] : rate_[e];
      open.insert({rate, std::move(elements)});
    };
    for (likely_cut cut : found_) {
      for (std::uint32_t& e : cut.elements) e = likeliest[e] == none ? e : likeliest[e];
      offer(std::move(cut.elements));
    }
    std::set<likely_cut> listed;
    while (listed.size() < count && !open.empty()) {
      const auto [cut, is_new] = listed.insert(open.extract(open.begin()).value());
      for (std::size_t i = 0; is_new && i < cut->elements.size(); ++i) {
        std::vector<std::uint32_t> elements = cut->elements;
        if (elements[i] < next.size() && (elements[i] = next[elements[i]]) != none)
          offer(std::move(elements));
      }
    }
    return listed;
  }

  /// Walks the sets of risks as a tree, in which a set's children have one more that comes later.
  bool list_up_to(double most) {
    std::vector<std::size_t> places;  // in `risks_`
    double work = 2e8;
    for (std::size_t next = 0;;) {
      likely_cut struck{0, {}};
      for (const std::size_t place : places) struck = with(std::move(struck), risks_[place]);
      const bool is_enough = !is_served_without(struck.elements);
      if (!search_beside(struck, most - struck.rate, work)) return false;
      if (is_enough) next = risks_.size();
      for (; (next = next_beside(places, next)) == risks_.size() || struck.rate + rate_[risks_[next]] > most;
           places.pop_back()) {
        if (places.empty()) return true;
        struck.rate -= rate_[risks_[places.back()]];
        next = places.back() + 1;
      }
      places.push_back(next++);
    }
  }

  /// The first from `next` on that can strike together with those in `places`.
  [[nodiscard]] std::size_t next_beside(const std::vector<std::size_t>& places, std::size_t next) const {
    const auto is_exclusive = [this](std::size_t place) { return asked_.is_exclusive(risks_[place]); };
    const bool has_one = std::any_of(places.begin(), places.end(), is_exclusive);
    while (has_one && next < risks_.size() && is_exclusive(next)) ++next;
    return next;
  }

  bool search_beside(const likely_cut& struck, double most, double& work) {
    std::vector<double> rate = rate_;
    for (std::size_t r = 0; r < asked_.risks.size(); ++r) {
      const std::uint32_t risk = asked_.risk_element(r);
      if (rate_[risk] > 0 &&
          std::find(struck.elements.begin(), struck.elements.end(), risk) == struck.elements.end())
        continue;
      for (const std::uint32_t member : asked_.risks[r]) rate[member] = 0;
    }
    work -= 20 * static_cast<double>(rate.size());
    const auto offer = [&](const std::vector<std::uint32_t>& elements) {
      likely_cut cut = struck;
      for (const std::uint32_t e : elements) cut = with(std::move(cut), e);
      const auto is_needed = [&](std::uint32_t risk) { return is_served_without(cut.elements, risk); };
      if (!std::all_of(struck.elements.begin(), struck.elements.end(), is_needed)) return;
      found_.insert(std::move(cut));
    };
    return supply_cuts(asked_, rate, guard_).list(node_, false, most + 1e-9, offer, work);
  }

  [[nodiscard]] likely_cut with(likely_cut cut, std::uint32_t element) const {
    cut.rate += rate_[element];
    cut.elements.push_back(element);
    return cut;
  }

  bool is_served_without(const std::vector<std::uint32_t>& elements, std::uint32_t spared = none) {
    buffer<bool> is_down;
    for (const double rate : rate_) is_down.push_back(rate == 0);
    for (const std::uint32_t e : elements) is_down[e] = e != spared;
    return served_.without(is_down)[node_];
  }

  [[nodiscard]] service_cut described(likely_cut cut) const {
    std::sort(cut.elements.begin(), cut.elements.end());
    service_cut listed;
    for (const std::uint32_t e : cut.elements) {
      listed.chance *= asked_.own_chance(e).down;
      if (e < asked_.node_element(0)) listed.links.push_back(e);
      if (e >= asked_.node_element(0) && e < asked_.risk_element(0))
        listed.nodes.push_back(e - asked_.node_element(0));
      if (e >= asked_.risk_element(0)) listed.risks.push_back(e - asked_.risk_element(0));
    }
    return listed;
  }

  const posed_question<double>& asked_;
  vertex_id node_;
  supervisor guard_;
  served_vertices served_;
  std::vector<double> rate_;
  std::vector<std::uint32_t> risks_;  // that may strike or not, the likeliest first
  std::set<likely_cut> found_;
};

template <on_demand>
service_cuts likeliest_cuts_of(const posed_question<double>& asked, vertex_id node, std::size_t count,
                               const options& limits) {
  return cut_ranking<>(asked, node, limits).first(count);
}

}  // namespace netrel::detail
