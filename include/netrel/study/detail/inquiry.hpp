#pragma once

#include <algorithm>
#include <cfenv>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include <netrel/core/detail/sort_by_keys.hpp>
#include <netrel/graph/detail/adjacency.hpp>
#include <netrel/graph/detail/disjoint_sets.hpp>
#include <netrel/io/read.hpp>
#include <netrel/study/catalogue.hpp>
#include <netrel/study/detail/defaults.hpp>
#include <netrel/study/detail/device_doubts.hpp>

namespace netrel::study::detail {

inline std::optional<probability<rational>> chance_from(const std::optional<rational>& works,
                                                        const std::optional<rational>& fails) {
  return works ? std::optional(up(*works)) : fails ? std::optional(down(*fails)) : std::nullopt;
}

/// Names the file in the message of any bad input.
inline void in_file(const std::filesystem::path& file, function_ref<void()> work) {
  try {
    work();
  } catch (const input_error& problem) {
    reject(file.string(), ": ", problem.what());
  }
}

/// One run of a study: what it was told, in the library's own types, and the result so far.
template <on_demand = void>
class inquiry {
 public:
  const command& study;
  const network& net;
  const settings& given;
  options limits;  ///< with one time limit for all of its calls
  number_format<> number;
  std::optional<probability<rational>> every_link, every_node;
  result found{};
  record& figures = found.figures;

  /// Without a network.
  inquiry(std::string_view name, const settings& asked) : inquiry(name, no_network(), asked) {}

  /// The result starts with the network's name and size.
  NETREL_DETAIL_OUTLINED inquiry(std::string_view name, const network& subject, const settings& asked)
      : study(command_named(name)),
        net(subject),
        given(asked),
        limits(supervisor(asked.limits).remaining()),
        number(asked.number.empty() ? asked.preferred_number : asked.number, asked.number.empty()),
        every_link(chance_from(asked.up, asked.down)),
        every_node(chance_from(asked.node_up, asked.node_down)) {
    study.check(given);
    admit(net);
    std::feclearexcept(FE_UNDERFLOW);
    if (!given.reading.switching_time.empty() && !net.internal.has_used_the_usual_time &&
        name != "design_devices")
      notice(usual_time_is_idle);
    if (!study.reads_a_network()) return;
    if (study.find("node_up") != nullptr && !every_node && name != "convert")
      doubt(default_node_chances(net));
    if (study.find("risk_attribute") != nullptr) doubt(default_risks(net));
    limits.memory_in_use += bytes_of_models();
    if (!net.name.empty()) figures.set("name", net.name);
    figures.set("vertices", net.topology.vertex_count()).set("edges", net.topology.edge_count());
  }

  inquiry(const inquiry&) = delete;

  NETREL_DETAIL_OUTLINED ~inquiry() {
    if (had_underflowed_) std::feraiseexcept(FE_UNDERFLOW);
  }

  /// Takes over a network's notices, and refuses what the study would have to ignore of it.
  NETREL_DETAIL_OUTLINED void admit(const network& one) {
    if (!one.risks.empty() && study.find("risks") == nullptr)
      reject('{', study.name, "} cannot honour the network's shared risks");
    if (one.devices && study.find("devices") == nullptr)
      reject('{', study.name, "} cannot honour the network's devices");
    if (!one.units.empty() && study.find("units") == nullptr)
      reject('{', study.name, "} cannot honour the network's units");
    for (const std::string& text : one.notices) notice(text);
  }

  /// Once for each text.
  NETREL_DETAIL_OUTLINED void notice(const std::string& message) {
    const std::string text = given.spelling ? given.spelling(message) : message;
    if (std::find(found.notices.begin(), found.notices.end(), text) != found.notices.end()) return;
    found.notices.push_back(text);
    if (given.each_notice) given.each_notice(text);
  }

  /// If a column that is not used could have been meant.
  NETREL_DETAIL_OUTLINED void doubt(const standing_default& taken) {
    if (const std::string text = taken.notice(); !text.empty()) notice(text);
  }

  /// For a study with a second file, where a renaming need fit only one of the two.
  NETREL_DETAIL_OUTLINED void require_renamed(const std::filesystem::path& file,
                                              std::vector<table_account> tables) const {
    tables.insert(tables.begin(), net.internal.account.tables.begin(), net.internal.account.tables.end());
    judge_renamings(given.reading.column, tables, file.string());
  }

  /// Refuses before the work is done, if a table of its results would not fit.
  NETREL_DETAIL_OUTLINED void require_room_for_rows(std::size_t rows, std::size_t columns) const {
    supervisor(limits).require_memory(
        static_cast<double>(rows) * static_cast<double>(columns + 1) * sizeof(value),
        {"the table of results"});
  }

  table& add_table(std::string name) { return found.tables.emplace_back(table{std::move(name)}); }
  NETREL_DETAIL_OUTLINED result finish() {
    if (number.has_met_underflow())
      notice(
          "a probability is below 1e-300, where a double underflows; {.number} 15 gives its digits, if the "
          "command computes exactly");
    return std::move(found);
  }

