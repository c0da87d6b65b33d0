#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <netrel/core/parse.hpp>
#include <netrel/graph/graph.hpp>
#include <netrel/model/detail/near_matches.hpp>
#include <netrel/model/detail/packed_fractions.hpp>
#include <netrel/model/detail/reading_account.hpp>
#include <netrel/model/detail/time_units.hpp>
#include <netrel/model/network_model.hpp>

namespace netrel {

/// Where a node is drawn: longitude and latitude, or any other plane coordinates with y upwards.
struct position {
  double x = 0;
  double y = 0;
  friend bool operator==(const position&, const position&) = default;
};

/// A shared risk as a file gives it.
struct named_risk : shared_risk<rational> {
  std::string name{};
  std::optional<rational> failure_rate{};  ///< as for a link
};

/// A device as a file gives it. Its switching time is in the network's `time_unit`.
struct named_device : device<rational> {
  std::string kind{};              ///< such as "valve" or "breaker"
  std::optional<rational> cost{};  ///< of a candidate
};

/// A generator or a pump as a file gives it.
struct named_unit : supply_unit<rational> {
  std::string name{};
};

/// One probability for every link, or for every node, in place of those that a file gives.
template <ring T = double>
struct common_chances {
  std::optional<probability<T>> links{};
  std::optional<probability<T>> nodes{};
};

struct network;

namespace detail {

/// `count` of them, with 0 for those that are not given; none if none is.
template <field T>
std::vector<T> numbers_of(const std::vector<std::optional<rational>>& given, std::size_t count) {
  std::vector<T> numbers(given.empty() ? 0 : count, T(0));
  for (std::size_t i = 0; i < given.size(); ++i) {
    if (const std::optional<rational>& number = given[i])
      numbers.at(i) = i > 0 && number == given[i - 1] ? numbers[i - 1] : from_rational<T>(*number);
  }
  return numbers;
}

/// Both sides of what works with this probability.
template <field T>
probability<T> chance_of_working(const rational& works) {
  if constexpr (std::same_as<T, double>) {
    const auto [top, bottom] = as_small_fraction(works).value_or(std::pair(-1.0, 1.0));
    if (top >= 0 && top <= bottom) return sides(top / bottom, (bottom - top) / bottom);
  }
  return probability_cast<T>(up(works));
}

/// The same, of an item that may be absent.
template <field T>
std::optional<probability<T>> chance_at(const packed_fractions& works, std::size_t i) {
  if constexpr (std::same_as<T, double>) {
    if (const std::optional<packed_fractions::decimal> plain = works.decimal_at(i)) {
      const auto scale = static_cast<double>(plain->scale());
      return sides(static_cast<double>(plain->digits) / scale,
                   (scale - static_cast<double>(plain->digits)) / scale);
    }
  }
  const std::optional<rational> given = works[i];
  return given ? std::optional(chance_of_working<T>(*given)) : std::nullopt;
}

struct network_internals {
  packed_fractions link_up{};  ///< in place of the network's, if `read_options::pack_probabilities` asks
  reading_account account{};
  std::vector<double> rough_lengths{};    ///< for a total alone; NaN where one cannot be read
  std::string length_unit{};              ///< of those, as the file writes it
  std::string coordinate_system{};        ///< as a GeoJSON file names one that is not of degrees
  bool is_on_the_globe = false;           ///< every position is a longitude and a latitude
  std::vector<edge_id> marked_one_way{};  ///< by a column, and left two-way in the topology
  std::vector<edge_id> valve_links{};     ///< those that `read_options::valves` names, which never fail
  std::string first_switching_time{};     ///< the file and the line that give it
  bool has_used_the_usual_time = false;   ///< some device has `read_options::switching_time`
  bool has_unread_capacities = false;
};

inline constexpr const char* no_link_probabilities =
    "the file gives no probabilities for its links; add {.up} P or {.down} Q, or {.mtbf} and {.mttr}, "
    "or name the attribute with {.up_attribute}";

/// For the start of a message.
inline std::string describe_link(const network& net, std::size_t id);

/// The entry, or an empty one past the end.
template <std::default_initializable Item>
const Item& entry_or_empty(const std::vector<Item>& items, std::size_t index) {
  static const Item empty{};
  return index < items.size() ? items[index] : empty;
}

}  // namespace detail

/// A graph with what its file says about it. A measure that is given a network alone uses all of that, as its
/// `model()`. Beside probabilities of your own, it stands only for its graph. The vectors are indexed by id,
/// and may end early where the rest is not given.
struct network {
  std::string name{};
  graph<std::string> topology{};      ///< labelled by the file's node ids
  std::vector<std::string> labels{};  ///< need not be distinct
  std::vector<std::optional<position>> positions{};
  std::vector<std::optional<rational>> link_up{};
  std::vector<std::optional<rational>> node_up{};
  std::vector<std::optional<rational>> link_cost{};  ///< only if `read_options::cost_attribute` asks for it
  std::vector<std::string> link_ids{};               ///< the file's `id` or `name`; need not be distinct
  std::vector<std::string> link_types{};
  std::vector<std::string> node_types{};
  /// 1 / MTBF: failures in a `time_unit` of working. With the probability, this gives the repair time.
  std::vector<std::optional<rational>> link_failure_rate{};
  std::vector<std::optional<rational>> node_failure_rate{};
  std::string time_unit{};  ///< such as "hour" or "year"; empty if the file does not say

