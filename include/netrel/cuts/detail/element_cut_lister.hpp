#pragma once

#include <netrel/cuts/detail/needed_blocks.hpp>
#include <netrel/cuts/detail/supply_cuts.hpp>
#include <netrel/cuts/element_cuts.hpp>
#include <netrel/model/detail/served_vertices.hpp>

namespace netrel::detail {

/// A cut is found from the first terminal that it cuts off, and kept if it is minimal for all of them.
template <on_demand = void>
class element_cut_lister {
 public:
  element_cut_lister(question_shape asked, cut_members members, const cut_visitor& visit,
                     const edge_set_options& settings)
      : asked_(std::move(asked)),
        served_(asked_),
        visit_(visit),
        max_size_(settings.max_size),
        guard_(settings.limits),
        rate_(asked_.g.edge_count(), members == cut_members::nodes ? HUGE_VAL : 1) {
    rate_.resize(asked_.risk_element(0), members == cut_members::links ? HUGE_VAL : 1);
  }

  /// The network must work. With `of_survivors`, only the vertices that are not in a cut are needed, and if
  /// none is a source, the first of those is. No vertex that `stays_up` is in a cut.
  void run(bool of_survivors, const buffer<bool>& stays_up) {
    of_survivors_ = of_survivors;
    first_serves_ = std::count(asked_.source.begin(), asked_.source.end(), true) == 0;
    for (vertex_id v = 0; v < stays_up.size(); ++v) {
      if (stays_up[v]) rate_[asked_.node_element(v)] = HUGE_VAL;
    }
    if (!first_serves_) return list_from(0);
    for (vertex_id first = 0; first <= std::min(max_size_, asked_.needed.size() - 1); ++first) {
      rate_[asked_.node_element(first)] = HUGE_VAL;
      list_from(first);
      rate_[asked_.node_element(first)] = 0;
    }
  }

 private:
  /// The vertices before `first` are in every cut.
  void list_from(vertex_id first) {
    if (first_serves_) let_serve(first);
    supply_cuts search(asked_, rate_, guard_);
    const auto offer = [&](std::vector<std::uint32_t> elements) {
      for (vertex_id v = 0; v < first; ++v) elements.push_back(asked_.node_element(v));
      std::sort(elements.begin(), elements.end());
      if (is_minimal(elements)) visit_(by_kind(elements));
    };
    for (vertex_id v = first; v < asked_.needed.size(); ++v) {
      if (!asked_.needed[v]) continue;
      double work = HUGE_VAL;
      search.list(v, true, static_cast<double>(max_size_ - first) + 0.5, offer, work);
      search.spare(v);
    }
  }

  void let_serve(vertex_id v) {
    asked_.source.assign(asked_.source.size(), false);
    asked_.source[v] = true;
  }

  bool works_without(const std::vector<std::uint32_t>& elements, std::uint32_t spared = none) {
    buffer<bool> is_down(asked_.element_count());
    for (const std::uint32_t e : elements) is_down[e] = e != spared;
    if (!of_survivors_) return serves_all(asked_, served_.without(is_down));
    vertex_id first = 0;
    while (first_serves_ && is_down[asked_.node_element(first)]) ++first;
    if (first_serves_) let_serve(first);
    const buffer<bool>& is_served = served_.without(is_down);
    for (vertex_id v = 0; v < is_served.size(); ++v) {
      if (!is_served[v] && !is_down[asked_.node_element(v)]) return false;
    }
    return true;
  }

  bool is_minimal(const std::vector<std::uint32_t>& elements) {
    return std::all_of(elements.begin(), elements.end(),
                       [&](std::uint32_t e) { return works_without(elements, e); });
  }

  [[nodiscard]] element_cut by_kind(const std::vector<std::uint32_t>& elements) const {
    element_cut cut;
    const std::uint32_t first_node = asked_.node_element(0);
    for (const std::uint32_t e : elements)
      e < first_node ? cut.links.push_back(e) : cut.nodes.push_back(e - first_node);
    return cut;
  }

