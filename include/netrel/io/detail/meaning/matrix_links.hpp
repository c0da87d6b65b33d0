#pragma once

#include <algorithm>
#include <array>
#include <string_view>
#include <vector>

#include <netrel/io/detail/meaning/network_builder.hpp>

namespace netrel::detail {

/// The entries of a square matrix as links. One that is symmetric or triangular has one link for each pair,
/// and any other is directed. An entry's value is the link's "weight".
class matrix_links {
 public:
  /// `value` must last. Zeros and blanks are no links.
  void add(vertex_id row, vertex_id column, std::string_view value, std::size_t offset) {
    if (!value.empty() && !is_zero(value)) entries_.push_back({row, column, value, offset});
  }

  static bool is_zero(std::string_view number) {
    return number.substr(0, number.find_first_of("eE")).find_first_not_of("0.,+-") == std::string_view::npos;
  }

  void add_to(network_builder& builder, bool is_one_triangle, std::string_view type = "") const {
    const bool halves = !is_one_triangle && is_symmetric();
    const auto way = is_one_triangle || halves ? direction::both_ways : direction::one_way;
    for (const entry& e : entries_) {
      const std::array given{attribute{"weight", e.value, e.offset}, attribute{"type", type, e.offset}};
      if (!halves || e.row <= e.column)
        builder.add_link(e.row, e.column, {given.data(), type.empty() ? 1U : 2U}, e.offset, way);
    }
  }

  [[nodiscard]] bool is_triangular() const {
    const auto has = [this](bool above) {
      return std::any_of(entries_.begin(), entries_.end(),
                         [above](const entry& e) { return above ? e.row < e.column : e.row > e.column; });
    };
    return !has(true) || !has(false);
  }

  /// Where the first entry other than 1 is.
  [[nodiscard]] std::optional<std::size_t> first_weight() const {
    for (const entry& e : entries_) {
      if (e.value != "1" && try_parse_double(e.value) != 1) return e.offset;
    }
    return std::nullopt;
  }

 private:
  struct entry {
    vertex_id row;
    vertex_id column;
    std::string_view value;
    std::size_t offset;
  };

  [[nodiscard]] bool is_symmetric() const {
    graph<> arcs(max_graph_size);
    for (const entry& e : entries_) arcs.add_edge(e.row, e.column);
    if (!is_listed_each_way(arcs)) return false;
    const std::vector<edge_id> earlier = opposite_links(arcs);
    for (edge_id id = 0; id < earlier.size(); ++id) {
      if (earlier[id] != none &&
          try_parse_double(entries_[id].value) != try_parse_double(entries_[earlier[id]].value))
        return false;
    }
    return true;
  }

  std::vector<entry> entries_;
};

}  // namespace netrel::detail
