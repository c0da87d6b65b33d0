#pragma once

#include <filesystem>
#include <map>
#include <ostream>
#include <string>
#include <vector>

#include <netrel/report/detail/page.hpp>
#include <netrel/io/write.hpp>

namespace netrel {

/// The most links that a report draws.
inline constexpr std::size_t max_report_edges = 20'000;

namespace detail {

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

template <on_demand = void>
std::string report_text(const network& net, const std::vector<probability<double>>& given,
                        const terminals& chosen, const options& limits) {
  if (const std::size_t size = std::max(net.topology.edge_count(), net.topology.vertex_count());
      size > max_report_edges) {
    throw limit_error(
        limit::size, concat("a report of ", size, " links or nodes is past the limit of ", max_report_edges));
  }
  std::vector<bool> terminal = terminal_flags(net, chosen);
  return report_page(with_distinct_names(net), given, std::move(terminal),
                     report_analysis<>(net, given, chosen, limits).run())
      .html();
}

}  // namespace detail

/// Writes one HTML page that needs nothing else: the network with its weak links, the reliability, its curve
/// and bounds, the smallest cuts, and links worth adding. Where exact evaluation would take over a quarter of
/// a second, the page uses enclosures, and says so. Nothing is written unless all of it succeeds.
template <failure_model Model>
  requires std::same_as<number_type<Model>, double>
void write_report(std::ostream& out, const network& net, const Model& model, const terminals& chosen = {},
                  const options& limits = {}) {
  if (!(out << detail::report_text(net, detail::element_probabilities(net, model), chosen, limits)))
    detail::reject("write_report: the stream cannot be written");
}

template <failure_model Model>
  requires std::same_as<number_type<Model>, double>
void write_report(std::ostream& out, const network& net, const Model& model, const options& limits) {
  write_report(out, net, model, terminals(), limits);
}

/// A failure leaves an existing file as it was.
template <failure_model Model>
  requires std::same_as<number_type<Model>, double>
void write_report(const std::filesystem::path& file, const network& net, const Model& model,
                  const terminals& chosen = {}, const options& limits = {}) {
  detail::replace_file(file,
                       detail::report_text(net, detail::element_probabilities(net, model), chosen, limits));
}

template <failure_model Model>
  requires std::same_as<number_type<Model>, double>
void write_report(const std::filesystem::path& file, const network& net, const Model& model,
                  const options& limits) {
  write_report(file, net, model, terminals(), limits);
}

}  // namespace netrel
