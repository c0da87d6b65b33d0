#pragma once

#include <string>
#include <string_view>

#include <netrel/rules/loss.hpp>
#include <netrel/study/shortfall.hpp>

namespace netrel::study::detail {

/// The study of a rule that a front end's user has written. If it says yes or no, it loses 1 for no.
template <on_demand = void>
result study_rule(const network& net, const settings& given, bool is_yes_or_no,
                  function_ref<witnessed<rational>(const network_state&)> rule) {
  inquiry<> run("expected_loss", net, given);
  choice_options wanted = choice_by(run);
  // The automatic choice would ask a slow rule the same questions for each method.
  const bool is_open = wanted.method == method::automatic;
  if (is_open) wanted.method = method::enclosure;
  run.count_model({});
  const auto name = [&](std::string_view kind, std::size_t i) {
    const auto id = static_cast<std::uint32_t>(i);
    if (kind == "unit")
      return net.units[i].name.empty() ? "a unit at " + quote(net.node_name(net.units[i].node))
                                       : "unit " + quote(net.units[i].name);
    return concat(kind, ' ',
                  quote(kind == "link"   ? link_name(net, id)
                        : kind == "node" ? net.node_name(id)
                                         : net.risks[i].name));
  };
  const auto in_type = [&]<class T>(const T&) {
    return [&](const network_state& state) {
      witnessed<rational> answer = rule(state);
      return witnessed<state_loss<T>>{{from_rational<T>(answer.value), answer.value > 0},
                                      std::move(answer.witness)};
    };
  };
  const loss_names names{"unreliability", "expected_loss"};
  if (!run.number.is_double()) {
    const network_model<rational> model = run.model<rational>();
    run.figures.set("method", "exact");
    add_loss(run, model, names,
             expected_loss_of<rational>(model, {in_type(rational()), is_yes_or_no, name}, run.limits));
    return run.finish();
  }
  const network_model<> model = run.model<double>();
  const auto ask = in_type(0.0);
  const erased_rule<double> erased{ask, is_yes_or_no, name};
  const auto solve = [&](const options& limits) { return expected_loss_of(model, erased, limits); };
  const auto enclose = [&](const enclosure_options& own) { return enclosed_loss_of(model, erased, own); };
  const auto sample = [&](const estimate_options& own) { return sampled_loss_of(model, erased, own); };
  chosen_loss found = choose_loss({solve, enclose, sample, 0}, wanted);
  if (is_open && found.bounds && found.bounds->exact) found = {{}, *found.bounds->exact};
  add_chosen_loss(run, model, names, found);
  return run.finish();
}

}  // namespace netrel::study::detail
