#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <netrel/study/detail/option_values.hpp>

namespace netrel::study {

/// One member of `settings`, for a front end that offers it as a flag or a keyword.
struct option {
  std::string_view group;  ///< of options that a command takes together, if any
  std::string_view key;    ///< the name, and after a colon what tells two meanings of it apart
  detail::member_access access;
  std::string_view placeholder;
  std::string_view help;
  std::string_view excludes = "";  ///< names, each between spaces
  std::string_view needs = "";     ///< where the command takes that

  [[nodiscard]] std::string_view name() const { return key.substr(0, key.find(':')); }
  [[nodiscard]] option_shape shape() const { return access.shape; }
  [[nodiscard]] option_type type() const { return access.type; }
  [[nodiscard]] bool takes_several() const { return access.takes_several; }
  /// Whether it is a member of `read_options`.
  [[nodiscard]] bool is_for_reading() const { return access.is_for_reading; }
  [[nodiscard]] std::string in_a_message() const { return "{." + std::string(name()) + '}'; }
  [[nodiscard]] bool is_set(const settings& all) const { return access.is_set(all); }

  /// From the user's own words. Throws `input_error`, which names the option, for a bad value.
  void set(settings& all, const std::vector<std::string>& words) const {
    access.set(all, {words, in_a_message()});
  }

