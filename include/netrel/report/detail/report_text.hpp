#pragma once

#include <map>
#include <string>
#include <vector>

#include <netrel/report/detail/reliability_page.hpp>
#include <netrel/report/detail/service_page.hpp>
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
std::string report_text(const network& net, const report_model& given, const report_question& asked,
                        const options& limits) {
  if (const std::size_t size = std::max(net.topology.edge_count(), net.topology.vertex_count());
      size > max_report_edges) {
    refuse(limit::size, "a report of ", size, " links or nodes is past the limit of ", max_report_edges);
  }
  report_model model = given;
  model.nodes.resize(net.topology.vertex_count());
  const network named = with_distinct_names(net);
  if (const sources* const supply = std::get_if<sources>(&asked))
    return service_page(named, model, *supply, service_analysis<>(net, model, *supply, limits).run()).html();
  const terminals& chosen = std::get<terminals>(asked);
  buffer<bool> terminal = terminal_flags(net, chosen);
  return reliability_page(named, model, std::move(terminal),
                          reliability_analysis<>(net, model, chosen, limits).run())
      .html();
}

}  // namespace netrel::detail