  question_shape asked_;
  served_vertices served_;
  const cut_visitor& visit_;
  std::size_t max_size_;
  supervisor guard_;
  std::vector<double> rate_;
  bool of_survivors_ = false;
  bool first_serves_ = false;
};

/// Lists the cuts block by block. With sources, a root behind them is the top of all. A vertex that carries
/// needed ones is a cut by itself, and so is in no other.
template <on_demand = void>
class blockwise_cut_lister {
 public:
  blockwise_cut_lister(const question_shape& whole, cut_members members, const cut_visitor& visit,
                       const edge_set_options& settings)
      : whole_(whole),
        members_(members),
        visit_(visit),
        settings_{settings.max_size, supervisor(settings.limits).remaining()},
        of_survivors_(members != cut_members::links &&
                      std::count(whole.needed.begin(), whole.needed.end(), false) == 0) {}

  void from_sources() {
    graph<> rooted = whole_.g;
    const vertex_id root = rooted.add_vertex();
    for (vertex_id v = 0; v < root; ++v) {
      if (whole_.source[v]) rooted.add_edge(root, v);
    }
    buffer<bool> needed = whole_.needed;
    needed.push_back(false);
    for_each_needed_block(rooted, root, needed, [this](needed_block block) { list_in(std::move(block)); });
  }

  /// Among survivors any vertex may go, so the root must be one that is a cut by itself.
  void between_terminals() {
    auto root = static_cast<vertex_id>(std::find(whole_.source.begin(), whole_.source.end(), true) -
                                       whole_.source.begin());
    if (of_survivors_) {
      std::vector<vertex_id> tops;
      for_each_block(adjacency(whole_.g), root,
                     [&](vertex_id top, std::span<const edge_id>) { tops.push_back(top); });
      if (tops.size() < 2)
        return element_cut_lister<>({whole_.g, buffer<bool>(whole_.needed.size()), whole_.needed}, members_,
                                    visit_, settings_)
            .run(true, {});
      offer_alone(root = tops[0]);
    }
    for_each_needed_block(whole_.g, root, whole_.needed,
                          [this](needed_block block) { list_in(std::move(block)); });
  }

 private:
  void offer_alone(vertex_id v) const {
    if (members_ != cut_members::links && settings_.max_size > 0 && (of_survivors_ || !whole_.needed[v]))
      visit_({{}, {v}});
  }

  void list_in(needed_block block) const {
    const bool has_root = block.vertices.back() == whole_.g.vertex_count();  // it and its edges come last
    question_shape asked{graph<>(block.vertices.size() - (has_root ? 1 : 0)), {}};
    for (edge_id id = 0; id < block.edges.size() && block.edges[id] < whole_.g.edge_count(); ++id) {
      asked.g.add_edge(block.g.edges()[id].u, block.g.edges()[id].v);
      if (block.g.is_one_way(id)) asked.g.make_one_way(id);
    }
    buffer<bool> stays_up;
    for (vertex_id v = 0; v < asked.g.vertex_count(); ++v) {
      const vertex_id own = block.vertices[v];
      asked.source.push_back(has_root ? whole_.source[own] : v == block.top);
      asked.needed.push_back(whole_.needed[own] || block.carries[v]);
      stays_up.push_back(v == block.top || block.carries[v] || (!of_survivors_ && whole_.needed[own]));
      if (block.carries[v]) offer_alone(own);
    }
    const cut_visitor renumbered = [&](element_cut cut) {
      for (edge_id& id : cut.links) id = block.edges[id];
      for (vertex_id& v : cut.nodes) v = block.vertices[v];
      visit_(cut);
    };
    element_cut_lister<>(std::move(asked), members_, renumbered, settings_).run(of_survivors_, stays_up);
  }

  const question_shape& whole_;
  cut_members members_;
  const cut_visitor& visit_;
  edge_set_options settings_;
  bool of_survivors_;
};

template <on_demand>
void list_element_cuts(const graph<>& g, cut_members members, const sources* supply, const terminals& chosen,
                       const cut_visitor& visit, const edge_set_options& settings) {
  const question_shape asked{g, source_flags(g, supply != nullptr ? *supply : first_of(g, chosen)),
                             terminal_flags(g, chosen)};
  if (!serves_all(asked, served_vertices(asked).without(buffer<bool>(asked.element_count()))))
    return visit({});
  blockwise_cut_lister<> lister(asked, members, visit, settings);
  supply != nullptr ? lister.from_sources() : lister.between_terminals();
}

}  // namespace netrel::detail
