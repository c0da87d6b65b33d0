#include <algorithm>
#include <functional>

#include <netrel/lifetime/network_lifetime.hpp>
#include <netrel/random/degree_distribution.hpp>
#include <netrel/random/giant_component.hpp>

#include "commands/common.hpp"
#include "flags/lifetime_flags.hpp"

namespace netrel::cli {
namespace {

/// A loop connects nothing, so it has no vote, just as it adds to no degree.
bool votes(const edge& e) { return e.u != e.v; }

std::size_t voter_count(const network& net) {
  return static_cast<std::size_t>(
      std::count_if(net.topology.edges().begin(), net.topology.edges().end(), votes));
}

/// The probability that all nodes share, which is what the averaged theory needs.
std::optional<probability<double>> common_node(const std::vector<probability<double>>& nodes) {
  if (std::adjacent_find(nodes.begin(), nodes.end(), std::not_equal_to<>()) != nodes.end())
    return std::nullopt;
  return nodes.empty() ? probability<double>() : nodes[0];
}

bool any_may_fail(const std::vector<probability<double>>& nodes) {
  return std::any_of(nodes.begin(), nodes.end(),
                     [](const probability<double>& node) { return node.down > 0; });
}

struct percolation_command {
  command line;
  limit_flags limits{line};
  network_flags input{line, chances::links_and_nodes, limits};
  result_flags output{line, "Print a curve as CSV"};
  lifetime_flags lifetimes{line};

  void run() const {
    output.number().require_double();
    if (output.is_csv() && input.links())
      throw input_error("--csv prints a curve over all probabilities, and takes no --up or --down");
    const link_law law = lifetimes.law();
    if (law && input.nodes())
      throw input_error(
          "a lifetime is for links between perfect nodes, and takes no --node-up or --node-down");
    input.for_each([&](const network& net) {
      if (law) require_perfect_nodes(net);
      const degree_distribution degrees = degree_distribution::of(net);
      if (!output.is_csv()) return print_measures(net, degrees, law);
      if (!law) return print_share_curve(net, degrees);
      lifetimes.print_curve(giant_component_lifetime(degrees.threshold().value_or(1), voter_count(net), law),
                            "time,giant_component_survival,loss,hazard_rate\n");
    });
  }

  [[nodiscard]] std::vector<probability<double>> nodes_of(const network& net) const {
    if (!input.nodes()) return net.node_probabilities<double>();
    std::vector nodes(net.topology.vertex_count(), probability_cast<double>(input.nodes().required()));
    return nodes;
  }

  void print_share_curve(const network& net, const degree_distribution& degrees) const {
    const std::size_t last = lifetimes.intervals();
    const std::vector<probability<double>> nodes = nodes_of(net);
    const std::optional<probability<double>> node = common_node(nodes);
    print_line("link_up,share_averaged,share_by_messages");
    for (std::size_t i = 0; i <= last; ++i) {
      const probability<double> link = up(static_cast<double>(i) / static_cast<double>(last));
      const giant_component_estimate messages = giant_component_by_messages(
          net, model<double>(std::vector(net.topology.edge_count(), link), nodes), limits());
      if (!messages.converged)
        notice("where the messages did not converge, close to the threshold, their cell is empty");
      print_csv_row({link.up, node ? degrees.giant_component_share(link, *node) : value(),
                     messages.converged ? messages.share : value()});
    }
  }

  void print_measures(const network& net, const degree_distribution& degrees, const link_law& law) const {
    const std::optional<double> threshold = degrees.threshold();
    const std::size_t voters = voter_count(net);
    value result = describe(net);
    result.set("mean_degree", degrees.mean()).set("second_moment", degrees.second_moment());
    result.set("giant_component", degrees.has_giant_component())
        .set("threshold", threshold ? value(*threshold) : value());
    if (const std::vector<probability<double>> nodes = nodes_of(net); input.nodes() || any_may_fail(nodes)) {
      const std::optional<probability<double>> node = common_node(nodes);
      result["link_threshold"] = output.number()(node ? degrees.threshold(*node) : std::nullopt);
    }
    if (input.links() || net.has_link_probabilities()) add_giant_component(net, degrees, result);
    if (law && threshold) {
      result["percolation_time"] = percolation_time(*threshold, voters, law);
      result["giant_component_mean_lifetime"] = giant_component_lifetime(*threshold, voters, law).mean();
    }
    output.print(std::move(result));
  }

  void add_giant_component(const network& net, const degree_distribution& degrees, value& result) const {
    const model<double> failing = input.model_of<double>(net);
    const giant_component_estimate messages = giant_component_by_messages(net, failing, limits());
    if (const std::optional<probability<double>> node = common_node(failing.nodes); node && input.links())
      result["share_averaged"] =
          degrees.giant_component_share(probability_cast<double>(input.links().required()), *node);
    result.set("share_by_messages", messages.share).set("messages_converged", messages.converged);
    const double threshold = degrees.threshold().value_or(1);
    std::vector<probability<double>> voters;
    for (edge_id id = 0; id < failing.links.size(); ++id) {
      if (votes(net.topology.edges()[id])) voters.push_back(failing.links[id]);
    }
    const approximation<double> survival =
        any_may_fail(failing.nodes)        ? giant_component_survival(threshold, voters, failing.nodes)
        : input.links() && !voters.empty() ? giant_component_survival(threshold, voters.size(), voters[0])
                                           : giant_component_survival(threshold, voters);
    result["giant_component_survival"] = output.number().side(survival.up, survival.down);
  }
};

}  // namespace

void add_percolation(command program) {
  program.add<percolation_command>("percolation", "The threshold, and estimates of the giant component");
}

}  // namespace netrel::cli
