#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include <netrel/graph/families.hpp>
#include <netrel/graph/random_graphs.hpp>
#include <netrel/study/detail/tables/inspection.hpp>

namespace netrel::study {

namespace detail {

template <on_demand = void>
graph<> graph_of_family(const std::string& wanted, const std::vector<std::string>& given,
                        std::uint64_t seed) {
  const auto at = [&](std::size_t i) { return static_cast<std::size_t>(whole_number(given[i], "generate")); };
  const auto circulant = [&] {
    std::vector<std::size_t> jumps;
    for (std::size_t i = 1; i < given.size(); ++i) jumps.push_back(at(i));
    return circulant_graph(at(0), jumps);
  };
  struct family {
    std::vector<std::string> parameters;
    std::function<graph<>()> make;
  };
  const std::map<std::string, family> families{
      {"path", {{"N"}, [&] { return path_graph(at(0)); }}},
      {"cycle", {{"N"}, [&] { return cycle_graph(at(0)); }}},
      {"complete", {{"N"}, [&] { return complete_graph(at(0)); }}},
      {"bipartite", {{"A", "B"}, [&] { return complete_bipartite_graph(at(0), at(1)); }}},
      {"grid", {{"ROWS", "COLUMNS"}, [&] { return grid_graph(at(0), at(1)); }}},
      {"torus", {{"ROWS", "COLUMNS"}, [&] { return torus_graph(at(0), at(1)); }}},
      {"hypercube", {{"DIMENSION"}, [&] { return hypercube_graph(at(0)); }}},
      {"wheel", {{"N"}, [&] { return wheel_graph(at(0)); }}},
      {"petersen", {{}, petersen_graph}},
      {"circulant", {{"N", "JUMP..."}, circulant}},
      {"harary", {{"N", "DEGREE"}, [&] { return harary_graph(at(0), at(1)); }}},
      {"gnm", {{"N", "M"}, [&] { return gnm_random_graph(at(0), at(1), seed); }}},
      {"gnp", {{"N", "P"}, [&] {
                 return gnp_random_graph(
                     at(0), probability_cast<double>(up(parse_probability(given[1], "generate"))), seed);
               }}}};
  const auto chosen = families.find(wanted);
  if (chosen != families.end() &&
      (given.size() == chosen->second.parameters.size() || (wanted == "circulant" && given.size() > 2)))
    return chosen->second.make();
  std::string usage = chosen == families.end() ? "generate: \"" + wanted + "\" is not a family; they are"
                                               : "generate: the parameters do not fit; give";
  for (const auto& [name, known] : families) {
    if (chosen != families.end() && name != wanted) continue;
    usage += "\n  " + name;
    for (const std::string& parameter : known.parameters) usage += ' ' + parameter;
  }
  throw input_error(usage);
}

inline network with_common_chances(network net, const inquiry<>& run) {
  if (run.every_link) {
    net.link_up.assign(net.topology.edge_count(), run.every_link->up);
    net.link_failure_rate.clear();
  }
  if (run.every_node) {
    net.node_up.assign(net.topology.vertex_count(), run.every_node->up);
    net.node_failure_rate.clear();
  }
  return net;
}

}  // namespace detail

/// What has been read: the format, the totals, each column with what it was taken for, and the defaults in
/// force.
template <detail::on_demand = void>
[[nodiscard]] result inspect(const network& net, const settings& given = {}) {
  detail::inquiry<> run("inspect", net, given);
  const detail::reading_account& account = net.internal.account;
  if (!account.format.empty()) run.figures.set("format", account.format);
  if (!account.sheet.empty()) run.figures.set("sheet", account.sheet);
  detail::add_structure(run);
  detail::add_totals(run);
  detail::add_columns(run);
  detail::add_defaults(run);
  return run.finish();
}
NETREL_DETAIL_PRECOMPILED(inspect<>);

/// A graph of a `family`, with the settings' probabilities.
template <detail::on_demand = void>
[[nodiscard]] network generate(const settings& given) {
  detail::inquiry<> run("generate", given);
  if (given.seed && given.family != "gnm" && given.family != "gnp")
    run.notice("{.seed} changes only gnm and gnp");
  return detail::with_common_chances(
      network::from_graph(detail::graph_of_family(given.family, given.parameters, given.seed.value_or(1))),
      run);
}
NETREL_DETAIL_PRECOMPILED(generate<>);

/// The network with the settings' probabilities in place of its own, ready for `write_network`.
template <detail::on_demand = void>
[[nodiscard]] network convert(network net, const settings& given = {}) {
  const detail::inquiry<> run("convert", net, given);
  return detail::with_common_chances(std::move(net), run);
}
NETREL_DETAIL_PRECOMPILED(convert<>);

}  // namespace netrel::study
