#include <netrel/random/complete_graphs.hpp>

#include "commands/common.hpp"

namespace netrel::cli {
namespace {

template <ring T>
value describe_measures(std::size_t n, const complete_graph_measures<probability<T>>& m,
                        const number_format& number) {
  value result;
  result["vertices"] = n;
  const std::array<std::pair<std::string, const probability<T>*>, 4> measures{
      {{"P", &m.all_connected},
       {"Q", &m.pair_connected},
       {"R", &m.survivors_connected},
       {"S", &m.surviving_pair_connected}}};
  for (const auto& [name, measure] : measures) result[name] = number.side(measure->up, measure->down);
  for (const auto& [name, measure] : measures)
    result["not_" + name] = number.side(measure->down, measure->up);
  return result;
}

struct complete_command {
  command line;
  flag vertices = line.count("--vertices", "N", "").required();
  chance_flags links = chance_flags::of_links(line);
  chance_flags nodes = chance_flags::of_nodes(line);
  result_flags output{line};
  limit_flags limits{line};
  flag table = line.toggle("--table", "Also for every smaller number of vertices");
  flag empty_is_disconnected =
      line.toggle("--empty-is-disconnected", "Count it as a failure for R if all nodes are down");

  void run() const {
    const number_format number = output.number();
    number.with_type([&]<class T>(const T&) { print_measures<T>(number); });
  }

  template <field T>
  void print_measures(const number_format& number) const {
    const std::size_t n = vertices.count();
    const probability<T> link = probability_cast<T>(links.required());
    const probability<T> node = probability_cast<T>(nodes.given().value_or(probability<rational>()));
    const empty_network convention =
        empty_is_disconnected ? empty_network::disconnected : empty_network::connected;
    value result =
        describe_measures(n, complete_graph_reliability(n, link, node, convention, limits()), number);
    const mean_and_variance<T> surviving = complete_graph_surviving_links(n, link, node);
    result.set("surviving_links_mean", number(surviving.mean))
        .set("surviving_links_variance", number(surviving.variance));
    if (table) {
      const auto rows = complete_graph_table(n, link, node, convention, limits());
      for (std::size_t k = 1; k <= n; ++k)
        result["table"].push_back(describe_measures(k, rows[k - 1], number));
    }
    output.print(std::move(result));
  }
};

}  // namespace

void add_complete(command program) {
  program.add<complete_command>("complete", "P, Q, R and S of Frank and Gaul for the complete graph");
}

}  // namespace netrel::cli
