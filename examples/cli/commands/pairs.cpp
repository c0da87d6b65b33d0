#include <netrel/io/read.hpp>
#include <netrel/service/pairs.hpp>
#include <netrel/service/service.hpp>

#include "commands/common.hpp"
#include "flags/ranking_flag.hpp"
#include "numbers/engines.hpp"

namespace netrel::cli {
namespace {

struct pairs_command {
  command line;
  limit_flags limits{line};
  network_flags input{line, chances::links_and_nodes, limits, {.risks = true}};
  result_flags output{line};
  ranking_flag ranking{line, output};
  flag listed = line.option("--demands", "FILE",
                            "Only these pairs: a table with `source`, `target` and perhaps `demand`");

  void run() const {
    const number_format number = output.number();
    const network wanted = listed ? read_demands() : network();
    input.for_each([&](const network& net) {
      constexpr std::size_t most_nodes = 3000;
      if (!listed && net.topology.vertex_count() > most_nodes)
        detail::refuse(limit::size, "over ", most_nodes,
                       " nodes make too many pairs to print; list some with --demands");
      std::vector<edge> pairs = all_pairs(listed ? 0 : net.topology.vertex_count());
      try {
        for (const edge& e : wanted.topology.edges())
          pairs.push_back({net.node(wanted.topology.label(e.u)), net.node(wanted.topology.label(e.v))});
      } catch (const input_error& problem) {
        throw input_error(listed.text() + ": " + problem.what());
      }
      value result = describe(net);
      add_model(result, net, {});
      number.with_type([&]<class T>(const T&) {
        add_pairs<T>(net, pairs, detail::numbers_of<T>(wanted.link_cost, pairs.size()), result);
      });
      output.print(std::move(result));
    });
  }

  /// A demand has a direction and may be listed each way, so the reader's doubts about links do not apply.
  [[nodiscard]] network read_demands() const {
    const read_options own = input.settings();
    network wanted = read_network(listed.text(), {.ignore_directions = true,
                                                  .cost_attribute = "demand",
                                                  .unpack = own.unpack,
                                                  .open = own.open,
                                                  .limits = own.limits});
    for (edge_id id = 0; !wanted.link_cost.empty() && id < wanted.topology.edge_count(); ++id) {
      if (!detail::entry_or_empty(wanted.link_cost, id))
        detail::reject(listed.text(), ": ", detail::describe_link(wanted, id), " has no demand");
    }
    return wanted;
  }

  template <ordered_field T>
  void add_pairs(const network& net, const std::vector<edge>& pairs, const std::vector<T>& demands,
                 value& result) const {
    const number_format number = output.number();
    const std::vector<probability<T>> found =
        pair_availability(net, input.whole_model_of<T>(net), pairs, limits());
    const unserved_demand<T> total = unserved(found, demands);
    result["unserved_share"] = number.side(total.share.down, total.share.up);
    if (listed) result["expected_unserved_demand"] = number(total.expected);
    std::vector<double> badness;
    badness.reserve(found.size());
    for (const probability<T>& pair : found) badness.push_back(static_cast<double>(pair.down));
    ranking.add_rows(result, "pairs", badness, [&](value& row, std::size_t i) {
      add_ends(row, net, pairs[i]);
      if (output.is_table()) add_down_time(row, badness[i], number.side(found[i].down, found[i].up));
      if (!output.is_table()) number.add_sides(row, found[i], "availability");
      if (!demands.empty()) row["demand"] = number(demands[i]);
    });
  }
};

}  // namespace

void add_pairs(command program) {
  program.add<pairs_command>("pairs", "The availability between every two nodes, or of a list of demands");
}

}  // namespace netrel::cli