  /// If the work meets a limit, its message gets the study's advice.
  NETREL_DETAIL_OUTLINED void with_advice(function_ref<void()> work) const {
    if (const std::optional<limit_error> reached = limit_met_by(work))
      refuse(reached->cause(), reached->what(), '\n', study.advice_if_too_large);
  }

  /// The settings' probabilities, and else the file's.
  template <field T>
  NETREL_DETAIL_OUTLINED network_model<T> model() const {
    supervisor(limits).require_memory(0, {"the network with its model"});
    if (!every_link && !net.has_link_probabilities() && net.topology.edge_count() > 0)
      reject(no_link_probabilities, offer_for(net, "links", sought::chance, any_failure_figure));
    return net.model<T>({every_link ? std::optional(link<T>()) : std::nullopt,
                         every_node ? std::optional(node<T>()) : std::nullopt});
  }

  template <field T = double>
  [[nodiscard]] probability<T> link() const {
    if (!every_link) reject("give the links' probability with {.up} or {.down}");
    return probability_cast<T>(*every_link);
  }

  template <field T = double>
  [[nodiscard]] probability<T> node() const {
    return probability_cast<T>(every_node.value_or(probability<rational>()));
  }

  /// For a study that knows no failing nodes, and must not ignore the file's.
  NETREL_DETAIL_OUTLINED void require_perfect_nodes(const network& of) const {
    for (vertex_id v = 0; v < of.node_up.size(); ++v) {
      if (of.node_up[v].value_or(1) != 1)
        reject("this command takes nodes to be perfect, but the file gives ", quote(of.node_name(v)),
               " a probability");
    }
  }

  /// Throws `input_error`, which names it, if something can be down and has no rate. The message starts with
  /// `place`, and tells that `what` needs them.
  NETREL_DETAIL_OUTLINED void require_rates(const std::string& what = "{.frequency}",
                                            const std::string& place = "") const {
    try {
      if (every_link || (every_node && every_node->down != 0))
        reject("a probability for all links or nodes has no failure rate");
      if (net.link_failure_rate.empty() && net.node_failure_rate.empty() && net.risks.empty())
        reject("the file gives no failure rates");
      std::ignore = net.rates();
    } catch (const input_error& problem) {
      reject(place, place.empty() ? "" : ": ", problem.what(), "; ", what,
             " needs `mtbf` and `mttr`, or `failure_rate` and `repair_time`, or {.mtbf} and {.mttr}");
    }
  }

  /// Another file, with its notices.
  NETREL_DETAIL_OUTLINED network read(const std::filesystem::path& file, const read_options& how) {
    network other = read_network(file, how);
    for (const std::string& text : other.notices) notice(text);
    require_renamed(file, other.internal.account.tables);
    return other;
  }

  NETREL_DETAIL_OUTLINED vertex_id node_named(const network& of, const std::string& name) {
    const vertex_id v = of.node(name);
    // NetworkX's GML numbers the nodes from 0, and puts names such as 1 and 2 in the labels.
    if (of.node_name(v) != name && std::count(of.labels.begin(), of.labels.end(), name) > 0)
      notice(quote(name) + " is one node's id and another's label; the id is taken");
    return v;
  }

  /// The settings', or else the file's, or else all nodes. Gives notice of those that no links reach.
  NETREL_DETAIL_OUTLINED terminals terminals_in(const network& of,
                                                const std::optional<sources>& supply = {}) {
    std::vector<vertex_id> named = given.terminals.empty() ? of.terminal_nodes : std::vector<vertex_id>();
    for (const std::string& name : given.terminals) named.push_back(node_named(of, name));
    terminals chosen = named.empty() ? terminals() : terminals(std::move(named));
    supply ? give_notice_if_unreached(*supply, chosen.in(of)) : give_notice_if_apart(of, chosen.in(of));
    if (!supply && of.sources_are_declared && !of.source_nodes.empty())
      notice(
          "this asks whether the terminals stay connected to each other, so the file's sources play no part");
    return chosen;
  }

  /// The settings', or else the file's.
  NETREL_DETAIL_OUTLINED sources named_sources() {
    std::vector<vertex_id> list = given.sources.empty() ? net.source_nodes : std::vector<vertex_id>();
    for (const std::string& name : given.sources) list.push_back(node_named(net, name));
    if (list.empty()) reject(no_source, offer_for(net, "nodes", sought::source, "source"));
    sort_and_drop_repeats(list);
    return sources(std::move(list));
  }

  /// The same, or none if there are none.
  NETREL_DETAIL_OUTLINED std::optional<sources> any_sources() {
    return given.sources.empty() && net.source_nodes.empty() ? std::nullopt : std::optional(named_sources());
  }

  /// For a study that has a meaning without any. An attribute that is merely called `source` does not count.
  NETREL_DETAIL_OUTLINED std::optional<sources> declared_sources() {
    if (!given.sources.empty() || (net.sources_are_declared && !net.source_nodes.empty()))
      return named_sources();
    if (!net.source_nodes.empty())
      notice("the file marks nodes as sources, which count here only if {.sources} names them");
    return std::nullopt;
  }

