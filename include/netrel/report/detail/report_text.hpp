#pragma once

#include <map>
#include <string>
#include <vector>

#include <netrel/report/detail/page.hpp>
#include <netrel/report/report.hpp>

namespace netrel::detail {

/// A label that several nodes share gets each one's id.
inline network with_distinct_names(network net) {
  std::map<std::string, std::size_t> uses;
  for (const std::string& label : net.labels) ++uses[label];
  for (vertex_id v = 0; v < net.labels.size(); ++v) {
    if (!net.labels[v].empty() && uses[net.labels[v]] > 1)
      net.labels[v] += " (" + net.topology.label(v) + ")";
  }
  return net;
}

template <on_demand>
std::string report_text(const network& net, const std::vector<probability<double>>& given,
                        const terminals& chosen, const options& limits) {
  if (const std::size_t size = std::max(net.topology.edge_count(), net.topology.vertex_count());
      size > max_report_edges) {
    refuse(limit::size, "a report of ", size, " links or nodes is past the limit of ", max_report_edges);
  }
  buffer<bool> terminal = terminal_flags(net, chosen);
  return report_page(with_distinct_names(net), given, std::move(terminal),
                     report_analysis<>(net, given, chosen, limits).run())
      .html();
}

}  // namespace netrel::detail
