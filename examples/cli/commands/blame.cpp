#include <netrel/service/blame.hpp>

#include "commands/common.hpp"
#include "flags/method_flags.hpp"
#include "flags/ranking_flag.hpp"
#include "numbers/engines.hpp"

namespace netrel::cli {
namespace {

struct blame_command {
  command line;
  limit_flags limits{line};
  network_flags input{
      line, chances::links_and_nodes, limits, {.risks = true, .directions = true, .needs_sources = true}};
  sources_flag supply{line};
  result_flags output{line};
  ranking_flag ranking{line, output};
  method_flags method{line};
  flag only_links = line.toggle("--links-only", "Where no node fails, leave the nodes out, which is quicker")
                        .excludes({"--node-up", "--node-down"});

  void run() const {
    const number_format number = output.number();
    input.for_each_to_tolerance([&](const network& net) {
      const sources from = supply.required(net);
      if (only_links && std::any_of(net.node_up.begin(), net.node_up.end(),
                                    [](const std::optional<rational>& p) { return p.value_or(1) != 1; }))
        throw input_error(
            "--links-only is for networks whose nodes never fail, and the file has some that do");
      value result = describe(net);
      add_model(result, net, from);
      // The differences would cancel the digits of a long float.
      const auto exactly = [&](const options& settings) {
        number.is_double() ? add_exact<double>(net, from, settings, result)
                           : add_exact<rational>(net, from, settings, result);
      };
      const auto within = [&](const service_options& settings) {
        const whole_model<double> failures = input.whole_model_of<double>(net);
        const blame_enclosure found =
            only_links ? enclose_blame(net, of_links(failures), from, net.node_demands<double>(), settings)
                       : enclose_blame(net, failures, from, net.node_demands<double>(), settings);
        result.set("method", "enclosure").set("error", found.error).set("converged", found.converged);
        add_tables<double>(net, found, result);
        return found.converged;
      };
      const bool converged = method.run(number, limits(), exactly, within);
      output.print(std::move(result));
      return converged;
    });
  }

  template <ordered_field T>
  void add_exact(const network& net, const sources& from, const options& settings, value& result) const {
    const whole_model<T> failures = input.whole_model_of<T>(net);
    const blame_result<T> found = only_links
                                      ? blame(net, of_links(failures), from, net.node_demands<T>(), settings)
                                      : blame(net, failures, from, net.node_demands<T>(), settings);
    add_tables(net, found, result.set("method", "exact"));
  }

  template <ordered_field T>
  void add_tables(const network& net, const blame_result<T>& found, value& result) const {
    if (!net.demand_unit.empty()) result["demand_unit"] = net.demand_unit;
    result["expected_unserved_demand"] = output.number()(found.expected_unserved_demand);
    add_table(result, "links", found.links, [&](value& row, edge_id id) { add_link(row, net, id); });
    if (!net.risks.empty())
      add_table(result, "risks", found.risks,
                [&](value& row, std::uint32_t i) { row["id"] = net.risks[i].name; });
    if (!only_links)
      add_table(result, "nodes", found.nodes, [&](value& row, vertex_id v) { add_node(row, net, v); });
  }

  /// It ranks by what is avoidable or, if nothing in it fails, by what would come.
  template <ordered_field T>
  void add_table(value& result, const char* key, const std::vector<element_blame<T>>& list,
                 const std::function<void(value&, std::uint32_t)>& add_name) const {
    const number_format number = output.number();
    const bool none_fails =
        std::all_of(list.begin(), list.end(), [](const element_blame<T>& e) { return e.avoidable == 0; });
    std::vector<double> badness;
    badness.reserve(list.size());
    for (const element_blame<T>& e : list)
      badness.push_back(static_cast<double>(none_fails ? e.added_if_down : e.avoidable));
    ranking.add_rows(result, key, badness, [&](value& row, std::size_t i) {
      add_name(row, static_cast<std::uint32_t>(i));
      row.set("avoidable", number(list[i].avoidable)).set("added_if_down", number(list[i].added_if_down));
    });
  }
};

}  // namespace

void add_blame(command program) {
  program.add<blame_command>("blame", "The unserved demand that each link, node and risk causes");
}

}  // namespace netrel::cli
