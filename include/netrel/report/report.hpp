#pragma once

#include <filesystem>
#include <ostream>
#include <string>

#include <netrel/core/options.hpp>
#include <netrel/io/write.hpp>
#include <netrel/study/settings.hpp>

namespace netrel {

/// The most links that a report draws.
inline constexpr std::size_t max_report_edges = 20'000;

namespace detail {

template <on_demand = void>
std::string report_text(const network& net, network_model<> model, const question& asked,
                        const options& limits,
                        const std::function<std::string(const std::string&)>& spell = {});
NETREL_DETAIL_PRECOMPILED(report_text<>);

template <on_demand = void>
std::string studied_report(const network& net, const study::settings& given);
NETREL_DETAIL_PRECOMPILED(studied_report<>);

inline void put_report(std::ostream& out, const std::string& page) {
  if (!(out << page)) reject("write_report: the stream cannot be written");
}

}  // namespace detail

/// Writes one HTML page that needs nothing else, from all that the network's files say. Nothing is written
/// unless all of it succeeds. The figures are exact where that is cheap, and the page says if they are not.
///
/// With sources it is for an operator: the unserved demand and the indices, the worst-served nodes with their
/// cuts, the blame of links, nodes and risks, and links worth adding. Without them it has the weak links, the
/// reliability, its curve and bounds, the smallest cuts, and links worth adding.
template <detail::on_demand = void>
void write_report(std::ostream& out, const network& net, const study::settings& given = {}) {
  detail::put_report(out, detail::studied_report(net, given));
}

/// A failure leaves an existing file as it was.
template <detail::on_demand = void>
void write_report(const std::filesystem::path& file, const network& net, const study::settings& given = {}) {
  detail::replace_file(file, detail::studied_report(net, given));
}

// The same with probabilities of your own. Demands and customers are the network's, and so are the failure
// rates, if the probabilities agree with its own.

template <any_failure_model Model>
  requires std::same_as<number_type<Model>, double>
void write_report(std::ostream& out, const network& net, const Model& model, const terminals& chosen = {},
                  const options& limits = {}) {
  detail::put_report(out, detail::report_text(net, make_model(net, model), {chosen}, limits));
}

template <any_failure_model Model>
  requires std::same_as<number_type<Model>, double>
void write_report(std::ostream& out, const network& net, const Model& model, const options& limits) {
  write_report(out, net, model, terminals(), limits);
}

template <any_failure_model Model>
  requires std::same_as<number_type<Model>, double>
void write_report(const std::filesystem::path& file, const network& net, const Model& model,
                  const terminals& chosen = {}, const options& limits = {}) {
  detail::replace_file(file, detail::report_text(net, make_model(net, model), {chosen}, limits));
}

template <any_failure_model Model>
  requires std::same_as<number_type<Model>, double>
void write_report(const std::filesystem::path& file, const network& net, const Model& model,
                  const options& limits) {
  write_report(file, net, model, terminals(), limits);
}

template <any_failure_model Model, std::same_as<sources> Sources>
  requires std::same_as<number_type<Model>, double>
void write_report(std::ostream& out, const network& net, const Model& model, const Sources& supply,
                  const options& limits = {}) {
  detail::put_report(out, detail::report_text(net, make_model(net, model), {.sources = supply}, limits));
}

template <any_failure_model Model, std::same_as<sources> Sources>
  requires std::same_as<number_type<Model>, double>
void write_report(const std::filesystem::path& file, const network& net, const Model& model,
                  const Sources& supply, const options& limits = {}) {
  detail::replace_file(file, detail::report_text(net, make_model(net, model), {.sources = supply}, limits));
}

}  // namespace netrel

#ifndef NETREL_COMPILED
#include <netrel/report/detail/report_text.hpp>
#endif
