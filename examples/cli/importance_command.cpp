#include <algorithm>

#include <netrel/exact/importance.hpp>

#include "input.hpp"
#include "output.hpp"

namespace netrel::cli {
namespace {

template <ordered_field T>
void add_importance(const arguments& args, const network& net, const number_format& number, record& result) {
  const model<T> chances = model_of<T>(args, net);
  // Between some terminals, the importance of perfect nodes would multiply the work.
  const bool with_nodes = !args.terminals || node_flag(args) || !net.node_up.empty();
  const terminals chosen = terminals_of(args, net);
  const importance_result<T> found = with_nodes ? importance(net, chances, chosen, limits_of(args))
                                                : importance(net, chances.links, chosen, limits_of(args));
  number.add_sides(result, found.reliability);

  // JSON keeps the file's order, and the table puts the most critical first.
  const auto list = [&](const std::vector<element_importance<T>>& elements, const auto& name_of) {
    std::vector<std::uint32_t> order(elements.size());
    std::iota(order.begin(), order.end(), 0);
    if (!args.json)
      std::sort(order.begin(), order.end(), [&](auto a, auto b) {
        return std::tie(elements[b].criticality, a) < std::tie(elements[a].criticality, b);
      });
    record rows = record::array();
    for (const std::uint32_t id : order) {
      record& row = rows.emplace_back(name_of(id));
      row["birnbaum"] = number(elements[id].birnbaum);
      row["criticality"] = number(elements[id].criticality);
      row["improvement_potential"] = number(elements[id].improvement_potential);
    }
    return rows;
  };
  result["links"] =
      list(found.links, [&](edge_id id) { return describe_link(net, net.topology.edges()[id]); });
  if (with_nodes)
    result["nodes"] = list(found.nodes, [&](vertex_id v) {
      return record{{"id", net.topology.label(v)}, {"label", net.node_name(v)}};
    });
}

/// False if that would not give all the digits asked for: the library vouches for half of the type's.
bool add_in_long_float(const arguments& args, const network& net, const number_format& number,
                       record& result) {
  if (!number.asks_for_at_most(std::numeric_limits<long_float>::digits10 / 2 - 5)) return false;
  try {
    add_importance<long_float>(args, net, number, result);
    return true;
  } catch (const limit_error& reached) {
    if (reached.cause() != limit::size) throw;
    return false;
  }
}

}  // namespace

void run_importance(const arguments& args) {
  const number_format number(args);
  for_each_input(args, link_data::used, [&](const network& net) {
    record result = describe(net);
    if (number.is_double()) {
      add_importance<double>(args, net, number, result);
    } else if (!add_in_long_float(args, net, number, result)) {
      add_importance<rational>(args, net, number, result);
    }
    print(args, result);
  });
}

}  // namespace netrel::cli
