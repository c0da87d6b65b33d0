#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <unordered_map>
#include <vector>

#include <netrel/core/big_number.hpp>
#include <netrel/core/detail/buffer.hpp>
#include <netrel/engine/order/find_order.hpp>
#include <netrel/engine/problem.hpp>
#include <netrel/graph/detail/simple_graph.hpp>

namespace netrel::detail {

/// Which splits of the vertices into a near and a far side to count. A split is counted under the index
/// (edges between the sides) + stride * (far vertices).
struct split_query {
  buffer<bool> kept_near;
  std::size_t stride = 0;
  std::size_t max_index = 0;
  bool connected_sides = false;  ///< each side must be connected, and the far one hold a terminal
  buffer<bool> terminal = {};    ///< only with `connected_sides`
};

/// An order of the vertices, and the width of the boundary before each.
struct split_order {
  buffer<vertex_id> vertices;
  std::vector<std::size_t> widths;

  split_order(const graph<>& g, supervisor& guard) {
    const problem simple = make_problem(simplified(g), buffer<bool>(g.vertex_count(), true));
    const adjacency arcs(simple.structure);
    vertices = find_order(simple, arcs, 500, 3e8, guard).vertices;
    std::vector<std::size_t> open_edges(vertices.size());
    std::size_t width = 0;
    for (const vertex_id v : vertices) {
      widths.push_back(width);
      for (const arc& a : arcs[v]) {
        if (open_edges[a.to] == 0) {
          ++open_edges[v];
        } else if (--open_edges[a.to] == 0) {
          --width;
        }
      }
      if (open_edges[v] > 0) ++width;
    }
  }

  [[nodiscard]] std::size_t width() const { return *std::max_element(widths.begin(), widths.end()); }

  [[nodiscard]] double nanoseconds(const split_query& query) const {
    double states = 0;
    for (const std::size_t w : widths)
      states += std::pow(query.connected_sides ? 3.0 : 2.0, static_cast<double>(w));
    const double counters = std::min(static_cast<double>(query.max_index), 1e9) / 4;
    return states * (500 + counters * (20 + static_cast<double>(vertices.size()) / 50));
  }
};

/// Counts splits by a sweep. A state gives each boundary vertex a side and, if the sides must be connected,
/// its block within that side. A block may leave the boundary only as the whole of its side, which is then
/// closed.
class split_sweep {
 public:
  split_sweep(const graph<>& g, const split_query& query, supervisor& guard)
      : arcs_(g), query_(query), guard_(guard), slot_(g.vertex_count(), none) {}

  std::vector<big_int> count(const split_order& order) && {
    const std::string purpose = concat("counting cuts with a boundary of ", order.width(), " vertices");
    guard_.require_memory(100 * std::exp2(static_cast<double>(order.width())), {purpose});
    table now{{state(1, 0), {0, {1}}}};
    for (std::size_t i = 0; i < order.vertices.size(); ++i) {
      guard_.report("counting cuts", static_cast<double>(i) / static_cast<double>(order.vertices.size()));
      const double bytes_before = bytes_;
      bytes_ = 0;
      enter(order.vertices[i]);
      table next;
      for (; !now.empty(); now.erase(now.begin())) {
        for (const bool is_far : {false, true})
          extend(now.begin()->first, now.begin()->second, order.vertices[i], is_far, next);
        guard_.check();
        guard_.require_memory(bytes_ + bytes_before, {purpose});
      }
      now = std::move(next);
      leave();
    }
    tally total{0, std::vector<big_int>(query_.max_index + 1)};
    for (const auto& [key, ways] : now) {
      if (!query_.connected_sides || (key[0] & far_terminal) != 0) add(total, ways, 0);
    }
    return std::move(total.counts);
  }

 private:
  /// The flags, and then for each boundary vertex its side plus twice the first position of its block.
  using state = std::string;
  static constexpr char far_terminal = 4;
  static constexpr char closed(bool is_far) { return is_far ? 2 : 1; }

  struct tally {
    std::size_t first = 0;  // the index of counts[0]
    std::vector<big_int> counts;
  };
  using table = std::unordered_map<state, tally>;