  /// The same for a front end that has lists of its own, so that a name may hold any comma or quote.
  void set_each(settings& all, const std::vector<std::string>& values) const {
    const auto is_empty = [](const std::string& one) { return one.empty(); };
    if (type() != option_type::toggle &&
        (values.empty() || std::any_of(values.begin(), values.end(), is_empty)))
      detail::reject(in_a_message(), values.size() > 1 ? " has an empty value" : " is empty");
    access.set(all, {values, in_a_message(), true});
  }
};

namespace detail {

template <on_demand = void>
std::span<const option> option_table() {
  using enum option_shape;
  constexpr option_type node = option_type::node;
  using S = settings;
  using R = read_options;
  // clang-format off
  static constexpr auto all = std::to_array<option>({
    {"Reading", "format", at<&R::format>, "NAME", "By default it is told from the content and the extension"},
    {"Reading", "sheet", at<&R::sheet>, "NAME", "The sheet of a workbook, or the file of an archive"},
    {"Reading", "skip_lines", at<&R::skip_lines>, "N", "Leave out so many lines at the top"},
    {"Reading", "ends", at<&R::ends, pair>, "A,B", "The columns with a link's ends, by name or from 1"},
    {"Reading", "column", at<&R::column, repeated>, "OLD=NEW",
     "Read a column or attribute as if it were called NEW, or set it aside with OLD=; once for each"},
    {"Reading", "nodes", at<&R::nodes>, "FILE",
     "A table of nodes: id, and label, probability, demand, source and so on"},
    {"Reading", "nodes_sheet", at<&R::nodes_sheet>, "NAME", "As {.sheet}, for the table of nodes", "",
     "nodes"},
    {"Reading", "in_service_attribute", at<&R::in_service_attribute>, "NAME",
     "The attribute or column that says whether a link is there"},
    {"Reading", "drop_closed", at<&R::drop_closed>, "", "Leave out the links that are marked as closed, as pipes may be"},
    {"Reading", "drop_open", at<&R::drop_open>, "", "Leave out the links that are marked as open, as switches may be",
     " drop_closed "},
    {"Reading", "base_demands", at<&R::base_demands>, "", "In EPANET, take no pattern or multiplier into account"},
    {"Reading", "snap", at<&R::snap, parse_amount>, "METRES", "In GeoJSON, ends so close meet; 0.02 by default"},
    {"Reading", "merge_opposite", at<&R::merge_opposite>, "",
     "A link that is listed once each way is one link"},
    {"Reading", "ignore_directions", at<&R::ignore_directions>, "",
     "Read each arc of a directed file as one link"},
    {"Links", "up", at<&S::up>, "P", "Every link works with this probability: 0.99, 99%, 99/100"},
    {"Links", "down", at<&S::down>, "Q", "Every link fails with this probability: 0.01, 1e-9", " up "},
    {"Nodes", "node_up", at<&S::node_up>, "P",
     "Every node works with this probability; nodes are perfect by default"},
    {"Nodes", "node_down", at<&S::node_down>, "Q", "Every node fails with this probability", " node_up "},
    {"Failures", "up_attribute", at<&R::up_attribute>, "NAME",
     "The attribute or column with the probability of working"},
    {"Failures", "down_attribute", at<&R::down_attribute>, "NAME",
     "The attribute or column with the probability of failing"},
    {"Failures", "down_per_length", at<&R::down_per_length, parse_amount>, "X",
     "A link's chance of failing is X times its length", " up down "},
    {"Failures", "length_attribute", at<&R::length_attribute>, "NAME",
     "The attribute or column with the length", " up down "},
    {"Failures", "length_unit", at<&R::length_unit>, "NAME",
     "The unit of lengths that name none: km, m, mi or ft", " up down down_per_length "},
    {"Failures", "failure_rate", at<&R::failure_rate>, "RATE",
     "Every link's failures, perhaps for each length: 0.05/year, 0.2/km/year", " up down mtbf "},
    {"Failures", "rates", at<&R::rates>, "FILE",
     "A table of failure rates and repair times, by an attribute such as `type`", " up down "},
    {"Failures", "rates_sheet", at<&R::rates_sheet>, "NAME", "As {.sheet}, for that table", "", "rates"},
    {"Failures", "mtbf", at<&R::mtbf>, "TIME",
     "Every link's mean working time between failures: 2000, \"5 years\"", " up down "},
    {"Failures", "mttr", at<&R::mttr>, "TIME", "Every link's mean time to repair", " up down "},
    {"Failures", "time_unit", at<&R::time_unit>, "NAME",
     "The unit of times that name none, and of the results: hour, day, year", " up down "},
    {"Risks", "risks", at<&R::risks>, "FILE",
     "A table with a row for each member of a shared risk: risk, down, and link or node"},
    {"Risks", "risks_sheet", at<&R::risks_sheet>, "NAME", "As {.sheet}, for that table", "", "risks"},
    {"Risks", "risk_attribute", at<&R::risk_attribute>, "NAME",
     "The attribute or column that names a link's risks"},
    {"Risks", "risk_down", at<&R::risk_down>, "Q",
     "The chance that a risk strikes, where no table gives one"},
    {"Risks", "exclusive_risks", at<&R::exclusive_risks>, "",
     "At most one risk strikes, as in a list of disasters"},
    {"Devices", "devices", at<&R::devices>, "FILE",
     "A table of breakers, switches, ties and valves: link, node, kind, switching time"},
    {"Devices", "devices_sheet", at<&R::devices_sheet>, "NAME", "As {.sheet}, for that table", "", "devices"},
    {"Devices", "switching_time", at<&R::switching_time>, "TIME",
     "The time of the switches and ties that have none: \"1 h\", 30min"},
    {"Devices", "valves", at<&R::valves, parse_names>, "A,B",
     "Links of these types are isolation valves, such as TCV in EPANET"},
    {"Units", "units", at<&R::units>, "FILE",
     "A table with a row for each generator or pump: node, capacity, and a probability or rates"},
    {"Units", "units_sheet", at<&R::units_sheet>, "NAME", "As {.sheet}, for that table", "", "units"},
    {"Paths", "max_hops", at<&S::max_hops>, "N", "A terminal counts only if a path of at most N links reaches it from a source",
     " engine frequency cases worst_pair survivors devices valves "},
    {"Paths", "max_length", at<&S::max_length, parse_amount>, "L", "A terminal counts only if a path at most L long reaches it, in the unit of the links' lengths",
     " engine frequency cases worst_pair survivors devices valves "},
    {"Lifetime", "weibull", at<&S::weibull, pair>, "SHAPE,SCALE", "Links last a Weibull time"},
    {"Lifetime", "gamma", at<&S::gamma, pair>, "SHAPE,SCALE", "Links last a gamma time", " weibull "},
    {"Lifetime", "lognormal", at<&S::lognormal, pair>, "MU,SIGMA", "Links last a lognormal time",
     " weibull gamma "},
    {"Lifetime", "rate", at<&S::rate, parse_amount>, "L", "Links fail at this constant rate",
     " weibull gamma lognormal "},
    {"Lifetime", "curve", at<&S::curve>, "", "Give a curve, in place of the figures", " mission_time "},
    {"Lifetime", "points", at<&S::points>, "N", "The curve's intervals; 100 by default", "", "curve"},
    {"Lifetime", "until", at<&S::until>, "T", "The curve's last time", "", "curve"},
    {"Types", "type_attribute", at<&R::type_attribute>, "NAME",
     "The attribute or column with each link's or node's type"},
    {"Types", "law", at<&S::law, repeated>, "TYPE=LAW",
     "How long one type lasts, such as pump=weibull(2,10); once for each"},
    {"Types", "mission_time", at<&S::mission_time>, "T", "Also the chance of lasting so long"},
    {"Limits", "threads", at<&options::threads>, "N",
     "How many threads to use; by default one for each core that this process may use"},
    {"Limits", "max_memory", at<&options::max_memory, parse_bytes, option_type::text>, "SIZE",
     "The most memory to use, such as 4G; three quarters of what is available by default"},
    {"Limits", "time_limit", at<&options::time_limit>, "SECONDS", "The most time for the whole run; there is none by default"},
    {"", "directed", at<&R::directed>, "",
     "Every link runs from its first end to its second; in EPANET, pumps and one-way valves do",
     " ignore_directions "},
    {"", "terminals", at<&S::terminals, parse_names, node>, "A,B,C",
     "The nodes that must stay connected or served, by id or label; all by default"},
    {"", "sources", at<&S::sources, parse_names, node>, "A,B,C",
     "The nodes that supply the others, in place of the file's"},
    {"", "number", at<&S::number>, "TYPE", "double, rational, or a count of digits. Some methods take only double"},
    {"", "engine", at<&options::engine>, "NAME", engine_names},
    {"", "frequency", at<&S::frequency>, "", "Also how often, and for how long, from MTBF and MTTR",
     " up down node_up node_down down_per_length "},
    {"", "exact", at<&S::exact>, "", "Compute exactly, whatever it costs; by default that is done only where it is cheap"},
    {"", "tolerance", at<&S::tolerance>, "REL",
     "Guaranteed bounds of this relative width; 1e-3 where exact is not cheap", " exact "},
    {"", "tolerance:enclose", at<&S::tolerance>, "REL", "The interval's relative width; 1e-6 by default"},
    {"", "tolerance:estimate", at<&S::tolerance>, "REL", "The relative standard error; 0.01 by default"},
    {"", "estimate", at<&S::estimate>, "",
     "Sample; the tolerance is then a standard error, and 0.01 by default", " exact frequency "},
    {"", "seed", at<&S::seed>, "S", "The seed of the random numbers; 1 by default", "", "estimate"},
    {"", "max_samples", at<&S::max_samples>, "N", "The most samples to draw; 100000000 by default", "", "estimate"},
    {"", "max_states", at<&S::max_states>, "N", "Stop at this budget of states"},
    {"", "plain", at<&S::plain>, "", "Plain sampling, for comparison"},
    {"", "cuts", at<&S::cuts, parse_name, node>, "NODE",
     "Also the likeliest cuts between the sources and this node"},
    {"", "count", at<&S::count>, "K", "So many cuts; 10 by default", "", "cuts"},
    {"", "count:links", at<&S::count>, "K", "How many to add; 1 by default"},
    {"", "links_only", at<&S::links_only>, "", "Where no node fails, leave the nodes out, which is quicker",
     " node_up node_down "},
    {"", "demands", at<&S::demands>, "FILE",
     "Only these pairs: a table with `source`, `target` and perhaps `demand`"},
    {"", "cases", at<&S::cases>, "FILE",
     "Exact answers in many cases: a row for each link, node or risk, and a column of probabilities for each case",
     " frequency tolerance estimate cuts worst_pair survivors "},
    {"", "worst_pair", at<&S::worst_pair>, "", "For the least reliable pair of nodes",
     " terminals sources frequency risks risk_attribute directed devices valves "},
    {"", "survivors", at<&S::survivors>, "", "Only the nodes that are up need stay connected",
     " terminals sources frequency worst_pair engine risks risk_attribute directed devices valves "},
    {"", "empty_is_disconnected", at<&S::empty_is_disconnected>, "",
     "Count it as a failure if all nodes are down", "", "survivors"},
    {"", "form", at<&S::form, list>, "N,C,H,power", "Other forms, beside F"},
    {"", "list", at<&S::list>, "", "List the cuts, in place of their counts"},
    {"", "max_size", at<&S::max_size>, "K", "Only those of at most K members"},
    {"", "of", at<&S::of>, "WHAT", "Cuts of links, of nodes or of both; links by default"},
    {"", "measures", at<&S::measures>, "",
     "Also vertex connectivity, diameter, spanning trees, super-lambda and so on",
     " list terminals sources of directed "},
    {"", "weights", at<&S::weights>, "", "Also all cuts by size, minimal or not: the B_i of the papers",
     " list max_size sources of directed "},
    {"", "from", at<&S::from, nullptr, node>, "NODE", "Where the paths start"},
    {"", "to", at<&S::to, nullptr, node>, "NODE", "Where they end"},
    {"", "vertices", at<&S::vertices>, "N", "The number of nodes"},
    {"", "edges", at<&S::edges>, "N", "The number of links"},
    {"", "edges:threshold", at<&S::edges>, "N", "The number of links, which a lifetime needs",
     " up down node_up node_down "},
    {"", "degree", at<&S::degree>, "D", "The number of links at each node"},
    {"", "table", at<&S::table>, "", "Also for every smaller number of vertices"},
    {"", "bounds", at<&S::bounds>, "", "Add the guaranteed bounds on P and Q"},
    {"", "approximations", at<&S::approximations>, "",
     "Add the formulas for many vertices, and their errors' orders"},
    {"", "distributions", at<&S::distributions>, "",
     "Add the chance of each number of working links and nodes, and of each component size",
     " table bounds approximations "},
    {"", "bounds_only", at<&S::bounds_only>, "", "Give the bounds, and skip the exact values",
     " table empty_is_disconnected distributions "},
    {"", "poisson", at<&S::poisson, parse_amount>, "MEAN", "The degrees follow Poisson's law"},
    {"", "power_law", at<&S::power_law, parse_amount>, "EXPONENT", "Degree k has the weight k^-EXPONENT",
     " poisson "},
    {"", "cutoff", at<&S::cutoff>, "K", "The power law's weights are multiplied by exp(-k/K)", "",
     "power_law"},
    {"", "degree_range", at<&S::degree_range, pair>, "LEAST,MOST", "The power law has only these degrees",
     " cutoff ", "power_law"},
    {"", "degree_weights", at<&S::degree_weights, list>, "W0,W1,...", "The weights of the degrees from 0",
     " poisson power_law "},
    {"", "target", at<&S::target>, "R", "The reliability to meet"},
    {"", "frequent_failures", at<&S::frequent_failures>, "",
     "Seek the most spanning trees, which is best for links that rarely work"},
    {"", "candidates", at<&S::candidates>, "FILE", "Links that could be built, perhaps with a column `cost`"},
    {"", "unserved_demand", at<&S::unserved_demand>, "",
     "Lower the expected unserved demand, not the unreliability", " terminals "},
    {"", "tie_time", at<&S::tie_time>, "TIME",
     "A new link is a tie that closes after this time, not a pipe between two valves", "", "unserved_demand"},
    {"", "candidates:devices", at<&S::candidates>, "FILE",
     "A table like that of {.devices}, perhaps with a column `cost`; by default every free end of a link"},
    {"", "kind", at<&S::kind>, "KIND",
     "What to try at every free end: valve by default, or breaker, fuse, switch and so on", " candidates "},
    {"", "automate", at<&S::automate>, "TIME",
     "Choose which existing devices to automate, so that they act in this time", " candidates kind "},
    {"", "unserved_demand:devices", at<&S::unserved_demand>, "", "Lower the expected unserved demand, not SAIDI"},
    {"", "second", at<&S::second, argument, option_type::network>, "SECOND", "The other network"},
    {"", "family", at<&S::family, argument>, "FAMILY",
     "path, cycle, complete, bipartite, grid, torus, hypercube, wheel, petersen, circulant, harary, gnm or gnp"},
    {"", "parameters", at<&S::parameters, arguments>, "PARAMETERS", "The family's numbers"},
  });
  // clang-format on
  return all;
}

NETREL_DETAIL_PRECOMPILED(option_table<>);

}  // namespace detail

}  // namespace netrel::study
