#pragma once

#include <algorithm>
#include <cfenv>
#include <cmath>
#include <optional>
#include <string>

#include <netrel/study/choice.hpp>
#include <netrel/study/detail/inquiry.hpp>
#include <netrel/study/detail/names.hpp>

// The figures and tables of a study by a rule, by whichever method.

namespace netrel::study::detail {

/// The keys of a result.
struct loss_names {
  std::string chance;  ///< that something is lost
  std::string amount;
};

/// Each table ranks by what is avoidable, and is left out if nothing in it can fail.
template <ordered_field T>
void add_loss(inquiry<>& run, const network_model<T>& model, const loss_names& names,
              const loss_result<T>& found) {
  run.figures.set(names.chance, run.number.side(found.down, found.up))
      .set(names.amount, run.number(found.expected_loss));
  const auto fill = [&](record& row, const T& avoidable) {
    row.set("avoidable", run.number(avoidable));
    return avoidable;
  };
  if (!model.units.empty()) {
    table& rows = run.add_table("supply_units");
    const bool has_names = std::any_of(run.net.units.begin(), run.net.units.end(),
                                       [](const named_unit& unit) { return !unit.name.empty(); });
    for (std::size_t i = 0; i < model.units.size(); ++i) {
      const named_unit& unit = run.net.units[i];
      record row;
      if (has_names) row.set("id", unit.name);
      row.set("node", node_id(run.net, unit.node)).set("capacity", run.number(unit.capacity));
      rows.badness.push_back(static_cast<double>(fill(row, found.avoidable.units[i])));
      rows.add(std::move(row));
    }
  }
  avoidable_losses<T> shown = found.avoidable;
  if (!any_can_fail(model.nodes)) shown.nodes.clear();
  add_component_tables(run.found, run.net, shown, false, fill);
  for (table& rows : run.found.tables) rows.is_excerpt = true;
}

/// Whether every state is likelier than the least `double`, so that a side of 0 is a true one.
inline bool is_safe_from_underflow(const network_model<>& model) {
  double digits = 0;
  const auto add = [&](const probability<double>& p) {
    if (p.up > 0 && p.down > 0) digits -= std::log10(std::min(p.up, p.down));
  };
  std::for_each(model.links.begin(), model.links.end(), add);
  std::for_each(model.nodes.begin(), model.nodes.end(), add);
  for (const shared_risk<double>& risk : model.risks) add(risk.chance);
  for (const supply_unit<double>& unit : model.units) add(unit.chance);
  return digits < 280;
}

template <on_demand = void>
void add_chosen_loss(inquiry<>& run, const network_model<>& model, const loss_names& names,
                     const chosen_loss& found) {
  const auto add_limits = [&](const std::string& key, double lower, double upper) {
    run.figures.set(key + "_lower", lower).set(key + "_upper", upper);
  };
  run.figures.set("method", to_string(found.method));
  if (found.bounds) run.figures.set("relative_width", found.bounds->relative_width);
  if (found.sampled) run.figures.set("samples", found.sampled->samples);
  if (found.method != method::exact) run.figures.set("converged", run.found.converged = found.converged);
  if (is_safe_from_underflow(model)) std::feclearexcept(FE_UNDERFLOW);
  add_loss<double>(run, model, names, found);
  if (const std::optional<loss_enclosure>& e = found.bounds) {
    add_limits(names.chance, e->unreliability_lower(), e->unreliability_upper());
    add_limits(names.amount, e->expected_loss_lower, e->expected_loss_upper);
    if (!found.converged)
      run.notice("the bounds did not converge; {.estimate} samples the states that are left");
  }
  if (const std::optional<loss_estimate>& e = found.sampled) {
    run.figures.set("standard_error", e->standard_error);
    add_limits(names.chance + "_confidence", e->reliability.unreliability_confidence_lower,
               e->reliability.unreliability_confidence_upper);
    add_limits(names.amount + "_confidence", e->confidence_lower, e->confidence_upper);
    if (!run.given.estimate)
      run.notice(
          "close bounds would take too long or too much memory, so this is an estimate; {.tolerance} insists "
          "on bounds");
  }
  if (found.method == method::exact) return;
  run.figures.set("avoidable_error", found.avoidable.error);
  if (found.avoidable.error > found.expected_loss)
    run.notice(
        "what is avoidable rests on the likeliest states alone, which here leave most of the loss "
        "unexplained");
}

}  // namespace netrel::study::detail
