#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <netrel/study/option.hpp>

namespace netrel::study {

/// One study, for a front end that offers it as a command or a function.
struct command {
  std::string_view heading;
  std::string_view name;  ///< that of its function
  std::string_view summary;
  /// Keys and groups of options, each between spaces. "Model" is all that describe a failing network.
  std::string_view option_keys;
  std::string_view required = "";
  std::string_view advice_if_too_large = "";

  [[nodiscard]] bool takes(const option& o) const {
    using detail::is_one_of;
    return is_one_of(o.key, option_keys) || is_one_of(o.group, option_keys) ||
           (is_one_of("Model", option_keys) &&
            (o.key == "directed" ||
             is_one_of(o.group, " Reading Links Nodes Failures Risks Devices Limits ")));
  }

  /// The option of this name, or null if it takes none.
  template <detail::on_demand = void>
  [[nodiscard]] const option* find(std::string_view option_name) const {
    for (const option& o : detail::option_table()) {
      if (o.name() == option_name && takes(o)) return &o;
    }
    return nullptr;
  }

  template <detail::on_demand = void>
  [[nodiscard]] std::vector<option> options() const {
    std::vector<option> own;
    std::copy_if(detail::option_table().begin(), detail::option_table().end(), std::back_inserter(own),
                 [this](const option& o) { return takes(o); });
    return own;
  }

  [[nodiscard]] bool is_required(const option& o) const { return detail::is_one_of(o.name(), required); }
  [[nodiscard]] bool reads_a_network() const {
    return detail::is_one_of("Reading", option_keys) || detail::is_one_of("Model", option_keys);
  }

  /// Throws `input_error`, which names the option, for one that it cannot honour, lacks, or is given with
  /// another that excludes it. Every study starts with this.
  template <detail::on_demand = void>
  void check(const settings& given) const {
    const auto is_given = [&](std::string_view other) {
      return find(other) != nullptr && find(other)->is_set(given);
    };
    for (const option& o : detail::option_table()) {
      if (!required.empty() && is_required(o) && !o.is_set(given))
        detail::reject(o.in_a_message(), " is required");
      if (o.group == "Limits" || !o.is_set(given)) continue;
      if (find(o.name()) == nullptr) detail::reject('{', name, "} cannot honour ", o.in_a_message());
      if (!takes(o)) continue;
      if (!o.needs.empty() && find(o.needs) != nullptr && !is_given(o.needs))
        detail::reject(o.in_a_message(), " requires {.", o.needs, '}');
      if (given.max_length && o.name().starts_with("length_"))
        continue;  // they then have a use beside failures
      for (const option& other : o.excludes.empty() ? std::span<const option>() : detail::option_table()) {
        if (other.is_set(given) && detail::is_one_of(other.name(), o.excludes))
          detail::reject(other.in_a_message(), " excludes ", o.in_a_message());
      }
    }
    const read_options& files = given.reading;
    if ((files.risk_down || files.exclusive_risks) && files.risks.empty() && files.risk_attribute.empty())
      detail::reject(files.risk_down ? "{.risk_down}" : "{.exclusive_risks}",
                     " needs {.risks} or {.risk_attribute}");
    if (!files.switching_time.empty() && files.devices.empty() && name != "design_devices")
      detail::reject("{.switching_time} needs {.devices}");
  }

