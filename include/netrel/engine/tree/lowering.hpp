#pragma once

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>
#include <vector>

#include <netrel/core/detail/function_ref.hpp>
#include <netrel/core/detail/sort_by_keys.hpp>
#include <netrel/engine/tree/supply_problem.hpp>
#include <netrel/graph/detail/adjacency.hpp>
#include <netrel/model/detail/posing.hpp>

// From a question to what the engines take. Vertices and elements keep their numbers; what is added comes
// after.

namespace netrel::detail {

/// For each link and node, the risks that hold it.
inline std::vector<std::vector<std::uint32_t>> risks_by_member(const question_shape& asked) {
  std::vector<std::vector<std::uint32_t>> holders(asked.risk_element(0));
  for (std::uint32_t r = 0; r < asked.risks.size(); ++r) {
    for (const element_id e : asked.risks[r]) holders[e].push_back(r);
  }
  return holders;
}

/// Drops the directions that change nobody's chance of being served. No search from the sources enters one,
/// and none needs both of two opposite arcs, so those that `fail_alike` may as well fail together. What is
/// dropped becomes a loop. A measure of each link cannot use this.
template <on_demand = void>
void drop_directions(question_shape& asked, function_ref<bool(element_id, element_id)> fail_alike) {
  const graph<>& g = asked.g;
  if (!g.has_one_way_edges()) return;
  const std::vector<std::vector<std::uint32_t>> holders = risks_by_member(asked);
  std::multimap<std::pair<vertex_id, vertex_id>, edge_id> unpaired;
  buffer<bool> is_dropped(g.edge_count());
  buffer<bool> stays_one_way(g.edge_count());
  for (edge_id id = 0; id < g.edge_count(); ++id) {
    const auto [u, v] = g.edges()[id];
    if (!g.is_one_way(id)) continue;
    is_dropped[id] = u == v || asked.source[v];
    if (is_dropped[id] || asked.source[u]) continue;
    const auto twin = unpaired.find({v, u});
    if (twin != unpaired.end() && holders[id] == holders[twin->second] && fail_alike(id, twin->second)) {
      is_dropped[id] = true;
      stays_one_way[twin->second] = false;
      unpaired.erase(twin);
    } else {
      stays_one_way[id] = true;
      unpaired.emplace(std::pair(u, v), id);
    }
  }
  graph<> simpler(g.vertex_count());
  for (edge_id id = 0; id < g.edge_count(); ++id) {
    simpler.add_edge(g.edges()[id].u, is_dropped[id] ? g.edges()[id].u : g.edges()[id].v);
    if (stays_one_way[id]) simpler.make_one_way(id);
  }
  asked.g = std::move(simpler);
}

/// For a measure that does not tell two links apart. `frequencies` is empty, or has one for each element.
template <ring T>
void drop_idle_directions(posed_question<T>& asked, const std::vector<T>& frequencies = {}) {
  drop_directions<>(asked, [&]([[maybe_unused]] element_id a, [[maybe_unused]] element_id b) {
    if constexpr (ordered<T>) {
      return asked.given[a].up == asked.given[b].up && asked.given[a].down == asked.given[b].down &&
             (frequencies.empty() || frequencies[a] == frequencies[b]);
    } else {
      return false;
    }
  });
}

/// For a plain question: terminals that must be served, as terminals that must be connected. One source is
/// one more terminal. Several are tied to a new vertex, or merged into it if they cannot fail.
inline problem as_terminals(const question_shape& asked) {
  const bool has_root = std::count(asked.source.begin(), asked.source.end(), true) > 1;
  const auto root = static_cast<vertex_id>(asked.g.vertex_count());
  const auto is_merged = [&](vertex_id v) {
    return has_root && asked.source[v] && !asked.can_fail[asked.node_element(v)];
  };
  problem p;
  for (vertex_id v = 0; v < root; ++v) {
    const element_id e = asked.node_element(v);
    p.add_vertex(has_root ? asked.needed[v] && !is_merged(v) : asked.needed[v] || asked.source[v],
                 asked.can_fail[e] ? e : none);
  }
  if (has_root) p.add_vertex(true, none);
  for (const auto [u, v] : asked.g.edges())
    p.add_edge(is_merged(u) ? root : u, is_merged(v) ? root : v, static_cast<element_id>(p.link.size()));
  for (vertex_id v = 0; has_root && v < root; ++v) {
    if (asked.source[v] && !is_merged(v)) p.add_edge(v, root, asked.perfect_element());
  }
  return p;
}

/// Makes the problem for the joins. A risk on a node becomes one on all that leads to it.
template <on_demand = void>
class question_lowering {
 public:
  explicit question_lowering(const question_shape& asked)
      : asked_(asked),
        has_causes_(asked.risks.size() > asked.exclusive_risks),
        holders_(has_causes_ ? risks_by_member(asked) : decltype(holders_)()),
        matters_(vertices_that_matter(asked)) {}

  supply_problem run() && {
    const graph<>& g = asked_.g;
    for (vertex_id v = 0; v < g.vertex_count(); ++v) {
      const bool is_needed = !asked_.needed.empty() && asked_.needed[v];
      add_vertex(false, is_needed ? none : element_or_none(asked_.node_element(v)), is_needed);
      entrance_.push_back(v);
    }
    const buffer<bool> is_dead_end = has_causes_ && asked_.needed.empty() ? dead_ends() : buffer<bool>();
    if (g.has_one_way_edges()) split_nodes();
    for (vertex_id v = 0; v < g.vertex_count(); ++v) {
      if (asked_.source[v]) tie_to_root(v);
    }
    for (edge_id id = 0; id < g.edge_count(); ++id) {
      const auto [u, v] = g.edges()[id];
      const bool is_idle = u == v || (whole_.is_root(v) && (g.is_one_way(id) || whole_.is_root(u)));
      if (is_idle || !matters_[u] || !matters_[v]) continue;
      // A dead end is lost with its neighbour anyway, and without that one's risks it needs no table.
      const auto at_risk = [&](vertex_id end, vertex_id other) {
        return asked_.node_element(!is_dead_end.empty() && is_dead_end[other] ? other : end);
      };
      add_link({u, entrance_[v]}, element_or_none(id), g.is_one_way(id),
               causes_of({id, at_risk(u, v), at_risk(v, u)}));
    }
    add_risks();
    return std::move(whole_);
  }

