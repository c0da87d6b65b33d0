#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <span>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/core/detail/random_source.hpp>
#include <netrel/core/detail/supervisor.hpp>
#include <netrel/engine/order/boundary.hpp>
#include <netrel/engine/order/greedy_order.hpp>

namespace netrel::detail {

/// One run of the search. A part's score is the states at its boundary, times `outer_penalty` for each
/// vertex just beyond it, plus `hindsight` times the work that it has cost. No one setting suits all graphs.
struct beam_settings {
  vertex_id start = 0;
  std::size_t width = 1;
  double outer_penalty = 1;
  double hindsight = 0;
  double work_bound = HUGE_VAL;    ///< orders that cost this much are of no interest
  double effort_limit = HUGE_VAL;  ///< give up after looking at this many arcs
  std::uint64_t seed = 0;          ///< breaks ties
};

/// Grows many swept parts of a connected simple graph at once, a vertex at a time, and keeps the most
/// promising. With `circular` it only takes steps that keep the boundary a simple closed curve, as the
/// planar engine needs. Such a step always exists: at a gap between two inner vertices, either the next
/// outer vertex will do, or its edges enclose a smaller stretch of the boundary with another gap.
class beam_search {
 public:
  NETREL_DETAIL_COLD beam_search(const adjacency& arcs, const buffer<bool>& terminal, work_model model,
                                 bool circular)
      : arcs_(arcs),
        terminal_(terminal),
        model_(std::move(model)),
        circular_(circular),
        seen_(arcs.vertex_count()) {}

  /// The best order found; one without vertices if the settings' limits cut all off.
  vertex_order run(const beam_settings& settings, const supervisor& guard) {
    settings_ = settings;
    for (std::size_t i = 0; i < penalty_.size(); ++i) {
      penalty_[i] = i == 0 ? std::pow(settings.outer_penalty, -double{level_penalty})
                           : penalty_[i - 1] * settings.outer_penalty;
    }
    effort_ = 0;
    history_.clear();
    crossings_.clear();
    parts_.assign(1, part{});
    moves_.assign(1, {0, 0, scramble(settings.seed), 0, settings.start});
    for (std::size_t taken = 1;; ++taken) {
      make_moves();
      if (parts_.empty() || effort_ > settings.effort_limit) return {};
      if (taken == arcs_.vertex_count()) return trace_back(parts_[0]);
      guard.check();
      moves_.clear();
      threshold_ = HUGE_VAL;
      for (std::uint32_t i = 0; i < parts_.size(); ++i) propose_moves(i);
      keep_best_moves();
    }
  }

  /// The arcs that the last run looked at.
  [[nodiscard]] double effort() const { return effort_; }

 private:
  struct part {
    std::size_t first = 0;  // its boundary in `crossings_`
    std::size_t size = 0;
    std::uint32_t last_step = none;  // in `history_`
    std::uint32_t terminals = 0;
    std::uint64_t signature = 0;  // of the set of vertices
    double work = 0;
  };
  struct move {
    double score;
    double work;
    std::uint64_t signature;
    std::uint32_t parent;
    vertex_id vertex;
  };
  struct step {
    std::uint32_t before;
    vertex_id vertex;
  };
  /// What the boundary that was last surveyed says about a vertex on either side of it.
  struct sighting {
    std::uint64_t survey = 0;
    std::uint32_t links = 0;
    std::uint32_t leaving = 0;
    std::uint32_t runs = 0;
    bool splits_a_vertex = false;
  };

  [[nodiscard]] std::span<const crossing> boundary_of(const part& p) const {
    return {crossings_.data() + p.first, p.size};
  }

  /// Fills `seen_` and `outer_`, and returns the number of inner vertices.
  std::size_t survey(std::span<const crossing> boundary) {
    ++survey_;
    outer_.clear();
    std::size_t width = 0;
    const crossing* previous = &boundary.back();
    for (std::size_t i = 0; i < boundary.size(); previous = &boundary[i++]) {
      const crossing& c = boundary[i];
      const bool first = previous->inner != c.inner;
      const bool last = boundary[i + 1 == boundary.size() ? 0 : i + 1].inner != c.inner;
      width += first ? 1 : 0;
      seen_[c.inner].survey = survey_;
      sighting& s = seen_[c.outer];
      if (s.survey != survey_) {
        s = {.survey = survey_};
        outer_.push_back(c.outer);
      }
      ++s.links;
      s.leaving += first && last ? 1 : 0;
      s.runs += previous->outer != c.outer ? 1 : 0;
      s.splits_a_vertex = !first && !last;
    }
    return width;
  }

