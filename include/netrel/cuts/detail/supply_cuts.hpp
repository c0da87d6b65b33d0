#pragma once

#include <vector>

#include <netrel/cuts/detail/side_search.hpp>
#include <netrel/model/detail/posing.hpp>

namespace netrel::detail {

/// Lists the minimal sets of links and nodes that cut one vertex off from all sources. It searches against
/// the flow, in a network that runs from the vertex to a root behind the sources.
class supply_cuts {
 public:
  /// `rate` is by element: 0 for what is gone, and infinite for what cannot be cut.
  supply_cuts(const question_shape& asked, const std::vector<double>& rate, const supervisor& guard)
      : link_count_(asked.g.edge_count()),
        reversed_(reversed(asked)),
        search_(reversed_, rates_of(asked, rate), guard, static_cast<vertex_id>(asked.g.vertex_count())) {}

  /// From now on, only cuts after which this vertex is served, or is itself cut.
  void spare(vertex_id v) { search_.put_outside(search_.exit(v)); }

  /// As `side_search::list`. With `stays_up`, the vertex itself is in no cut.
  bool list(vertex_id v, bool stays_up, double most_rate, side_search::cut_sink visit, double& work) {
    const auto renumbered = [&](std::vector<std::uint32_t> elements) {
      for (std::uint32_t& e : elements)
        e -= e < link_count_ ? 0 : static_cast<std::uint32_t>(reversed_.link.size() - link_count_);
      visit(std::move(elements));
    };
    return search_.list(stays_up ? search_.exit(v) : v, most_rate, renumbered, work);
  }

 private:
  static problem reversed(const question_shape& asked) {
    problem p;
    for (vertex_id v = 0; v < asked.g.vertex_count(); ++v) p.add_vertex(false, 0);
    const vertex_id root = p.add_vertex(false, none);
    const auto add = [&](vertex_id from, vertex_id to, bool is_one_way) {
      p.add_edge(from, to, 0);
      if (is_one_way) p.structure.make_one_way(static_cast<edge_id>(p.link.size() - 1));
    };
    for (edge_id id = 0; id < asked.g.edge_count(); ++id)
      add(asked.g.edges()[id].v, asked.g.edges()[id].u, asked.g.is_one_way(id));
    for (vertex_id v = 0; v < root; ++v) {
      if (asked.source[v]) add(v, root, true);
    }
    return p;
  }

  [[nodiscard]] std::vector<double> rates_of(const question_shape& asked, std::vector<double> rate) const {
    rate.resize(asked.risk_element(0));
    rate.insert(rate.begin() + static_cast<std::ptrdiff_t>(link_count_), reversed_.link.size() - link_count_,
                HUGE_VAL);
    rate.push_back(HUGE_VAL);
    return rate;
  }

  std::size_t link_count_;
  problem reversed_;
  side_search search_;
};

}  // namespace netrel::detail
