#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include <netrel/io/detail/columns/guesses.hpp>
#include <netrel/model/network.hpp>

// What stands in where a file gives nothing, and which of its columns might have been meant.

namespace netrel::study::detail {

using namespace netrel::detail;

struct standing_default {
  std::string topic;
  std::string holds{};  ///< empty if the file gives its own
  std::string offer{};  ///< of columns that are not used; empty if none could be it

  /// Empty if there is no reason for one.
  [[nodiscard]] std::string notice() const { return holds.empty() || offer.empty() ? "" : holds + offer; }
};

inline std::string offer_for(const network& net, std::string_view holds, sought what,
                             std::string_view read_as) {
  return offer_of(spare_columns(net.internal.account.tables, holds, what), read_as);
}

inline standing_default default_demands(const network& net) {
  const auto is_zero = [](const std::optional<rational>& demand) { return demand.value_or(0) == 0; };
  if (!std::all_of(net.demands.begin(), net.demands.end(), is_zero)) return {"demands"};
  std::string offer = offer_for(net, "nodes", sought::demand, "demand");
  if (const std::string& sheet = net.internal.account.unread_demands; !sheet.empty())
    offer += concat("; the demands in ", quote(sheet), " are not used, unless {.nodes} names the same file");
  if (net.demands.empty()) return {"demands", "each node has a demand of 1", offer};
  return {"demands", "every demand is 0, so none is ever unserved",
          offer.empty() ? "; {.nodes} gives others" : offer};
}

inline standing_default default_customers(const network& net) {
  if (!net.customers.empty()) return {"customers"};
  return {"customers", "each node with a demand is one customer",
          offer_for(net, "nodes", sought::customers, "customers")};
}

inline standing_default default_node_chances(const network& net) {
  if (!net.node_up.empty()) return {"nodes"};
  return {"nodes", "the nodes never fail", offer_for(net, "nodes", sought::chance, any_failure_figure)};
}

}  // namespace netrel::study::detail
