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

/// Tables of radial feeders often give each row the load at its far end.
inline std::string among_the_links(const network& net, sought what) {
  const std::vector<std::string> names = spare_columns(net.internal.account.tables, "links", what);
  return names.empty()
             ? ""
             : inert("; among the links, " + not_used(names) + ", since that belongs in a table of {.nodes}");
}

inline std::string in_a_sheet(const char* what, const std::string& sheet) {
  return sheet.empty() ? ""
                       : concat("; the ", what, " in ", quote(sheet),
                                " are not used, unless {.nodes} names the same file");
}

inline standing_default default_demands(const network& net) {
  const auto is_zero = [](const std::optional<rational>& demand) { return demand.value_or(0) == 0; };
  if (!std::all_of(net.demands.begin(), net.demands.end(), is_zero)) {
    const std::vector<std::string> units = spare_columns(net.internal.account.tables, "nodes", sought::unit);
    if (units.empty()) return {"demands"};
    return {"demands", "all demands are taken to share one unit", inert("; " + not_used(units))};
  }
  std::string offer = offer_for(net, "nodes", sought::demand, "demand");
  offer += among_the_links(net, sought::named_demand) +
           in_a_sheet("demands", net.internal.account.unread.with_demands);
  if (net.demands.empty()) return {"demands", "each node has a demand of 1", offer};
  return {"demands", "every demand is 0, so none is ever unserved",
          offer.empty() ? "; {.nodes} gives others" : offer};
}

inline standing_default default_customers(const network& net) {
  if (!net.customers.empty()) return {"customers"};
  return {"customers", "each node with a demand is one customer",
          offer_for(net, "nodes", sought::customers, "customers") +
              among_the_links(net, sought::named_customers)};
}

inline standing_default default_node_chances(const network& net) {
  if (!net.node_up.empty()) return {"nodes"};
  return {"nodes", "the nodes never fail",
          offer_for(net, "nodes", sought::chance, any_failure_figure) +
              in_a_sheet("figures", net.internal.account.unread.with_chances)};
}

inline standing_default default_risks(const network& net) {
  if (!net.risks.empty()) return {"risks"};
  const std::vector<std::string> names = spare_columns(net.internal.account.tables, "links", sought::risks);
  return {"risks", "all failures are independent",
          names.empty() ? "" : inert("; " + not_used(names) + ", unless {.risk_attribute} names it")};
}

}  // namespace netrel::study::detail