  void enter(vertex_id v) {
    neighbours_.clear();
    std::size_t open = 0;
    for (const arc& a : arcs_[v]) {
      if (slot_[a.to] == none) {
        ++open;
      } else {
        neighbours_.push_back(slot_[a.to]);
        --boundary_[slot_[a.to]].open_edges;
      }
    }
    boundary_.push_back({v, open});
  }

  void leave() {
    std::uint32_t kept = 0;
    for (const member m : boundary_) {
      if (m.open_edges == 0) continue;
      slot_[m.vertex] = kept;
      boundary_[kept++] = m;
    }
    boundary_.truncate(kept);
  }

  void extend(const state& key, const tally& ways, vertex_id v, bool is_far, table& next) {
    if ((is_far && query_.kept_near[v]) || (key[0] & closed(is_far)) != 0) return;
    char flags = key[0];
    if (is_far && query_.connected_sides && query_.terminal[v]) flags |= far_terminal;
    const auto own =
        static_cast<char>((query_.connected_sides ? 2 * (key.size() - 1) : 0) + (is_far ? 1 : 0));
    std::string blocks = key.substr(1) + own;
    std::size_t shift = is_far ? query_.stride : 0;
    for (const std::uint32_t slot : neighbours_) {
      const char other = blocks[slot];
      if ((other & 1) != (own & 1)) {
        ++shift;
      } else {
        std::replace(blocks.begin(), blocks.end(), other, own);
      }
    }
    state result(1, flags);
    if (ways.first + shift > query_.max_index || !drop_finished(blocks, result)) return;
    const auto [place, is_new] = next.try_emplace(std::move(result), tally{ways.first + shift, {}});
    if (is_new) bytes_ += 150;
    add(place->second, ways, shift);
  }

  /// Appends the vertices that stay, with their blocks renamed. False if a side is left in pieces.
  bool drop_finished(const std::string& blocks, state& result) const {
    std::string staying;
    for (std::size_t i = 0; i < blocks.size(); ++i) {
      if (boundary_[i].open_edges > 0) staying += blocks[i];
    }
    if (!query_.connected_sides) {
      result += staying;
      return true;
    }
    for (const char block : blocks) {
      if (staying.find(block) != std::string::npos) continue;
      if (std::any_of(blocks.begin(), blocks.end(),
                      [block](char other) { return other != block && (other & 1) == (block & 1); }))
        return false;
      result[0] = static_cast<char>(result[0] | closed((block & 1) != 0));
    }
    for (const char block : staying)
      result += static_cast<char>(2 * staying.find(block) + static_cast<std::size_t>(block & 1));
    return true;
  }

  void add(tally& sum, const tally& part, std::size_t shift) {
    const std::size_t first = part.first + shift;
    const std::size_t end = std::min(first + part.counts.size(), query_.max_index + 1);
    const std::size_t size_before = sum.counts.size();
    if (first < sum.first)
      sum.counts.insert(sum.counts.begin(), std::exchange(sum.first, first) - first, big_int());
    if (sum.first + sum.counts.size() < end) sum.counts.resize(end - sum.first);
    for (std::size_t index = first; index < end; ++index)
      sum.counts[index - sum.first] += part.counts[index - first];
    const std::size_t bytes_each = 2 * sizeof(big_int) + slot_.size() / 8;
    bytes_ += static_cast<double>((sum.counts.size() - size_before) * bytes_each);
  }

  struct member {
    vertex_id vertex;
    std::size_t open_edges;
  };

  adjacency arcs_;
  const split_query& query_;
  supervisor& guard_;
  std::vector<std::uint32_t> slot_;
  buffer<member> boundary_;
  std::vector<std::uint32_t> neighbours_;  // the new vertex's, as slots, once for each edge
  double bytes_ = 0;
};

template <on_demand = void>
std::vector<big_int> sweep_splits(const graph<>& g, const split_query& query, const split_order& order,
                                  supervisor& guard) {
  return split_sweep(g, query, guard).count(order);
}

NETREL_DETAIL_PRECOMPILED(sweep_splits<>);

}  // namespace netrel::detail
