#pragma once

#include <map>
#include <string>
#include <vector>

#include <netrel/report/detail/reliability_page.hpp>
#include <netrel/report/detail/service_page.hpp>
#include <netrel/report/report.hpp>
#include <netrel/study/detail/inquiry.hpp>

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

/// The file's rates, for a year. None unless its unit of time is known, the model's chances are the file's,
/// and all that can be down has a rate.
inline failure_rates<double> yearly_rates(const network& net, const network_model<>& model) {
  const std::optional<rational> units_a_year = time_ratio("year", net.time_unit);
  if (!units_a_year || model.risks.size() > net.risks.size()) return {};
  try {
    network_model<> own = net.model();
    own.nodes.resize(model.nodes.size());
    own.risks.resize(model.risks.size());
    own.rates.risks.resize(model.risks.size());
    own.rates.links.resize(model.links.size());
    posed_question<double> posed = pose(own, sources{0});
    if (posed.given != pose(model, sources{0}).given) return {};
    element_frequencies(posed, own.rates);
    for (std::vector<double>* rates : {&own.rates.links, &own.rates.nodes, &own.rates.risks}) {
      for (double& rate : *rates) rate *= from_rational<double>(*units_a_year);
    }
    return own.rates;
  } catch (const input_error&) {  // a probability or a rate is missing
    return {};
  }
}

template <on_demand>
std::string report_text(const network& net, network_model<> model, const question& asked,
                        const options& limits, const spelling& spell) {
  if (const std::size_t size = std::max(net.topology.edge_count(), net.topology.vertex_count());
      size > max_report_edges)
    refuse(limit::size, "a report of ", size, " links or nodes is past the limit of ", max_report_edges);
  model.nodes.resize(net.topology.vertex_count());
  network named = with_distinct_names(net);
  for (std::string& notice : named.notices) notice = spell ? spell(notice) : notice;
  if (!asked.sources) {
    buffer<bool> terminal = terminal_flags(net, asked.terminals);
    return reliability_page(named, model, std::move(terminal),
                            reliability_analysis<>(net, model, asked, limits).run(), spell)
        .html();
  }
  model.demands = net.node_demands();
  model.customers = net.node_customers();
  model.rates = yearly_rates(net, model);
  return service_page(named, model, *asked.sources, service_analysis<>(net, model, asked, limits).run(),
                      spell)
      .html();
}

/// Terminals ask for the page of reliability, on which the file's sources play no part.
template <on_demand>
std::string studied_report(const network& net, const study::settings& given) {
  study::detail::inquiry<> run("report", net, given);
  if (!given.sources.empty() && !given.terminals.empty())
    reject(
        "a report is of every node's service from {.sources}, or of {.terminals} staying connected, not of "
        "both");
  const bool has_sources = given.terminals.empty() && run.declared_sources();
  if (!has_sources && !net.risks.empty())
    reject(
        "a report honours shared risks only with sources, and without {.terminals}; name some with "
        "{.sources}");
  const question asked = has_sources ? run.service_question()
                                     : question{.terminals = run.terminals_in(net), .ignore_sources = true};
  return report_text(net, run.model<double>(), asked, run.limits, given.spelling);
}

}  // namespace netrel::detail
