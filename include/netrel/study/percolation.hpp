#pragma once

#include <algorithm>
#include <vector>

#include <netrel/lifetime/network_lifetime.hpp>
#include <netrel/random/degree_distribution.hpp>
#include <netrel/random/giant_component.hpp>
#include <netrel/study/detail/lifetimes.hpp>

namespace netrel::study {

namespace detail {

/// The probability that all nodes share, which is what the averaged theory needs.
inline std::optional<probability<double>> common_node(const std::vector<probability<double>>& nodes) {
  if (nodes.empty()) return probability<double>();
  return are_alike(nodes) ? std::optional(nodes[0]) : std::nullopt;
}

inline void add_threshold(inquiry<>& run, const degree_distribution& degrees) {
  run.figures.set("mean_degree", degrees.mean())
      .set("second_moment", degrees.second_moment())
      .set("giant_component", degrees.has_giant_component())
      .set("threshold", run.number(degrees.threshold()));
}

/// As figures, or as a curve.
template <on_demand = void>
void add_giant_lifetime(inquiry<>& run, const std::optional<double>& threshold, std::size_t voters,
                        const any_law& law) {
  if (run.given.curve)
    return add_curve(run, giant_component_lifetime(threshold.value_or(1), voters, law),
                     "giant_component_survival", "loss");
  if (!threshold) return;
  run.figures.set("percolation_time", percolation_time(*threshold, voters, law))
      .set("giant_component_mean_lifetime", giant_component_lifetime(*threshold, voters, law).mean());
}

template <on_demand = void>
void add_share_curve(inquiry<>& run, const degree_distribution& degrees,
                     const std::vector<probability<double>>& nodes) {
  const std::optional<probability<double>> node = common_node(nodes);
  table& rows = run.add_table("curve");
  for (std::size_t i = 0, last = curve_intervals(run.given); i <= last; ++i) {
    const probability<double> link = up(static_cast<double>(i) / static_cast<double>(last));
    const giant_component_estimate messages = giant_component_by_messages(
        run.net, links_and_nodes(std::vector(run.net.topology.edge_count(), link), nodes), run.limits);
    if (!messages.converged)
      run.notice("where the messages did not converge, close to the threshold, their cell is empty");
    rows.add(record()
                 .set("link_up", link.up)
                 .set("share_averaged", node ? degrees.giant_component_share(link, *node) : value())
                 .set("share_by_messages", messages.converged ? messages.share : value()));
  }
}

template <on_demand = void>
void add_giant_component(inquiry<>& run, const degree_distribution& degrees,
                         const std::vector<probability<double>>& nodes, bool nodes_fail) {
  const std::vector<probability<double>> links = run.model<double>().links;
  const giant_component_estimate messages =
      giant_component_by_messages(run.net, links_and_nodes(links, nodes), run.limits);
  if (const std::optional<probability<double>> node = common_node(nodes); node && run.every_link)
    run.figures.set("share_averaged", degrees.giant_component_share(run.link(), *node));
  run.figures.set("share_by_messages", messages.share).set("messages_converged", messages.converged);
  const double threshold = degrees.threshold().value_or(1);
  std::vector<probability<double>> voters;
  for (edge_id id = 0; id < links.size(); ++id) {
    if (run.net.topology.edges()[id].u != run.net.topology.edges()[id].v) voters.push_back(links[id]);
  }
  const approximation<double> survival = nodes_fail ? giant_component_survival(threshold, voters, nodes)
                                         : run.every_link && !voters.empty()
                                             ? giant_component_survival(threshold, voters.size(), voters[0])
                                             : giant_component_survival(threshold, voters);
  run.figures.set("giant_component_survival", run.number.side(survival.up, survival.down));
}

template <on_demand = void>
degree_distribution named_degrees(const settings& given) {
  if (given.poisson) return degree_distribution::poisson(from_rational<double>(*given.poisson));
  if (!given.degree_weights.empty()) return degree_distribution::tabulated(given.degree_weights);
  if (!given.power_law) reject("name the degrees' law with {.poisson}, {.power_law} or {.degree_weights}");
  const auto exponent = from_rational<double>(*given.power_law);
  if (given.cutoff) return degree_distribution::power_law_with_cutoff(exponent, *given.cutoff);
  if (given.degree_range.empty()) return degree_distribution::power_law(exponent);
  if (given.degree_range.size() != 2) reject("{.degree_range} takes two numbers");
  return degree_distribution::bounded_power_law(exponent, given.degree_range[0], given.degree_range[1]);
}

}  // namespace detail

/// The network's percolation threshold, and estimates of its giant component.
template <detail::on_demand = void>
[[nodiscard]] result percolation(const network& net, const settings& given = {}) {
  detail::inquiry<> run("percolation", net, given);
  run.number.require_double();
  const any_law law = detail::common_law(given);
  if (given.curve && run.every_link)
    detail::reject("{.curve} gives a curve over all probabilities, and takes no {.up} or {.down}");
  if (law && run.every_node)
    detail::reject("a lifetime is for links between perfect nodes, and takes no {.node_up} or {.node_down}");
  if (law) run.require_perfect_nodes(net);
  const degree_distribution degrees = degree_distribution::of(net);
  const std::vector<probability<double>> nodes =
      run.every_node ? std::vector(net.topology.vertex_count(), run.node()) : net.node_probabilities();
  const bool nodes_fail = detail::any_can_fail(nodes);
  detail::add_threshold(run, degrees);
  if (run.every_node || nodes_fail) {
    const std::optional<probability<double>> node = detail::common_node(nodes);
    run.figures.set("link_threshold", run.number(node ? degrees.threshold(*node) : std::nullopt));
  }
  if (given.curve && !law) detail::add_share_curve(run, degrees, nodes);
  if (!given.curve && (run.every_link || net.has_link_probabilities()))
    detail::add_giant_component(run, degrees, nodes, nodes_fail);
  // A loop connects nothing, so it has no vote, just as it adds to no degree.
  const auto voters = std::count_if(net.topology.edges().begin(), net.topology.edges().end(),
                                    [](edge e) { return e.u != e.v; });
  if (law) detail::add_giant_lifetime(run, degrees.threshold(), static_cast<std::size_t>(voters), law);
  return run.finish();
}
NETREL_DETAIL_PRECOMPILED(percolation<>);

/// The percolation threshold of a law of degrees. Only a lifetime has a `curve`.
template <detail::on_demand = void>
[[nodiscard]] result threshold(const settings& given) {
  detail::inquiry<> run("threshold", given);
  constexpr std::uint64_t most_edges = 1'000'000'000;
  run.number.require_double();
  const any_law law = detail::common_law(given);
  if (!law && (given.edges || given.points || given.until))
    detail::reject(given.edges    ? "{.edges}"
                   : given.points ? "{.points}"
                                  : "{.until}",
                   " needs a lifetime, such as {.rate} or {.weibull}");
  if (law && !given.edges) detail::reject("a lifetime needs the number of links; give {.edges}");
  const std::uint64_t edges = given.edges.value_or(1);
  if (edges == 0 || edges > most_edges)
    detail::reject("{.edges}: ", edges, " is not between 1 and ", most_edges);
  const degree_distribution degrees = detail::named_degrees(given);
  detail::add_threshold(run, degrees);
  if (const std::vector<std::uint64_t>& range = given.degree_range; !range.empty() && range[0] < range[1])
    run.figures.set("continuous_threshold",
                    run.number(continuous_power_law_threshold(
                        detail::from_rational<double>(given.power_law.value_or(0)),
                        static_cast<double>(range[0]), static_cast<double>(range[1]))));
  if (run.every_node) run.figures.set("link_threshold", run.number(degrees.threshold(run.node())));
  if (run.every_link)
    run.figures.set("share_averaged", degrees.giant_component_share(run.link(), run.node()));
  if (law) detail::add_giant_lifetime(run, degrees.threshold(), static_cast<std::size_t>(edges), law);
  return run.finish();
}
NETREL_DETAIL_PRECOMPILED(threshold<>);

}  // namespace netrel::study