  std::vector<std::optional<rational>> demands{};
  std::string demand_unit{};
  std::vector<std::optional<rational>> customers{};
  std::vector<vertex_id> source_nodes{};
  /// Whether a table of nodes or the format itself names them, and not just an attribute that is called so.
  bool sources_are_declared = false;
  std::vector<vertex_id> terminal_nodes{};  ///< of a format that has them

  /// How long each lasts, in the file's words, such as "weibull(2, 10)"; only if `read_options::lifetimes`
  /// asks.
  std::vector<std::string> link_lifetimes{};
  std::vector<std::string> node_lifetimes{};
  std::vector<named_risk> risks{};   ///< only if `read_options` names a table or an attribute for them
  bool risks_are_exclusive = false;  ///< at most one of them strikes
  /// What the reader doubted or left out, for the user's eyes. A clean file has none.
  std::vector<std::string> notices{};
  detail::network_internals internal{};
  /// Only if `read_options` names a table of them, or types of links that are valves.
  std::optional<std::vector<named_device>> devices{};
  /// The points at which each link bends, on its way from its first end to its second.
  std::vector<std::vector<position>> link_routes{};

  std::vector<std::optional<rational>> link_lengths{};  ///< only if `read_options::lengths` asks
  std::string length_unit{};                            ///< of those; empty if the file does not say
  /// These three only if `read_options::capacities` asks. They are in the `demand_unit`.
  std::vector<std::optional<rational>> link_capacities{};
  std::vector<std::optional<rational>> source_capacities{};
  std::vector<named_unit> units{};

  [[nodiscard]] bool has_link_probabilities() const { return !link_up.empty() || !internal.link_up.empty(); }

  /// A graph's vertices get their numbers as ids.
  [[nodiscard]] static network from_graph(const graph<>& g) {
    network result;
    for (vertex_id v = 0; v < g.vertex_count(); ++v) result.topology.add_vertex(std::to_string(v));
    for (const edge& e : g.edges()) {
      if (const edge_id id = result.topology.add_edge_by_id(e.u, e.v); g.is_one_way(id))
        result.topology.make_one_way(id);
    }
    return result;
  }

  operator const graph<>&() const { return topology; }  // NOLINT(google-explicit-constructor)

  /// The node's label, or its id if it has none.
  [[nodiscard]] const std::string& node_name(vertex_id v) const {
    const std::string& label = detail::entry_or_empty(labels, v);
    return label.empty() ? topology.label(v) : label;
  }

  /// The node with this id or, failing that, the only one with this label. Otherwise throws `input_error`,
  /// which lists the candidates.
  [[nodiscard]] vertex_id node(const std::string& id_or_label) const {
    if (const std::optional<vertex_id> v = topology.find_vertex(id_or_label)) return *v;
    std::vector<vertex_id> found;
    for (vertex_id v = 0; v < labels.size(); ++v) {
      if (labels[v] == id_or_label && !id_or_label.empty()) found.push_back(v);
    }
    if (found.size() == 1) return found[0];
    if (!found.empty()) {
      detail::reject(found.size(), " nodes have the label ", detail::quote(id_or_label),
                     "; name one by its id: ", describe(found));
    }
    found = detail::near_matches(id_or_label, topology.vertex_count(), [this](vertex_id v) {
      return std::array<std::string_view, 2>{topology.label(v), node_name(v)};
    });
    detail::reject("no node has the id or label ", detail::quote(id_or_label),
                   found.empty() ? "" : "; the nearest are ", describe(found));
  }