 private:
  /// A link's table doubles with each cause, so one with more becomes a chain of links.
  static constexpr std::size_t most_causes = 4;

  static buffer<bool> vertices_that_matter(const question_shape& asked) {
    buffer<bool> matters = reached_from(adjacency(asked.g, heading::forward), asked.source);
    if (asked.needed.empty()) return matters;
    const buffer<bool> is_useful = reached_from(adjacency(asked.g, heading::backward), asked.needed);
    for (vertex_id v = 0; v < matters.size(); ++v) matters[v] = matters[v] && is_useful[v];
    return matters;
  }

  [[nodiscard]] element_id element_or_none(element_id e) const { return asked_.can_fail[e] ? e : none; }

  vertex_id add_vertex(bool is_source, element_id element, bool is_needed = false) {
    if (!asked_.needed.empty()) whole_.needed.push_back(is_needed);
    return whole_.add_vertex(is_source, element);
  }

  [[nodiscard]] std::vector<std::uint32_t> causes_of(std::initializer_list<element_id> members) const {
    std::vector<std::uint32_t> causes;
    for (const element_id e : members) {
      if (has_causes_) causes.insert(causes.end(), holders_[e].begin(), holders_[e].end());
    }
    std::erase_if(causes, [this](std::uint32_t r) {
      return r < asked_.exclusive_risks || !asked_.can_fail[asked_.risk_element(r)];
    });
    sort_and_drop_repeats(causes);
    return causes;
  }

  /// With devices, most nodes are such.
  [[nodiscard]] buffer<bool> dead_ends() const {
    const adjacency arcs(two_way(asked_.g));
    buffer<bool> is_dead_end;
    for (vertex_id v = 0; v < arcs.vertex_count(); ++v)
      is_dead_end.push_back(arcs[v].size() == 1 && !asked_.source[v]);
    return is_dead_end;
  }

  /// Among one-way links, a node that fails is a link from its entrance to itself, and needs no state for
  /// being down.
  void split_nodes() {
    buffer<bool> stays_whole(entrance_.size());
    for (edge_id id = 0; id < asked_.g.edge_count(); ++id) {
      const auto [u, v] = asked_.g.edges()[id];
      if (u != v && !asked_.g.is_one_way(id) && matters_[u] && matters_[v])
        stays_whole[u] = stays_whole[v] = true;
    }
    for (vertex_id v = 0; v < entrance_.size(); ++v) {
      if (stays_whole[v] || whole_.node[v] == none || !matters_[v]) continue;
      entrance_[v] = add_vertex(false, none);
      add_link({entrance_[v], v}, std::exchange(whole_.node[v], none), true, {});
    }
  }

  void tie_to_root(vertex_id v) {
    const std::vector<std::uint32_t> causes = causes_of({asked_.node_element(v)});
    whole_.terminal[v] = whole_.node[v] == none && entrance_[v] == v && causes.empty();
    if (!whole_.terminal[v] && matters_[v])
      add_link({add_vertex(true, none), entrance_[v]}, none, asked_.g.has_one_way_edges(), causes);
  }

  void add_link(edge ends, element_id element, bool is_one_way, std::vector<std::uint32_t> causes) {
    for (bool is_last = false; !is_last; element = none) {
      is_last = causes.size() <= most_causes;
      const vertex_id to = is_last ? ends.v : add_vertex(false, none);
      whole_.add_edge(std::exchange(ends.u, to), to, element);
      if (is_one_way) whole_.structure.make_one_way(static_cast<edge_id>(whole_.link.size() - 1));
      if (has_causes_) whole_.causes.push_back({});
      for (; !causes.empty() && whole_.causes.back().size() < most_causes; causes.pop_back())
        whole_.causes.back().push_back(causes.back());
    }
  }

  void add_risks() {
    const std::size_t first = asked_.exclusive_risks;
    if (first > 0) whole_.scenarios.first = asked_.risk_element(0);
    for (std::size_t r = 0; r < first; ++r) whole_.scenarios.struck.push_back(asked_.risks[r]);
    if (!has_causes_) return;
    whole_.first_risk = static_cast<vertex_id>(whole_.node.size());
    for (std::size_t r = first; r < asked_.risks.size(); ++r) add_vertex(false, asked_.risk_element(r));
    for (buffer<vertex_id>& causes : whole_.causes) {
      for (vertex_id& cause : causes) cause += whole_.first_risk - static_cast<vertex_id>(first);
    }
  }

  const question_shape& asked_;
  bool has_causes_;
  std::vector<std::vector<std::uint32_t>> holders_;
  buffer<bool> matters_;
  buffer<vertex_id> entrance_;
  supply_problem whole_;
};

/// The needed nodes' own failures are left to the caller, and so is a needed node that no source reaches.
template <on_demand = void>
supply_problem as_supply(const question_shape& asked) {
  return question_lowering<>(asked).run();
}
NETREL_DETAIL_PRECOMPILED(as_supply<>);
NETREL_DETAIL_PRECOMPILED(drop_directions<>);

}  // namespace netrel::detail
