#include <netrel/random/complete_graphs.hpp>
#include <netrel/random/ensemble.hpp>

#include "input.hpp"
#include "output.hpp"

namespace netrel::cli {
namespace {

template <ring T>
record describe_measures(std::size_t n, const complete_graph_measures<probability<T>>& m,
                         const number_format& number) {
  return {{"vertices", n},
          {"P", number(m.all_connected.up)},
          {"Q", number(m.pair_connected.up)},
          {"R", number(m.survivors_connected.up)},
          {"S", number(m.surviving_pair_connected.up)},
          {"not_P", number(m.all_connected.down)},
          {"not_Q", number(m.pair_connected.down)},
          {"not_R", number(m.survivors_connected.down)},
          {"not_S", number(m.surviving_pair_connected.down)}};
}

}  // namespace

void run_complete(const arguments& args) {
  const number_format number(args);
  number.with_type([&]<class T>(const T&) {
    const probability<T> link = probability_cast<T>(required_link_flag(args));
    const probability<T> node = probability_cast<T>(node_flag(args).value_or(probability<rational>()));
    const empty_network convention =
        args.empty_is_disconnected ? empty_network::disconnected : empty_network::connected;
    record result = describe_measures(
        args.vertices, complete_graph_reliability(args.vertices, link, node, convention, limits_of(args)),
        number);
    const mean_and_variance<T> links = complete_graph_surviving_links(args.vertices, link, node);
    result["surviving_links_mean"] = number(links.mean);
    result["surviving_links_variance"] = number(links.variance);
    if (args.table) {
      const auto table = complete_graph_table(args.vertices, link, node, convention, limits_of(args));
      for (std::size_t n = 1; n <= table.size(); ++n)
        result["table"].push_back(describe_measures(n, table[n - 1], number));
    }
    print(args, result);
  });
}

void run_ensemble(const arguments& args) {
  constexpr std::size_t most_exact_vertices = 100;  // takes about a second, and grows as the sixth power
  const number_format number(args);
  const graph_ensemble ensemble(args.vertices, args.edges);
  const bool exact = !args.bounds_only && args.vertices <= most_exact_vertices;
  number.with_type([&]<class T>(const T&) {
    const probability<T> link = probability_cast<T>(required_link_flag(args));
    record result{{"vertices", args.vertices}, {"edges", args.edges}};
    result["unconnected"] = exact ? number(ensemble.connectedness<T>(limits_of(args)).down) : record();
    number.add_bounds(result, ensemble.connectedness_bounds<T>(limits_of(args)), "unconnected");
    result["unreliability"] =
        exact ? number(ensemble.mean_reliability(link, limits_of(args)).down) : record();
    number.add_bounds(result, ensemble.mean_reliability_bounds(link, limits_of(args)));
    print(args, result);
  });
}

}  // namespace netrel::cli