  /// Whether every terminal is served or, without sources, connected. It adds the figures of `count_model`.
  NETREL_DETAIL_OUTLINED question whole_question() {
    const std::optional<sources> supply = declared_sources();
    count_model(supply);
    if (has_switching_times(net)) figures.set("assumes", "repairs alone: every device acts at once");
    return {terminals_in(net, supply), supply, !supply};
  }

  /// Whether each node is served. Likewise.
  NETREL_DETAIL_OUTLINED question service_question() {
    const sources supply = named_sources();
    if (has_switching_times(net)) require_rates("a switching time", net.internal.first_switching_time);
    if (has_switching_times(net) && find_time_unit(net.time_unit) == nullptr)
      notice("the unit of time is not known, so no interruption counts as momentary; {.time_unit} gives one");
    give_notice_if_unreached(supply, terminals().in(net));
    doubt(default_demands(net));
    const bool has_indices = given.frequency || (study.name == "design_devices" && !given.unserved_demand) ||
                             (study.name == "report" && !net.link_failure_rate.empty());
    if (has_indices) doubt(default_customers(net));
    count_model(supply);
    return {.sources = supply};
  }

  /// Adds the counts of `sources`, `shared_risks`, `one_way_links`, `devices` and `section_count`, where
  /// there are any.
  NETREL_DETAIL_OUTLINED void count_model(const std::optional<sources>& supply) {
    if (supply) figures.set("sources", supply->list().size());
    if (!net.risks.empty()) figures.set("shared_risks", net.risks.size());
    const std::size_t one_way = count_one_way(net) + (supply ? net.internal.marked_one_way.size() : 0);
    if (one_way > 0) figures.set("one_way_links", one_way);
    if (!net.devices) return;
    const section_map map(net, *net.devices);
    figures.set("devices", net.devices->size()).set("section_count", map.section_count());
    for (const std::string& text :
         {about_a_huge_section(net, map),
          supply ? about_nodes_behind_ties(net, topology(true), source_flags(net, *supply)) : ""}) {
      if (!text.empty()) notice(text);
    }
  }

  /// With the links that are one-way only where there are sources.
  NETREL_DETAIL_OUTLINED graph<> topology(bool has_sources) const {
    graph<> g = net;
    for (std::size_t i = 0; has_sources && i < net.internal.marked_one_way.size(); ++i)
      g.make_one_way(net.internal.marked_one_way[i]);
    return g;
  }

  NETREL_DETAIL_OUTLINED void give_notice_if_unreached(const sources& supply, std::vector<vertex_id> nodes) {
    const buffer<bool> is_reached =
        reached_from(adjacency(topology(true), heading::forward), source_flags(net, supply));
    std::erase_if(nodes, [&](vertex_id v) { return is_reached[v]; });
    if (!nodes.empty())
      notice("no source reaches these nodes even with every link up, so they are never served: " +
             some_names(net, nodes));
  }

 private:
  static const network& no_network() {
    static const network none;
    return none;
  }

  /// The network, its model and one question about it, as measured in `double`.
  [[nodiscard]] std::size_t bytes_of_models() const {
    return 170 * net.topology.vertex_count() + 70 * net.topology.edge_count() +
           sizeof(std::optional<rational>) *
               (net.link_up.size() + net.node_up.size() + net.demands.size() + net.link_failure_rate.size() +
                net.link_lengths.size() + net.link_capacities.size());
  }

  /// A misspelt name usually makes a small part of its own, so that is the one to show.
  NETREL_DETAIL_OUTLINED void give_notice_if_apart(const network& of, const std::vector<vertex_id>& chosen) {
    disjoint_sets parts(of.topology);
    vertex_id smallest = parts.find(chosen[0]);
    if (std::all_of(chosen.begin(), chosen.end(), [&](vertex_id v) { return parts.find(v) == smallest; }))
      return;
    std::vector<vertex_id> sizes(of.topology.vertex_count());
    for (vertex_id v = 0; v < sizes.size(); ++v) ++sizes[parts.find(v)];
    for (const vertex_id v : chosen)
      smallest = sizes[parts.find(v)] <= sizes[smallest] ? parts.find(v) : smallest;
    std::vector<vertex_id> members;
    for (vertex_id v = 0; v < sizes.size(); ++v) {
      if (parts.find(v) == smallest) members.push_back(v);
    }
    notice("the terminals are not connected even with every link up; the smallest part is " +
           some_names(of, members));
  }

  bool had_underflowed_ = std::fetestexcept(FE_UNDERFLOW) != 0;  // `number` needs the flag clear
};

#ifdef NETREL_COMPILED
extern template class inquiry<>;
extern template network_model<double> inquiry<>::model() const;
extern template network_model<long_float> inquiry<>::model() const;
extern template network_model<rational> inquiry<>::model() const;
#endif

}  // namespace netrel::study::detail
