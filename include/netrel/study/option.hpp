#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <netrel/study/detail/option_values.hpp>

namespace netrel::study {

/// One member of `settings`, for a front end that offers it as a flag or a keyword.
struct option {
  /// How a command line gives its value.
  enum shape_of { toggle, one, pair, list, repeated, argument, arguments };

  std::string_view group;  ///< of options that a command takes together, if any
  std::string_view key;    ///< the name, and after a colon what tells two meanings of it apart
  detail::member_access access;
  shape_of shape;
  std::string_view placeholder;
  std::string_view help;
  std::string_view excludes = "";  ///< names, each between spaces
  std::string_view needs = "";     ///< where the command takes that

  [[nodiscard]] std::string_view name() const { return key.substr(0, key.find(':')); }
  [[nodiscard]] std::string in_a_message() const { return "{." + std::string(name()) + '}'; }
  [[nodiscard]] bool is_set(const settings& all) const { return access.is_set(all); }

  /// From the user's own words. Throws `input_error`, which names the option, for a bad value.
  void set(settings& all, const std::vector<std::string>& words) const {
    access.set(all, {words, in_a_message()});
  }
};

namespace detail {

template <on_demand = void>
std::span<const option> option_table() {
  using enum option::shape_of;
  // clang-format off
  static constexpr auto all = std::to_array<option>({
    {"Reading", "format", member<&read_options::format>, one, "NAME",
     "The name of a format; else by content and extension"},
    {"Reading", "sheet", member<&read_options::sheet>, one, "NAME",
     "The sheet of a workbook, or the file of an archive"},
    {"Reading", "skip_lines", member<&read_options::skip_lines>, one, "N",
     "Leave out so many lines at the top"},
    {"Reading", "ends", member<&read_options::ends>, pair, "A,B",
     "The columns with a link's ends, by name or from 1"},
    {"Reading", "nodes", member<&read_options::nodes>, one, "FILE",
     "A table of nodes: id, and label, probability, demand, source and so on"},
    {"Reading", "nodes_sheet", member<&read_options::nodes_sheet>, one, "NAME",
     "As {.sheet}, for the table of nodes", "", "nodes"},
    {"Reading", "in_service_attribute", member<&read_options::in_service_attribute>, one, "NAME",
     "The attribute or column that says whether a link is there"},
    {"Reading", "merge_opposite", member<&read_options::merge_opposite>, toggle, "",
     "A link that is listed once each way is one link"},
    {"Reading", "ignore_directions", member<&read_options::ignore_directions>, toggle, "",
     "Read each arc of a directed file as one link"},
    {"Links", "up", member<&settings::up>, one, "P",
     "Every link works with this probability: 0.99, 99%, 99/100"},
    {"Links", "down", member<&settings::down>, one, "Q",
     "Every link fails with this probability: 0.01, 1e-9", " up "},
    {"Nodes", "node_up", member<&settings::node_up>, one, "P",
     "Every node works with this probability; nodes are perfect by default"},
    {"Nodes", "node_down", member<&settings::node_down>, one, "Q", "Every node fails with this probability",
     " node_up "},
    {"Failures", "up_attribute", member<&read_options::up_attribute>, one, "NAME",
     "The attribute or column with the probability of working"},
    {"Failures", "down_attribute", member<&read_options::down_attribute>, one, "NAME",
     "The attribute or column with the probability of failing"},
    {"Failures", "down_per_length", member<&read_options::down_per_length, parse_amount>, one, "X",
     "A link is down with X times its length", " up down "},
    {"Failures", "length_attribute", member<&read_options::length_attribute>, one, "NAME",
     "The attribute or column with the length", "", "down_per_length"},
    {"Failures", "mtbf", member<&read_options::mtbf>, one, "TIME",
     "Every link's mean working time between failures: 2000, \"5 years\"", " up down "},
    {"Failures", "mttr", member<&read_options::mttr>, one, "TIME", "Every link's mean time to repair",
     " up down "},
    {"Failures", "time_unit", member<&read_options::time_unit>, one, "NAME",
     "Of times that name none, and of the results: hour, day, year", " up down "},
    {"Risks", "risks", member<&read_options::risks>, one, "FILE",
     "A table with a row for each member of a shared risk: risk, down, and link or node"},
    {"Risks", "risks_sheet", member<&read_options::risks_sheet>, one, "NAME", "As {.sheet}, for that table",
     "", "risks"},
    {"Risks", "risk_attribute", member<&read_options::risk_attribute>, one, "NAME",
     "The attribute or column that names a link's risks"},
    {"Risks", "risk_down", member<&read_options::risk_down>, one, "Q",
     "The chance that a risk strikes, where no table gives one"},
    {"Risks", "exclusive_risks", member<&read_options::exclusive_risks>, toggle, "",
     "At most one risk strikes, as in a list of disasters"},
    {"Lifetime", "weibull", member<&settings::weibull>, pair, "SHAPE,SCALE", "Links last a Weibull time"},
    {"Lifetime", "gamma", member<&settings::gamma>, pair, "SHAPE,SCALE", "Links last a gamma time",
     " weibull "},
    {"Lifetime", "lognormal", member<&settings::lognormal>, pair, "MU,SIGMA", "Links last a lognormal time",
     " weibull gamma "},
    {"Lifetime", "rate", member<&settings::rate, parse_amount>, one, "L",
     "Links fail at this constant rate", " weibull gamma lognormal "},
    {"Lifetime", "curve", member<&settings::curve>, toggle, "", "Give a curve, in place of the figures",
     " mission_time "},
    {"Lifetime", "points", member<&settings::points>, one, "N", "The curve's intervals; 100 by default", "",
     "curve"},
    {"Lifetime", "until", member<&settings::until>, one, "T", "The curve's last time", "", "curve"},
    {"Types", "type_attribute", member<&read_options::type_attribute>, one, "NAME",
     "The attribute or column with each link's or node's type"},
    {"Types", "law", member<&settings::law>, repeated, "TYPE=LAW",
     "How long one type lasts, such as pump=weibull(2,10); once for each"},
    {"Types", "mission_time", member<&settings::mission_time>, one, "T",
     "Also the chance of lasting so long"},
    {"Limits", "threads", member<&options::threads>, one, "N",
     "One for each core that this process may use, by default"},
    {"Limits", "max_memory", member<&options::max_memory, parse_bytes>, one, "SIZE",
     "Such as 4G; three quarters of what is available by default"},
    {"Limits", "time_limit", member<&options::time_limit>, one, "SECONDS", "None by default"},
    {"", "directed", member<&read_options::directed>, toggle, "",
     "Every link runs from its first end to its second; in EPANET, pumps and one-way valves do",
     " ignore_directions "},
    {"", "terminals", member<&settings::terminals, parse_names>, one, "A,B,C",
     "Node ids, or labels where unique; all nodes by default"},
    {"", "sources", member<&settings::sources, parse_names>, one, "A,B,C",
     "The nodes that supply the others, in place of the file's"},
    {"", "number", member<&settings::number>, one, "TYPE", "double, rational, or a count of digits"},
    {"", "engine", member<&options::engine>, one, "NAME", engine_names},
    {"", "frequency", member<&settings::frequency>, toggle, "",
     "Also how often, and for how long, from MTBF and MTTR", " up down node_up node_down down_per_length "},
    {"", "exact", member<&settings::exact>, toggle, "",
     "Whatever it costs; by default only where that is cheap"},
    {"", "tolerance", member<&settings::tolerance>, one, "REL",
     "Guaranteed bounds of this relative width; 1e-3 where exact is not cheap", " exact "},
    {"", "tolerance:enclose", member<&settings::tolerance>, one, "REL",
     "The interval's relative width; 1e-6 by default"},
    {"", "tolerance:estimate", member<&settings::tolerance>, one, "REL",
     "The relative standard error; 0.01 by default"},
    {"", "estimate", member<&settings::estimate>, toggle, "",
     "Sample; the tolerance is then a standard error, and 0.01 by default", " exact frequency "},
    {"", "seed", member<&settings::seed>, one, "S", "For the random numbers; 1 by default", "", "estimate"},
    {"", "max_samples", member<&settings::max_samples>, one, "N", "100000000 by default", "", "estimate"},
    {"", "max_states", member<&settings::max_states>, one, "N", "Stop at this budget of states"},
    {"", "plain", member<&settings::plain>, toggle, "", "Plain sampling, for comparison"},
    {"", "cuts", member<&settings::cuts, parse_name>, one, "NODE",
     "Also the likeliest cuts between the sources and this node"},
    {"", "count", member<&settings::count>, one, "K", "So many cuts; 10 by default", "", "cuts"},
    {"", "count:links", member<&settings::count>, one, "K", "How many to add; 1 by default"},
    {"", "links_only", member<&settings::links_only>, toggle, "",
     "Where no node fails, leave the nodes out, which is quicker", " node_up node_down "},
    {"", "demands", member<&settings::demands>, one, "FILE",
     "Only these pairs: a table with `source`, `target` and perhaps `demand`"},
    {"", "worst_pair", member<&settings::worst_pair>, toggle, "", "For the least reliable pair of nodes",
     " terminals sources frequency risks risk_attribute directed "},
    {"", "survivors", member<&settings::survivors>, toggle, "",
     "Only the nodes that are up need stay connected",
     " terminals sources frequency worst_pair engine risks risk_attribute directed "},
    {"", "empty_is_disconnected", member<&settings::empty_is_disconnected>, toggle, "",
     "Count it as a failure if all nodes are down", "", "survivors"},
    {"", "form", member<&settings::form>, list, "N,C,H,power", "Other forms, beside F"},
    {"", "list", member<&settings::list>, toggle, "", "List the cuts, in place of their counts"},
    {"", "max_size", member<&settings::max_size>, one, "K", "Only those of at most K members"},
    {"", "of", member<&settings::of>, one, "WHAT", "Cuts of links, of nodes or of both; links by default"},
    {"", "measures", member<&settings::measures>, toggle, "",
     "Also vertex connectivity, diameter, spanning trees, super-lambda and so on",
     " list terminals sources of directed "},
    {"", "weights", member<&settings::weights>, toggle, "",
     "Also all cuts by size, minimal or not: the B_i of the papers", " list max_size sources of directed "},
    {"", "from", member<&settings::from>, one, "NODE", "Where the paths start"},
    {"", "to", member<&settings::to>, one, "NODE", "Where they end"},
    {"", "vertices", member<&settings::vertices>, one, "N", "The number of nodes"},
    {"", "edges", member<&settings::edges>, one, "N", "The number of links"},
    {"", "edges:threshold", member<&settings::edges>, one, "N",
     "The number of links, which a lifetime needs", " up down node_up node_down "},
    {"", "degree", member<&settings::degree>, one, "D", "The number of links at each node"},
    {"", "table", member<&settings::table>, toggle, "", "Also for every smaller number of vertices"},
    {"", "bounds", member<&settings::bounds>, toggle, "", "Add the guaranteed bounds on P and Q"},
    {"", "approximations", member<&settings::approximations>, toggle, "",
     "Add the formulas for many vertices, and their errors' orders"},
    {"", "distributions", member<&settings::distributions>, toggle, "",
     "Add the chance of each number of working links and nodes, and of each component size",
     " table bounds approximations "},
    {"", "bounds_only", member<&settings::bounds_only>, toggle, "",
     "Give the bounds, and skip the exact values", " table empty_is_disconnected distributions "},
    {"", "poisson", member<&settings::poisson, parse_amount>, one, "MEAN",
     "The degrees follow Poisson's law"},
    {"", "power_law", member<&settings::power_law, parse_amount>, one, "EXPONENT",
     "Degree k has the weight k^-EXPONENT", " poisson "},
    {"", "cutoff", member<&settings::cutoff>, one, "K",
     "The power law's weights are multiplied by exp(-k/K)", "", "power_law"},
    {"", "degree_range", member<&settings::degree_range>, pair, "LEAST,MOST",
     "The power law has only these degrees", " cutoff ", "power_law"},
    {"", "degree_weights", member<&settings::degree_weights>, list, "W0,W1,...",
     "The weights of the degrees from 0", " poisson power_law "},
    {"", "target", member<&settings::target>, one, "R", "The reliability to meet"},
    {"", "frequent_failures", member<&settings::frequent_failures>, toggle, "",
     "For links that rarely work, not for those that rarely fail"},
    {"", "candidates", member<&settings::candidates>, one, "FILE",
     "Links that could be built, perhaps with a column `cost`"},
    {"", "unserved_demand", member<&settings::unserved_demand>, toggle, "",
     "Lower the expected unserved demand, not the unreliability", " terminals "},
    {"", "second", member<&settings::second>, argument, "SECOND", "The other network"},
    {"", "family", member<&settings::family>, argument, "FAMILY",
     "path, cycle, complete, bipartite, grid, torus, hypercube, wheel, petersen, circulant, harary, gnm or gnp"},
    {"", "parameters", member<&settings::parameters>, arguments, "PARAMETERS", "The family's numbers"},
  });
  // clang-format on
  return all;
}

NETREL_DETAIL_PRECOMPILED(option_table<>);

}  // namespace detail

}  // namespace netrel::study
