#pragma once

#include <filesystem>
#include <ostream>
#include <string>
#include <vector>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/core/options.hpp>
#include <netrel/graph/failure_model.hpp>
#include <netrel/graph/terminals.hpp>
#include <netrel/io/write.hpp>

namespace netrel {

/// The most links that a report draws.
inline constexpr std::size_t max_report_edges = 20'000;

namespace detail {

template <on_demand = void>
std::string report_text(const network& net, const std::vector<probability<double>>& given,
                        const terminals& chosen, const options& limits);

NETREL_DETAIL_PRECOMPILED(report_text<>);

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

#ifndef NETREL_COMPILED
#include <netrel/report/detail/report_text.hpp>
#endif