  /// All that the measures need, in your number type. Throws `input_error` if a link has no probability.
  template <field T = double>
  [[nodiscard]] network_model<T> model(const common_chances<T>& common = {}) const {
    const std::size_t n = topology.vertex_count();
    const std::size_t m = topology.edge_count();
    if (!common.links && !has_link_probabilities() && m > 0) detail::reject(detail::no_link_probabilities);
    network_model<T> whole{topology, common.links ? std::vector(m, *common.links) : link_probabilities<T>()};
    if (common.nodes || !node_up.empty())
      whole.nodes = common.nodes ? std::vector(n, *common.nodes) : node_probabilities<T>();
    whole.risks = shared_risks<T>();
    whole.risks_are_exclusive = risks_are_exclusive;
    if (risks_are_exclusive) {
      rational left = 1;
      for (const named_risk& risk : risks) left -= risk.chance.down;
      whole.chance_of_no_risk = detail::from_rational<T>(std::max(left, rational(0)));
    }
    whole.rates = stated_rates<T>();
    if (common.links) whole.rates.links.clear();
    if (common.nodes) whole.rates.nodes.clear();
    whole.sources = source_nodes;
    whole.sources_are_declared = sources_are_declared;
    whole.one_way_with_sources = internal.marked_one_way;
    if (!terminal_nodes.empty()) whole.terminals = terminals(terminal_nodes);
    whole.demands = detail::numbers_of<T>(demands, n);
    whole.customers = detail::numbers_of<T>(customers, n);
    constexpr int momentary_minutes = 5;  // as in IEEE 1366
    whole.momentary_time =
        detail::from_rational<T>(momentary_minutes * detail::time_ratio("minute", time_unit).value_or(0));
    if (devices) add_devices(*devices, whole);
    add_limits(whole);
    return whole;
  }

  /// Throws `input_error`, which names the link, if one has no probability.
  template <field T = double>
  [[nodiscard]] std::vector<probability<T>> link_probabilities() const {
    std::vector<probability<T>> result;
    result.reserve(topology.edge_count());
    while (result.size() < topology.edge_count()) {
      const std::size_t id = result.size();
      if (id > 0 && link_up.empty() && internal.link_up.are_stored_alike(id - 1, id)) {
        result.push_back(result.back());
        continue;
      }
      const std::optional<rational>& listed = detail::entry_or_empty(link_up, id);
      const std::optional<probability<T>> given = listed ? detail::chance_of_working<T>(*listed)
                                                  : link_up.empty()
                                                      ? detail::chance_at<T>(internal.link_up, id)
                                                      : std::nullopt;
      if (!given) detail::reject(detail::describe_link(*this, id), " has no probability");
      result.push_back(*given);
    }
    return result;
  }

  /// A node without a probability never fails.
  template <field T = double>
  [[nodiscard]] std::vector<probability<T>> node_probabilities() const {
    std::vector<probability<T>> result(topology.vertex_count());
    for (vertex_id v = 0; v < result.size(); ++v) {
      if (const std::optional<rational>& given = detail::entry_or_empty(node_up, v))
        result[v] = detail::chance_of_working<T>(*given);
    }
    return result;
  }

  /// For `with_risks` or `with_exclusive_risks`.
  template <field T = double>
  [[nodiscard]] std::vector<shared_risk<T>> shared_risks() const {
    std::vector<shared_risk<T>> result;
    result.reserve(risks.size());
    for (const named_risk& risk : risks)
      result.push_back({probability_cast<T>(risk.chance), risk.links, risk.nodes});
    return result;
  }

  /// By vertex id, with 0 where the file gives none. Empty if it gives none at all, which stands for 1 each.
  template <field T = double>
  [[nodiscard]] std::vector<T> node_demands() const {
    return loads<T>(demands, "demand");
  }

  /// Likewise.
  template <field T = double>
  [[nodiscard]] std::vector<T> node_customers() const {
    return loads<T>(customers, "count of customers");
  }