  void propose_moves(std::uint32_t parent) {
    const part& p = parts_[parent];
    const std::size_t changes = survey(boundary_of(p));
    const std::size_t width = std::max<std::size_t>(changes, 1);
    effort_ += static_cast<double>(2 * p.size);
    for (const vertex_id v : outer_) {
      const sighting& s = seen_[v];
      if (circular_ && changes > 0 && (s.runs > 1 || s.splits_a_vertex)) continue;
      const std::size_t terminals = p.terminals + (terminal_[v] ? 1 : 0);
      const double work = p.work + model_.work(width, s.links, s.leaving, terminals);
      if (work >= settings_.work_bound) continue;
      std::size_t outer = outer_.size() - 1;
      for (const arc& a : arcs_[v]) outer += seen_[a.to].survey != survey_ ? 1 : 0;
      effort_ += static_cast<double>(arcs_[v].size());
      const std::size_t inner = width - s.leaving + (s.links < arcs_[v].size() ? 1 : 0);
      const std::size_t excess =
          std::clamp(outer + level_penalty, inner, inner + penalty_.size() - 1) - inner;
      const double score = model_.states(inner, terminals) * penalty_[excess] + settings_.hindsight * work;
      if (score > threshold_) continue;
      moves_.push_back({score, work, p.signature ^ scramble(settings_.seed + v + 1), parent, v});
    }
    if (moves_.size() >= 3 * settings_.width) keep_best_moves();
  }

  /// Of the moves that reach one set of vertices only the cheapest counts.
  void keep_best_moves() {
    slots_.assign(std::bit_ceil(2 * moves_.size() + 1), none);
    std::uint32_t kept = 0;
    for (const move& m : moves_) {
      std::size_t slot = m.signature & (slots_.size() - 1);
      while (slots_[slot] != none && moves_[slots_[slot]].signature != m.signature)
        slot = (slot + 1) & (slots_.size() - 1);
      if (slots_[slot] == none) {
        moves_[slots_[slot] = kept++] = m;
      } else if (m.work < moves_[slots_[slot]].work) {
        moves_[slots_[slot]] = m;
      }
    }
    moves_.truncate(kept);
    if (kept <= settings_.width) return;
    move* const last = moves_.begin() + settings_.width;
    std::nth_element(moves_.begin(), last, moves_.end(), [](const move& a, const move& b) {
      return a.score < b.score || (a.score == b.score && a.signature < b.signature);
    });
    threshold_ = last->score;
    moves_.truncate(settings_.width);
  }

  void make_moves() {
    next_parts_.clear();
    next_crossings_.clear();
    for (const move& m : moves_) {
      const part& parent = parts_[m.parent];
      const std::size_t first = next_crossings_.size();
      cross_vertex(boundary_of(parent), m.vertex, arcs_, circular_, next_crossings_);
      next_parts_.push_back({first, next_crossings_.size() - first,
                             static_cast<std::uint32_t>(history_.size()),
                             parent.terminals + (terminal_[m.vertex] ? 1 : 0), m.signature, m.work});
      history_.push_back({parent.last_step, m.vertex});
    }
    parts_.swap(next_parts_);
    crossings_.swap(next_crossings_);
  }

  [[nodiscard]] vertex_order trace_back(const part& whole) const {
    vertex_order order{buffer<vertex_id>(arcs_.vertex_count()), whole.work};
    std::size_t place = order.vertices.size();
    for (std::uint32_t i = whole.last_step; i != none; i = history_[i].before)
      order.vertices[--place] = history_[i].vertex;
    return order;
  }

  const adjacency& arcs_;
  const buffer<bool>& terminal_;
  work_model model_;
  bool circular_;
  beam_settings settings_;
  static constexpr std::size_t level_penalty = 32;  // the entry for as many outer vertices as inner ones
  std::array<double, 3 * level_penalty> penalty_{};
  double threshold_ = HUGE_VAL;
  double effort_ = 0;
  std::uint64_t survey_ = 0;
  buffer<sighting> seen_;
  buffer<vertex_id> outer_;
  buffer<part> parts_, next_parts_;
  buffer<crossing> crossings_, next_crossings_;
  buffer<move> moves_;
  buffer<std::uint32_t> slots_;
  buffer<step> history_;
};

}  // namespace netrel::detail
