#pragma once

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

  /// With `of_survivors`, only the vertices that are not in a cut are needed. Unless the question
  /// `has_sources`, the first of those is the source.
  void run(bool of_survivors, bool has_sources) {
    of_survivors_ = of_survivors;
    first_serves_ = of_survivors && !has_sources;
    if (!works_without({})) return visit_({});
    for (vertex_id v = 0; !of_survivors && v < asked_.needed.size(); ++v) {
      if (asked_.needed[v]) rate_[asked_.node_element(v)] = HUGE_VAL;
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

template <on_demand>
void list_element_cuts(const graph<>& g, cut_members members, const sources* supply, const terminals& chosen,
                       const cut_visitor& visit, const edge_set_options& settings) {
  question_shape asked{g, source_flags(g, supply != nullptr ? *supply : first_of(g, chosen)),
                       terminal_flags(g, chosen)};
  const bool of_survivors = members != cut_members::links && chosen.in(g).size() == g.vertex_count();
  element_cut_lister<>(std::move(asked), members, visit, settings).run(of_survivors, supply != nullptr);
}

}  // namespace netrel::detail
