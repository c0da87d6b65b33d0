#pragma once

#include <filesystem>
#include <ostream>
#include <string>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/core/options.hpp>
#include <netrel/io/write.hpp>
#include <netrel/report/detail/report_question.hpp>

namespace netrel {

/// The most links that a report draws.
inline constexpr std::size_t max_report_edges = 20'000;

namespace detail {

template <on_demand = void>
std::string report_text(const network& net, const report_model& model, const report_question& asked,
                        const options& limits);

NETREL_DETAIL_PRECOMPILED(report_text<>);

inline void put_report(std::ostream& out, const std::string& page) {
  if (!(out << page)) reject("write_report: the stream cannot be written");
}

}  // namespace detail

/// Writes one HTML page that needs nothing else: the network with its weak links, the reliability, its curve
/// and bounds, the smallest cuts, and links worth adding. Where exact evaluation would take over a quarter of
/// a second, the page uses enclosures, and says so. Nothing is written unless all of it succeeds.
template <failure_model Model>
  requires std::same_as<number_type<Model>, double>
void write_report(std::ostream& out, const network& net, const Model& model, const terminals& chosen = {},
                  const options& limits = {}) {
  detail::put_report(out, detail::report_text(net, make_model(net, model), chosen, limits));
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
  detail::replace_file(file, detail::report_text(net, make_model(net, model), chosen, limits));
}

template <failure_model Model>
  requires std::same_as<number_type<Model>, double>
void write_report(const std::filesystem::path& file, const network& net, const Model& model,
                  const options& limits) {
  write_report(file, net, model, terminals(), limits);
}

/// The page for an operator: the unserved demand and the indices, the worst-served nodes with their cuts, the
/// blame of links, nodes and risks, and links worth adding. Demands and customers are the network's, and so
/// are the failure rates, if the model's chances are. Where an exact pass is slow the page uses bounds or
/// sampling, and says so. The type of the sources is deduced, so that a list in braces still means terminals.
template <any_failure_model Model, std::same_as<sources> Sources>
  requires std::same_as<number_type<Model>, double>
void write_report(std::ostream& out, const network& net, const Model& model, const Sources& supply,
                  const options& limits = {}) {
  detail::put_report(out, detail::report_text(net, make_model(net, model), supply, limits));
}

template <any_failure_model Model, std::same_as<sources> Sources>
  requires std::same_as<number_type<Model>, double>
void write_report(const std::filesystem::path& file, const network& net, const Model& model,
                  const Sources& supply, const options& limits = {}) {
  detail::replace_file(file, detail::report_text(net, make_model(net, model), supply, limits));
}

}  // namespace netrel

#ifndef NETREL_COMPILED
#include <netrel/report/detail/report_text.hpp>
#endif
