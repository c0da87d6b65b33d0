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

/// Gives the model the file's rates, with a year as the unit of time. It does not unless the file's unit is
/// known, the model's chances are the file's, and all that can be down has a rate.
inline bool make_rates_yearly(const network& net, network_model<>& model) {
  const std::optional<rational> units_a_year = time_ratio("year", net.time_unit);
  if (!units_a_year || model.risks.size() > net.risks.size()) return false;
  try {
    network_model<> own = net.model();
    own.nodes.resize(model.nodes.size());
    own.risks.resize(model.risks.size());
    own.rates.risks.resize(model.risks.size());
    own.rates.links.resize(model.links.size());
    const posed_question<double> posed = pose_own_elements(own, sources{0});
    if (posed.given != pose_own_elements(model, sources{0}).given) return false;
    own_frequencies(posed, own.rates, "a report");
    model.rates = own.rates;
  } catch (const input_error&) {  // a probability or a rate is missing
    return false;
  }
  const auto scale = from_rational<double>(*units_a_year);
  for (std::vector<double>* rates : {&model.rates.links, &model.rates.nodes, &model.rates.risks}) {
    for (double& rate : *rates) rate *= scale;
  }
  model.momentary_time /= scale;
  for (std::size_t i = 0; model.devices && i < model.devices->size(); ++i)
    (*model.devices)[i].switching_time /= scale;
  return !model.links.empty();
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
  const bool with_frequencies = make_rates_yearly(net, model);
  const service_findings found = service_analysis<>(net, model, asked, limits).run(with_frequencies);
  return service_page(named, {named, model, *asked.sources, found, spell});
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
  if (!has_sources && net.devices)
    reject("a report honours devices only with sources, and without {.terminals}; name some with {.sources}");
  const question asked = has_sources ? run.service_question()
                                     : question{.terminals = run.terminals_in(net), .ignore_sources = true};
  // Some doubts are the study's, not the reader's, and the page shows those of its network.
  std::optional<network> with_doubts;
  if (run.found.notices.size() > net.notices.size()) with_doubts.emplace(net).notices = run.found.notices;
  const network& told = with_doubts ? *with_doubts : net;
  return report_text(told, run.model<double>(), asked, run.limits, given.spelling);
}

}  // namespace netrel::detail
