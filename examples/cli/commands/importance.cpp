#include <algorithm>
#include <numeric>

#include <netrel/service/served_terminals.hpp>

#include "commands/common.hpp"
#include "numbers/engines.hpp"

namespace netrel::cli {
namespace {

struct importance_command {
  command line;
  limit_flags limits{line};
  network_flags input{line, chances::links_and_nodes, limits, {.risks = true, .directions = true}};
  question_flags question{line};
  result_flags output{line};

  void run() const {
    const number_format number = output.number();
    input.for_each([&](const network& net) {
      value result = describe(net);
      if (number.is_double()) {
        add_measures<double>(net, number, result);
      } else if (!add_in_long_float(net, number, result)) {
        add_measures<rational>(net, number, result);
      }
      output.print(std::move(result));
    });
  }

  /// False if that would not give all the digits asked for: the library vouches for half of the type's.
  bool add_in_long_float(const network& net, const number_format& number, value& result) const {
    if (!number.asks_for_at_most(std::numeric_limits<long_float>::digits10 / 2 - 5)) return false;
    try {
      add_measures<long_float>(net, number, result);
      return true;
    } catch (const limit_error& reached) {
      if (reached.cause() != limit::size) throw;
      return false;
    }
  }

  template <ordered_field T>
  void add_measures(const network& net, const number_format& number, value& result) const {
    const whole_model<T> failures = input.whole_model_of<T>(net);
    const asked_nodes asked = question.in(net, result);
    // Between some terminals, the importance of perfect nodes would multiply the work.
    const bool with_nodes =
        (!question.ends().are_named(net) && !asked.has_sources) || input.nodes() || !net.node_up.empty();
    const worth_result<T> found =
        with_nodes ? risk_worths(net, failures, asked.supply, asked.chosen, limits())
                   : risk_worths(net, of_links(failures), asked.supply, asked.chosen, limits());
    number.add_sides(result, found.reliability);
    result["links"] = rows(found.links, number, [&](value& row, edge_id id) { add_link(row, net, id); });
    if (!net.risks.empty())
      result["risks"] =
          rows(found.risks, number, [&](value& row, std::uint32_t i) { row["id"] = net.risks[i].name; });
    if (!with_nodes) return;
    result["nodes"] = rows(found.nodes, number, [&](value& row, vertex_id v) {
      row.set("id", net.topology.label(v)).set("label", net.node_name(v));
    });
  }

  /// JSON and CSV keep the file's order, and the table puts the most critical first.
  template <ordered_field T>
  value rows(const std::vector<element_worth<T>>& elements, const number_format& number,
             const std::function<void(value&, std::uint32_t)>& add_name) const {
    std::vector<std::uint32_t> order(elements.size());
    std::iota(order.begin(), order.end(), 0);
    if (output.is_table()) {
      std::sort(order.begin(), order.end(), [&](std::uint32_t a, std::uint32_t b) {
        return std::tie(elements[b].criticality, a) < std::tie(elements[a].criticality, b);
      });
    }
    value list = value::list();
    for (const std::uint32_t id : order) {
      value& row = list.push_back({});
      add_name(row, id);
      row["birnbaum"] = number(elements[id].birnbaum);
      row["criticality"] = number(elements[id].criticality);
      row["improvement_potential"] = number(elements[id].improvement_potential);
      row["risk_achievement_worth"] = number(elements[id].risk_achievement_worth);
      row["risk_reduction_worth"] = number(elements[id].risk_reduction_worth);
      row["fussell_vesely"] = number(elements[id].fussell_vesely);
    }
    return list;
  }
};

}  // namespace

void add_importance(command program) {
  program.add<importance_command>("importance", "How much each link and node matters");
}

}  // namespace netrel::cli