  /// How to read a network for it: the settings' `reading`, with just what this study honours and needs.
  template <detail::on_demand = void>
  [[nodiscard]] read_options reading(const settings& given) const {
    read_options all = given.reading;
    all.ignore_link_probabilities = find("up_attribute") == nullptr || given.up || given.down;
    all.pack_probabilities = name != "convert";
    all.lifetimes = name == "lifetime" && !given.rate && given.weibull.empty() && given.gamma.empty() &&
                    given.lognormal.empty();
    all.lengths = given.max_length.has_value();
    all.capacities = name == "shortfall";
    if (find("directed") != nullptr) {
      const bool always_has_sources = find("terminals") == nullptr;
      all.directions = always_has_sources || !given.sources.empty() ? link_directions::kept
                                                                    : link_directions::kept_with_sources;
    }
    if (!given.candidates.empty() || !given.demands.empty() || !given.cases.empty() ||
        !given.second.empty()) {
      for (column_renaming& one : all.column) one.is_required = false;  // the other file may have it
    }
    all.limits = given.limits;
    return all;
  }
};

[[nodiscard]] inline std::span<const command> commands() {
  constexpr std::string_view who = "Who loses service, and why?";
  constexpr std::string_view connected = "How likely is the network to stay connected?";
  constexpr std::string_view weak = "Where is it weak?";
  constexpr std::string_view lasts = "How long does it last?";
  constexpr std::string_view built = "What should be built?";
  constexpr std::string_view large = "What holds for large or random graphs?";
  constexpr std::string_view files = "Making, checking and converting files";
  // clang-format off
  static constexpr auto all = std::to_array<command>({
    {who, "service", "Each node's availability from the sources, and the unserved demand",
     " Model sources number frequency exact tolerance estimate seed max_samples cuts count cases ", "",
     "{.tolerance} gives guaranteed bounds for wider networks, and {.estimate} an estimate for any"},
    {who, "blame", "The unserved demand that each link, node and risk causes",
     " Model sources number exact tolerance links_only ", "",
     "{.tolerance} gives guaranteed bounds for wider networks"},
    {who, "shortfall", "How often and how far the capacities fall short of the demand, and what is to blame",
     " Reading Links Nodes Failures Risks Units Limits directed sources number exact tolerance estimate seed max_samples ", "",
     "{.tolerance} gives guaranteed bounds for larger networks, and {.estimate} an estimate for any"},
    {who, "sections", "What each fault takes out, up to the nearest devices, and the demand lost with it",
     " Reading Devices Limits directed sources number "},
    {who, "pairs", "The availability between every two nodes, or of a list of demands",
     " Reading Links Nodes Failures Risks Limits number demands "},
    {who, "report", "One HTML page: who is worst served, why, and the links worth adding",
     " Model terminals sources "},
    {connected, "reliability", "The exact probability that the terminals stay connected",
     " Model Paths terminals sources number engine frequency worst_pair survivors empty_is_disconnected cases ", "",
     "{enclose} gives guaranteed digits for wider networks, and {estimate} an estimate for any"},
    {connected, "enclose", "Guaranteed digits for a network past the exact limit",
     " Model Paths terminals sources number tolerance:enclose max_states "},
    {connected, "estimate", "A Monte Carlo estimate for a network of any width",
     " Model Paths terminals sources number tolerance:estimate seed max_samples plain "},
    {connected, "bounds", "Guaranteed bounds from cuts, trees and paths, for equal links",
     " Reading Links Failures Limits terminals number "},
    {connected, "polynomial", "The reliability polynomial, for equal links and perfect nodes",
     " Reading Links Limits terminals number engine form "},
    {weak, "importance", "How much each link and node matters", " Model terminals sources number "},
    {weak, "cuts", "The minimal cuts of links or nodes, counted or listed",
     " Reading Limits directed terminals sources number list max_size of measures weights ", "",
     "{.max_size} counts the small cuts alone"},
    {weak, "paths", "The minimal paths between two nodes, one a line",
     " Reading Limits directed number from to max_size ", " from to "},
    {lasts, "lifetime", "The time until the terminals are cut off, without repairs",
     " Reading Lifetime Types Limits directed time_unit terminals sources number "},
    {lasts, "signature", "The survival signature, for components of several types",
     " Reading Types Limits directed terminals sources number "},
    {lasts, "growth", "Link by link, the chance that k failures disconnect what has been built",
     " Reading Limits number "},
    {built, "design_topology", "The Harary graph or circulant with the fewest links that meets a target",
     " Links Limits number vertices target worst_pair ", " vertices target "},
    {built, "design_circulant", "The most reliable circulant of a size and degree",
     " Limits number vertices degree frequent_failures ", " vertices degree "},
    {built, "design_links", "The links to add, chosen greedily",
     " Model terminals sources number candidates count:links unserved_demand tie_time ", " candidates "},
    {built, "design_devices", "The valves or switches to add or to automate, chosen greedily",
     " Model sources number candidates:devices count:links kind automate unserved_demand:devices "},
    {built, "design_availability", "The probability that all links need to meet a target",
     " Reading Limits terminals number target ", " target "},
    {built, "design_compare", "Which of two networks is more reliable, or where their curves cross",
     " Reading Limits terminals number second ", " second "},
    {large, "percolation", "The threshold, and estimates of the giant component",
     " Reading Links Nodes Failures Lifetime Limits number "},
    {large, "threshold", "The percolation threshold of a law of degrees, such as a power law",
     " Links Nodes Lifetime number poisson power_law cutoff degree_range degree_weights edges:threshold "},
    {large, "complete", "P, Q, R and S of Frank and Gaul for the complete graph",
     " Links Nodes Limits number vertices table empty_is_disconnected bounds approximations distributions bounds_only ",
     " vertices "},
    {large, "ensemble", "The mean over all graphs of a size, exact up to 100 vertices",
     " Links Limits number vertices edges bounds_only ", " vertices edges "},
    {files, "inspect", "What is read from a file: each column's use, the totals, and the defaults in force",
     " Model Units sources type_attribute number "},
    {files, "generate", "A graph of a family, such as `grid 5 5` or `harary 10 3`",
     " Links Nodes family parameters seed ", " family "},
    {files, "convert", "The same network in another format", " Reading Links Nodes Failures Limits "},
  });
  // clang-format on
  return all;
}

namespace detail {

/// It takes a function, so a command line cannot offer it.
inline constexpr command rule_command{"", "expected_loss",
                                      "The chance of failure and the expected loss, by a rule of your own",
                                      " Reading Links Nodes Failures Risks Units Limits directed number "
                                      "exact tolerance estimate seed max_samples "};

}  // namespace detail

/// Throws `input_error` if there is none of this name.
[[nodiscard]] inline const command& command_named(std::string_view name) {
  if (name == detail::rule_command.name) return detail::rule_command;
  for (const command& each : commands()) {
    if (each.name == name) return each;
  }
  detail::reject(detail::quote(name), " is not a study");
}

/// The library's messages name an option as `{.max_size}`, and a study as `{design_links}`. This gives a
/// message as a front end would write it, with each of those replaced by what that returns for the bare name.
template <detail::on_demand = void>
[[nodiscard]] std::string respelled(std::string message,
                                    const std::function<std::string(std::string)>& option_as,
                                    const std::function<std::string(std::string)>& study_as) {
  const auto replace = [&](const std::string& mark, std::string_view name, const auto& spell) {
    for (std::size_t at = 0; (at = message.find(mark, at)) != std::string::npos; ++at)
      message.replace(at, mark.size(), spell(std::string(name)));
  };
  for (const option& o : detail::option_table()) replace(o.in_a_message(), o.name(), option_as);
  for (const command& each : commands()) replace('{' + std::string(each.name) + '}', each.name, study_as);
  replace("{expected_loss}", detail::rule_command.name, study_as);
  return message;
}

}  // namespace netrel::study
