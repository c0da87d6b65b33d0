#pragma once

#include <algorithm>
#include <cstdint>
#include <set>
#include <vector>

#include <netrel/model/detail/served_vertices.hpp>
#include <netrel/report/detail/explorer/facts.hpp>

namespace netrel::detail {

/// A cut of some nodes. With devices it has sections in place of links and nodes.
struct shared_cut : service_cut {
  std::vector<std::size_t> sections{};
  double demand_lost = 0;
};

struct node_cuts {
  std::vector<shared_cut> cuts;
  std::vector<std::vector<std::size_t>> of_node;  ///< the likeliest that are known, first
  buffer<bool> is_explained;                      ///< if not, its likeliest may be missing
};

/// A search for each of thousands of nodes would take minutes. But neighbours share their cuts, so each cut
/// that is found goes to every node that it cuts off, and a node that those explain needs no search of its
/// own.
template <on_demand = void>
class node_cut_pool {
 public:
  node_cut_pool(const network_model<>& model, const question& asked, const std::vector<double>& demands)
      : posed_(pose_for_each_node(model, asked)),
        served_(posed_),
        demands_(demands),
        explained_(demands.size()),
        found_{{}, std::vector<std::vector<std::size_t>>(demands.size()), buffer<bool>(demands.size())} {
    section_of_.assign(posed_.carrier.empty() ? 0 : posed_.element_count(), none);
    std::uint32_t sections = 0;
    for (const std::uint32_t e : posed_.carrier) {
      if (section_of_[e] == none) section_of_[e] = sections++;
    }
    // The search then stops at the elements that stand for sections.
    posed_.carrier.clear();
    posed_.alone.clear();
    for (const probability<double>& chance : posed_.given) is_down_.push_back(chance.up == 0);
    is_ever_served_ = served_.without(is_down_);
  }

  /// Most nodes of a real network hang on single links, and those are far quicker to try than to search for.
  void try_single_failures(const supervisor& guard) {
    constexpr double nanoseconds_per_element = 10;
    const std::uint32_t links = posed_.node_element(0);
    for (std::uint32_t e = 0; e < posed_.risk_element(0); ++e) {
      if (posed_.given[e].down == 0) continue;
      guard.spend(nanoseconds_per_element * static_cast<double>(is_down_.size()));
      service_cut alone;
      alone.chance = posed_.given[e].down;
      e < links ? alone.links.push_back(e) : alone.nodes.push_back(e - links);
      share(alone);
    }
  }

  /// `unavailability` is that by repairs; 0 if it is not known. One cut is quick to find, and often enough.
  void explain(vertex_id v, double unavailability, const supervisor& guard) {
    constexpr double nanoseconds_per_element =
        200;                                // to set up a search, on the water networks of the benchmarks
    constexpr std::size_t few_nodes = 150;  // then all can have their own search
    for (const std::size_t count : {std::size_t{1}, explorer_facts::most_cuts_shown}) {
      if (demands_.size() > few_nodes && accept(v, unavailability)) return;
      guard.spend(nanoseconds_per_element * static_cast<double>(is_down_.size()));
      for (const service_cut& cut : likeliest_cuts_of(posed_, v, count, guard.remaining()).cuts) share(cut);
    }
    found_.is_explained[v] = true;
  }

  /// Whether the node needs no more cuts than those that are known.
  bool accept(vertex_id v, double unavailability) {
    constexpr double enough = 0.9;
    return found_.is_explained[v] = found_.is_explained[v] || !is_ever_served_[v] ||
                                    (unavailability > 0 && explained_[v] >= enough * unavailability);
  }

  node_cuts result() && { return std::move(found_); }

 private:
  void share(const service_cut& cut) {
    std::vector<std::uint32_t> members = cut.links;
    for (const vertex_id v : cut.nodes) members.push_back(posed_.node_element(v));
    for (const std::size_t r : cut.risks) members.push_back(posed_.risk_element(r));
    if (cut.chance == 0 || members.empty() || !known_.insert(members).second) return;
    for (const std::uint32_t e : members) is_down_[e] = true;
    const buffer<bool> is_served = served_.without(is_down_);
    buffer<bool> needs_all = is_ever_served_;
    for (const std::uint32_t e : members) {
      if (members.size() == 1) break;
      is_down_[e] = false;
      const buffer<bool>& with_it = served_.without(is_down_);
      for (vertex_id v = 0; v < needs_all.size(); ++v) needs_all[v] = needs_all[v] && with_it[v];
      is_down_[e] = true;
    }
    for (const std::uint32_t e : members) is_down_[e] = posed_.given[e].up == 0;
    if (std::equal(is_served.begin(), is_served.end(), is_ever_served_.begin())) return;
    shared_cut& own = found_.cuts.emplace_back(described(cut, members));
    for (vertex_id v = 0; v < needs_all.size(); ++v) {
      if (is_served[v] || !is_ever_served_[v]) continue;
      own.demand_lost += demands_[v];
      if (needs_all[v]) give_last_to(v);
    }
  }

  [[nodiscard]] shared_cut described(const service_cut& cut,
                                     const std::vector<std::uint32_t>& members) const {
    if (section_of_.empty()) return {cut};
    shared_cut own;
    own.chance = cut.chance;
    for (const std::uint32_t e : members)
      section_of_[e] == none ? own.risks.push_back(e - posed_.risk_element(0))
                             : own.sections.push_back(section_of_[e]);
    return own;
  }

  void give_last_to(vertex_id v) {
    const double chance = found_.cuts.back().chance;
    std::vector<std::size_t>& own = found_.of_node[v];
    explained_[v] += chance;
    own.insert(
        std::find_if(own.begin(), own.end(), [&](std::size_t id) { return found_.cuts[id].chance < chance; }),
        found_.cuts.size() - 1);
    own.resize(std::min(own.size(), explorer_facts::most_cuts_shown));
  }

  posed_question<double> posed_;
  served_vertices served_;
  const std::vector<double>& demands_;
  std::vector<double> explained_;  // for each node, the sum of its cuts' chances
  node_cuts found_;
  buffer<std::uint32_t> section_of_;  // by element
  buffer<bool> is_down_;
  buffer<bool> is_ever_served_;
  std::set<std::vector<std::uint32_t>> known_;
};

}  // namespace netrel::detail
