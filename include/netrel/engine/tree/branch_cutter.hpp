#pragma once

#include <utility>

#include <netrel/engine/tree/branches.hpp>

namespace netrel::detail {

/// A link that a shared risk takes down stays in the kernel. So do the chains of a network with one-way
/// links, whose tables do not tell what becomes of a link's ends.
template <on_demand = void>
class branch_cutter {
 public:
  branch_cutter(const supply_problem& whole, branches& cut)
      : whole_(whole), cut_(cut), left_(whole.node.size()), is_cut_(whole.link.size()) {
    for (edge_id id = 0; id < whole.link.size(); ++id) {
      for (const vertex_id end : {ends(id).u, ends(id).v}) {
        left_[end].add(id);
        left_[end].stays = left_[end].stays || !whole.causes_of(id).empty();
      }
    }
    cut.vertex_count = left_.size();
    for (vertex_id v = 0; v < left_.size(); ++v) {
      if (whole.is_root(v)) cut.roots.push_back(v);
    }
  }

  supply_problem run() && {
    for (vertex_id v = 0; v < left_.size(); ++v) cut_twigs_from(v);
    if (!whole_.structure.has_one_way_edges()) {
      for (edge_id id = 0; id < is_cut_.size(); ++id) {
        for (const vertex_id end : {ends(id).u, ends(id).v}) cut_chain_from(end, id);
      }
    }
    return kernel();
  }

 private:
  /// With one link left, their exclusive or is that link. With two, it turns either into the other.
  struct links_left {
    std::uint32_t count = 0;
    edge_id mixed = 0;
    bool stays = false;

    void add(edge_id id) {
      ++count;
      mixed ^= id;
    }
    void remove(edge_id id) {
      --count;
      mixed ^= id;
    }
  };

  [[nodiscard]] edge ends(edge_id id) const { return whole_.structure.edges()[id]; }
  [[nodiscard]] vertex_id across(edge_id id, vertex_id from) const { return ends(id).u ^ ends(id).v ^ from; }
  [[nodiscard]] bool is_member(vertex_id v) const {
    return left_[v].count == 2 && !left_[v].stays && !whole_.is_root(v);
  }

  void cut_twigs_from(vertex_id v) {
    while (left_[v].count == 1 && !whole_.is_root(v) && whole_.causes_of(left_[v].mixed).empty()) {
      const edge_id id = left_[v].mixed;
      const vertex_id parent = across(id, v);
      cut_.twigs.push_back({v, parent, whole_.link[id], whole_.node[v]});
      is_cut_[id] = true;
      left_[v].remove(id);
      left_[parent].remove(id);
      v = parent;
    }
  }

  /// A chain that returns to its start keeps its last member, so that the kernel has no loop.
  void cut_chain_from(vertex_id start, edge_id id) {
    if (is_cut_[id] || is_member(start)) return;
    const auto first = static_cast<std::uint32_t>(cut_.members.size());
    vertex_id last = start;
    for (; is_member(across(id, last)); id ^= left_[last].mixed) {
      const vertex_id v = across(id, last);
      const vertex_id next = across(id ^ left_[v].mixed, v);
      left_[v].stays = next == start || (whole_.is_root(next) && whole_.is_root(start));
      if (left_[v].stays) break;
      is_cut_[id] = true;
      left_[v].count = 0;
      cut_.members.push_back({v, std::exchange(last, v), whole_.link[id], whole_.node[v]});
    }
    if (last == start) return;
    is_cut_[id] = true;
    cut_.chains.push_back({first, static_cast<std::uint32_t>(cut_.members.size()) - first, whole_.link[id]});
    chain_ends_.push_back({start, across(id, last)});
  }

  [[nodiscard]] bool can_fail(const chain& c) const {
    bool any = c.last_link != none;
    for (const branch_vertex& m : cut_.members_of(c)) any = any || m.link != none || m.node != none;
    return any;
  }

  element_id borrow(element_id e) {
    if (e == none) return none;
    cut_.elements.push_back(e);
    return static_cast<element_id>(cut_.chains.size() + cut_.elements.size() - 1);
  }

  supply_problem kernel() {
    supply_problem kernel;
    kernel.chains = cut_.chains.size();
    buffer<vertex_id> renamed(left_.size());
    for (vertex_id v = 0; v < left_.size(); ++v) {
      if (left_[v].count == 0 && v < whole_.first_risk) continue;
      renamed[v] = kernel.add_vertex(whole_.terminal[v], borrow(whole_.node[v]));
      cut_.vertices.push_back(v);
      if (v == whole_.first_risk) kernel.first_risk = renamed[v];
    }
    for (element_id i = 0; i < kernel.chains; ++i)
      kernel.add_edge(renamed[chain_ends_[i].u], renamed[chain_ends_[i].v],
                      can_fail(cut_.chains[i]) ? i : none);
    if (!whole_.causes.empty()) kernel.causes.resize(kernel.chains);
    for (edge_id id = 0; id < is_cut_.size(); ++id) {
      if (is_cut_[id]) continue;
      kernel.add_edge(renamed[ends(id).u], renamed[ends(id).v], borrow(whole_.link[id]));
      if (whole_.structure.is_one_way(id))
        kernel.structure.make_one_way(static_cast<edge_id>(kernel.link.size() - 1));
      if (whole_.causes.empty()) continue;
      for (vertex_id& cause : kernel.causes.push_back(whole_.causes[id])) cause = renamed[cause];
    }
    return kernel;
  }

  const supply_problem& whole_;
  branches& cut_;
  buffer<links_left> left_;
  buffer<bool> is_cut_;
  buffer<edge> chain_ends_;
};

template <on_demand>
supply_problem cut_branches(const supply_problem& whole, branches& cut) {
  return branch_cutter<>(whole, cut).run();
}

}  // namespace netrel::detail
