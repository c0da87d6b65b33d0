#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include <netrel/io/detail/meaning/doubts.hpp>
#include <netrel/io/read_options.hpp>
#include <netrel/model/network.hpp>

namespace netrel::detail {

/// What a format says of a link. `hydraulic` is EPANET's pumps and valves, and `pipe` its other links: those
/// are one-way and two-way where the user asks for directions, and else all two-way.
enum class direction { both_ways, one_way, hydraulic, pipe };

/// Collects a file's directions. What becomes of them may depend on its sources, and so is settled at the
/// end.
class direction_marks {
 public:
  direction_marks(const source_text& source, const read_options& settings)
      : source_(source), settings_(settings) {}

  /// `is_marked` is for an attribute that says so, which the first release did not know.
  void add(edge_id id, direction way, bool is_marked, std::size_t offset) {
    if (settings_.ignore_directions && is_marked) ignored_.push_back(id);
    if (settings_.ignore_directions) return;
    const bool is_declared = way == direction::one_way || (settings_.directed && way != direction::pipe);
    if (is_declared) note_declared(offset);
    if (is_marked && !is_declared) marked_at_.push_back(offset);
    if (!is_declared && !is_marked) return;
    kinds_.resize(id, none_at_all);
    kinds_.push_back(is_declared ? declared : marked);
  }

  /// For a file that says so of all its links, also of the `count` that are added already.
  direction declare_all(std::size_t count, std::size_t offset) {
    if (settings_.ignore_directions) return direction::both_ways;
    note_declared(offset);
    kinds_.assign(count, declared);
    return direction::one_way;
  }

  [[nodiscard]] bool has_any() const { return !kinds_.empty() || !ignored_.empty(); }

  /// The links that the file does not call one-way.
  [[nodiscard]] graph<> two_way_part(const graph<>& whole) const {
    graph<> part(whole.vertex_count());
    for (edge_id id = 0; id < whole.edge_count(); ++id) {
      if (entry_or_empty(kinds_, id) == none_at_all &&
          !std::binary_search(ignored_.begin(), ignored_.end(), id))
        part.add_edge(whole.edges()[id].u, whole.edges()[id].v);
    }
    return part;
  }

  /// Two links that have become one work both ways.
  void rename(const std::vector<edge_id>& renamed) {
    kinds_.resize(renamed.size(), none_at_all);
    std::vector<kind> fewer;
    for (edge_id id = 0; id < renamed.size(); ++id) {
      if (renamed[id] < fewer.size()) fewer[renamed[id]] = none_at_all;
      if (renamed[id] == fewer.size()) fewer.push_back(kinds_[id]);
    }
    kinds_ = std::move(fewer);
  }

  void settle(network& net, doubts& doubted) const {
    const bool has_sources = net.sources_are_declared && !net.source_nodes.empty();
    const bool are_kept =
        always_keeps() || (has_sources && settings_.directions == link_directions::kept_with_sources);
    for (edge_id id = 0; id < kinds_.size(); ++id) {
      if (kinds_[id] == none_at_all || net.topology.edges()[id].u == net.topology.edges()[id].v) continue;
      if (are_kept) net.topology.make_one_way(id);
      if (!are_kept && kinds_[id] == declared) refuse();
      if (!are_kept) net.internal.marked_one_way.push_back(id);
    }
    for (std::size_t i = 0; !are_kept && !settings_.merge_opposite && i < marked_at_.size(); ++i)
      doubted.add(
          source_, marked_at_[i],
          "a link that is marked as directed is taken to work both ways, since only a question with sources "
          "honours directions; {.ignore_directions} says that this is meant");
  }

 private:
  enum kind : std::uint8_t { none_at_all, marked, declared };

  [[nodiscard]] bool always_keeps() const {
    return settings_.directions == link_directions::kept ||
           (settings_.directed && settings_.directions == link_directions::refused);
  }

  /// Refuses at once, unless merging may yet leave no arc, or sources may yet come.
  void note_declared(std::size_t offset) {
    if (!first_declared_) first_declared_ = offset;
    if (!settings_.merge_opposite && !always_keeps() && settings_.directions == link_directions::refused)
      refuse();
  }

  [[noreturn]] void refuse() const {
    source_.fail(
        first_declared_.value_or(0),
        settings_.directions == link_directions::refused
            ? "the graph is directed, but links here work both ways; "
            : "the graph is directed, and directions need a source; name one with {.sources}. Otherwise ",
        "{.ignore_directions} reads each arc as one link, and {.merge_opposite} makes one link of two arcs "
        "that "
        "run against each other");
  }

  const source_text& source_;
  const read_options& settings_;
  std::vector<kind> kinds_;  // by link, up to the last that has one
  std::vector<std::size_t> marked_at_;
  std::vector<edge_id> ignored_;  // marked, where the user ignores directions
  std::optional<std::size_t> first_declared_;
};

}  // namespace netrel::detail