  /// For each `time_unit`. Throws `input_error`, which names it, if something can be down and has no rate.
  template <field T = double>
  [[nodiscard]] failure_rates<T> rates() const {
    const std::vector<probability<double>> links = link_probabilities();
    for (edge_id id = 0; id < links.size(); ++id) {
      if (links[id].down > 0 && links[id].up > 0 && !detail::entry_or_empty(link_failure_rate, id))
        detail::reject(detail::describe_link(*this, id), " can be down, but has no failure rate");
    }
    for (vertex_id v = 0; v < node_up.size(); ++v) {
      if (node_up[v].value_or(1) != 1 && node_up[v] != 0 && !detail::entry_or_empty(node_failure_rate, v))
        detail::reject("node ", detail::quote(node_name(v)), " can be down, but has no failure rate");
    }
    for (const named_risk& risk : risks) {
      if (risk.chance.up != 0 && risk.chance.down != 0 && !risk.failure_rate)
        detail::reject("the risk ", detail::quote(risk.name), " can strike, but has no failure rate");
    }
    failure_rates<T> all = stated_rates<T>();
    all.links.resize(links.size(), T(0));
    return all;
  }

 private:
  template <field T>
  void add_devices(const std::vector<named_device>& all, network_model<T>& whole) const {
    std::vector<device<T>>& own = whole.devices.emplace();
    for (const named_device& one : all)
      own.push_back({one.link, one.node, detail::from_rational<T>(one.switching_time), one.is_tie});
    for (const edge_id id : internal.valve_links) whole.links[id] = {};
  }

  template <field T>
  void add_limits(network_model<T>& whole) const {
    const auto limits = [](const std::vector<std::optional<rational>>& given) {
      std::vector<std::optional<T>> all;
      all.reserve(given.size());
      for (const std::optional<rational>& one : given)
        all.push_back(one ? std::optional(detail::from_rational<T>(*one)) : std::nullopt);
      return all;
    };
    for (edge_id id = 0; !link_lengths.empty() && id < topology.edge_count(); ++id) {
      if (!detail::entry_or_empty(link_lengths, id))
        detail::reject(detail::describe_link(*this, id), " has no length");
    }
    whole.link_lengths = detail::numbers_of<T>(link_lengths, topology.edge_count());
    whole.link_capacities = limits(link_capacities);
    whole.source_capacities = limits(source_capacities);
    for (const named_unit& unit : units)
      whole.units.push_back(
          {unit.node, detail::from_rational<T>(unit.capacity), probability_cast<T>(unit.chance)});
    whole.has_unread_capacities = internal.has_unread_capacities;
  }

  template <field T>
  [[nodiscard]] failure_rates<T> stated_rates() const {
    failure_rates<T> all{detail::numbers_of<T>(link_failure_rate, topology.edge_count()),
                         detail::numbers_of<T>(node_failure_rate, topology.vertex_count())};
    for (const named_risk& risk : risks)
      all.risks.push_back(detail::from_rational<T>(risk.failure_rate.value_or(0)));
    return all;
  }

  template <field T>
  [[nodiscard]] std::vector<T> loads(const std::vector<std::optional<rational>>& given,
                                     const char* kind) const {
    for (vertex_id v = 0; v < given.size(); ++v) {
      if (const std::optional<rational>& load = given[v]; load && load->sign() < 0)
        detail::reject("node ", detail::quote(node_name(v)), " has a negative ", kind, ", ",
                       detail::from_rational<double>(*load), "; a node that supplies others is a source");
    }
    return detail::numbers_of<T>(given, topology.vertex_count());
  }

  [[nodiscard]] std::string describe(const std::vector<vertex_id>& nodes) const {
    constexpr std::size_t most = 8;
    std::string text;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (i > 0) text += ", ";
      if (i == most) return text + "...";
      const std::string& id = topology.label(nodes[i]);
      text += detail::quote(node_name(nodes[i]));
      if (node_name(nodes[i]) != id) text += " (id " + detail::quote(id) + ")";
    }
    return text;
  }
};

inline std::string detail::describe_link(const network& net, std::size_t id) {
  const edge& e = net.topology.edges()[id];
  return concat("link ", id + 1, ", from ", quote(net.node_name(e.u)), " to ", quote(net.node_name(e.v)),
                ",");
}

}  // namespace netrel
