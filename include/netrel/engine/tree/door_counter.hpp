#pragma once

#include <netrel/engine/tree/join_model.hpp>

namespace netrel::detail {

/// Follows the making of a plan with one-way links. It counts how many of the links into and out of each
/// vertex are in a table, which tells whether the rest of the network has any.
class door_counter {
 public:
  explicit door_counter(const supply_problem& whole) : whole_(whole), in_all_(whole.node.size()) {
    for (edge_id id = 0; id < whole.link.size(); ++id) {
      for (const vertex_id v : {whole.structure.edges()[id].u, whole.structure.edges()[id].v})
        in_all_[v] += links_at(v, id);
    }
  }

  /// For the step that comes after all of `steps`.
  table_flow add(const join_step& step, const buffer<join_step>& steps) {
    table made{buffer<links>(step.scope.size()), step.link != none && whole_.structure.is_one_way(step.link)};
    for (const std::uint32_t child : {step.larger, step.smaller}) {
      if (child == none) continue;
      made.one_way += tables_[child].one_way;
      made.waiting += tables_[child].waiting;
      for (std::size_t i = 0, at = 0; i < steps[child].scope.size(); ++i) {
        while (at < step.scope.size() && step.scope[at] < steps[child].scope[i]) ++at;
        if (steps[child].scope[i] != step.leaving) made.inside[at] += tables_[child].inside[i];
      }
    }
    if (step.leaving < whole_.first_risk && (whole_.needed.empty() || whole_.needed[step.leaving]))
      ++made.waiting;
    table_flow flow{.one_way = made.one_way, .waiting = made.waiting};
    for (std::size_t i = 0; i < step.scope.size(); ++i) {
      if (step.link != none) made.inside[i] = links_at(step.scope[i], step.link);
      const bool starts = made.inside[i].in < in_all_[step.scope[i]].in && made.inside[i].out > 0;
      flow.starts += starts ? 1 : 0;
      flow.ends += made.inside[i].in > 0 ? 1 : 0;
      flow.both += starts && made.inside[i].in > 0 ? 1 : 0;
    }
    tables_.push_back(std::move(made));
    return flow;
  }

  /// Once the vertices have their slots.
  [[nodiscard]] doors doors_of(std::size_t step, const join_plan& plan) const {
    doors found;
    for (std::size_t i = 0; i < plan.steps[step].scope.size(); ++i) {
      const vertex_id v = plan.steps[step].scope[i];
      if (tables_[step].inside[i].in < in_all_[v].in) found.entrances |= only_slot(plan.slot[v]);
      if (tables_[step].inside[i].out < in_all_[v].out) found.exits |= only_slot(plan.slot[v]);
    }
    return found;
  }

 private:
  struct links {
    std::uint32_t in = 0;
    std::uint32_t out = 0;

    void operator+=(const links& more) {
      in += more.in;
      out += more.out;
    }
  };

  struct table {
    buffer<links> inside;  // for each vertex of the scope
    std::uint32_t one_way;
    std::uint32_t waiting = 0;
  };

  /// Nothing leads into the root, so a link to it is as good as one-way.
  [[nodiscard]] links links_at(vertex_id v, edge_id id) const {
    const auto [from, to] = whole_.structure.edges()[id];
    const bool leads_back = !whole_.structure.is_one_way(id) && !whole_.is_root(from);
    const bool leads_on = !whole_.is_root(to);
    if (v == from) return {leads_back ? 1U : 0U, leads_on ? 1U : 0U};
    return v == to ? links{leads_on ? 1U : 0U, leads_back ? 1U : 0U} : links{};
  }

  const supply_problem& whole_;
  buffer<links> in_all_;
  buffer<table> tables_;
};

}  // namespace netrel::detail
