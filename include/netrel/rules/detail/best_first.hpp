#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <optional>
#include <vector>

#include <netrel/bounds/detail/one_sided.hpp>
#include <netrel/rules/detail/splitting.hpp>

namespace netrel::detail {

/// Bounds from the engines for connection, within these limits. Splitting knows nothing of a box that it has
/// not judged, so on a large network they are the closer ones.
using outside_bounds = function_ref<loss_enclosure(const options&)>;

inline constexpr auto no_outside_bounds = [](const options& /*limits*/) { return loss_enclosure(); };

/// 0 if both have underflowed.
inline double relative_gap(double lower, double upper) {
  return lower > 0 ? std::max(0.0, upper - lower) / lower : upper < 1e-280 ? 0 : HUGE_VAL;
}

/// Splits first the boxes that keep the bounds furthest apart. Each round takes the best eighth as many as
/// were judged before, which is nearly the order of a heap, and lets threads share the work.
template <on_demand = void>
class best_first {
 public:
  splitting<double> work;

  best_first(const state_space<double>& space, const judge<double>& rule, outside_bounds outside,
             supervisor& guard)
      : work(space, rule, guard), guard_(guard), ask_outside_(outside) {
    require_strict_arithmetic();
    take_stock();
  }

  /// Until the bounds meet the tolerance, or so many boxes are judged in all. Returns false if a limit ends
  /// it for good.
  bool refine(double tolerance, std::uint64_t most_judged) {
    bool has_room = true;
    const auto goes_on = [&] {
      return has_room && !work.open.empty() && work.judged < most_judged && known_.relative_width > tolerance;
    };
    const std::optional<limit_error> reached = limit_met_by([&] {
      for (; goes_on(); take_stock()) {
        guard_.tell("splitting", std::log1p(1 / known_.relative_width) / std::log1p(1 / tolerance));
        work.telling_mass = tolerance * std::min(known_.lower.down, known_.upper.up);
        work.folds = work.open.size() > boxes_before_folding;
        const std::uint64_t wanted = std::min(work.judged / 8 + 1, most_judged - work.judged);
        for (std::size_t left = bring_forward(wanted, tolerance), count = 0; left > 0 && has_room;
             left -= count) {
          count = std::min(left, work.room_for_boxes());
          has_room = count > 0;
          if (has_room) work.judge_boxes(0, count);
        }
        if (static_cast<double>(work.judged) * work.rule().nanoseconds > work_before_asking_outside)
          ask_outside();
      }
      if (known_.relative_width > tolerance && !has_room) ask_outside();
    });
    take_stock();
    return has_room && !reached;
  }

  /// All but `converged`, `avoidable` and `exact`.
  [[nodiscard]] const loss_enclosure& bounds() const { return known_; }

  [[nodiscard]] avoidable_losses<double> avoidable() const {
    return work.tally.avoidable(work.space(), at_stake_);
  }

  /// Once. It may take a second of counted work.
  void ask_outside() {
    if (std::exchange(has_asked_outside_, true) || work.open.empty()) return;
    options limits = with_allowance(guard_.remaining(), 1);
    limits.memory_in_use += static_cast<std::size_t>(work.bytes());
    limits.progress = nullptr;
    try {
      limit_met_by([&] { outside_ = ask_outside_(limits); });
    } catch (const hypothesis_error&) {
      outside_ = {};  // they do not cover this network
    }
    take_stock();
  }

 private:
  static constexpr double work_before_asking_outside = 2e8;  // nanoseconds; less is over before anyone waits

  static constexpr std::size_t boxes_before_folding = 2000;

  void take_stock() {
    double works = 0;
    double undecided = 0;
    at_stake_ = 0;
    for (const open_box<double>& box : work.open) {
      works += box.ahead.works;
      undecided += box.ahead.undecided;
      at_stake_ += box.ahead.at_stake;
    }
    const state_space<double>& space = work.space();
    const double greatest = work.greatest().amount;
    const double of_sums = 1 + static_cast<double>(work.open.size() + 2 * space.whole.size()) * 0x1p-52;
    const std::size_t roundings =
        space.roundings() + static_cast<std::size_t>(space.calm_error.relative * 0x1p52);
    const extended doubt(space.calm_error.absolute);
    const extended open(undecided * of_sums);
    const extended surely(works / of_sums);
    const extended perhaps(works * of_sums);
    const loss_tally<double>& sums = work.tally;
    static_cast<enclosure&>(known_) =
        certify(sides(sums.works + surely - doubt, sums.fails + open + doubt),
                sides(sums.works + perhaps + open + doubt, sums.fails - doubt), roundings, true);
    const double margin = static_cast<double>(roundings + 16) * 0x1p-52;
    const double slack = (static_cast<double>(doubt) + 1e-290) * greatest;
    const auto proved = static_cast<double>(sums.loss);
    known_.expected_loss_lower = std::max(0.0, proved * (1 - margin) - slack);
    known_.expected_loss_upper = (proved + at_stake_ * of_sums) * (1 + margin) + slack;
    known_.states = static_cast<std::size_t>(work.judged);
    narrow_by_outside();
  }

  void narrow_by_outside() {
    intersect(known_, outside_);
    known_.expected_loss_lower = std::max(known_.expected_loss_lower, outside_.expected_loss_lower);
    known_.expected_loss_upper = std::min(known_.expected_loss_upper, outside_.expected_loss_upper);
    // Where amounts are lost, nobody asks for the digits of a small chance that none is.
    by_up_ = work.rule().is_yes_or_no && known_.upper.up < known_.lower.down;
    width_of_chance_ = by_up_ ? relative_gap(known_.lower.up, known_.upper.up)
                              : relative_gap(known_.upper.down, known_.lower.down);
    width_of_loss_ =
        work.rule().is_yes_or_no ? 0 : relative_gap(known_.expected_loss_lower, known_.expected_loss_upper);
    known_.relative_width = std::max(width_of_chance_, width_of_loss_);
  }

  /// Moves the best boxes to the front, and returns their number. A folded one ranks as its largest child,
  /// and takes the places of all like that. They are sorted into eighths of a power of two, so no library's
  /// way of sorting changes the result.
  std::size_t bring_forward(std::uint64_t places, double tolerance) {
    // Each box counts by its share of the gaps that are still too wide.
    const auto weight_of = [&](double width, double whole) {
      return width > tolerance ? 1 / std::max(1e-300, whole) : 0;
    };
    const double of_chance = weight_of(width_of_chance_, by_up_ ? known_.upper.up : known_.lower.down);
    const double of_loss = weight_of(width_of_loss_, known_.expected_loss_upper);
    const auto rank_of = [&](const open_box<double>& box) {
      const double share =
          (box.ahead.undecided * of_chance + box.ahead.at_stake * of_loss) / std::max(1.0F, box.folded);
      return static_cast<std::size_t>(std::bit_cast<std::uint64_t>(share) >> 49);
    };
    const auto places_of = [](const open_box<double>& box) {
      return static_cast<std::uint64_t>(std::max(1.0F, box.folded));
    };
    std::size_t last = 0;
    for (const open_box<double>& box : work.open) {
      const std::size_t rank = rank_of(box);
      taken_[rank] += places_of(box);
      last = std::max(last, rank);
    }
    for (; last > 0 && taken_[last] < places; --last) places -= taken_[last];
    auto next = work.open.begin();
    for (open_box<double>& box : work.open) {
      const std::size_t rank = rank_of(box);
      taken_[rank] = 0;
      if (rank < last || (rank == last && places == 0)) continue;
      places -= rank == last ? std::min(places, places_of(box)) : 0;
      std::swap(*next++, box);
    }
    return static_cast<std::size_t>(next - work.open.begin());
  }

  supervisor& guard_;
  outside_bounds ask_outside_;
  loss_enclosure outside_;
  loss_enclosure known_;
  buffer<std::uint64_t> taken_{1 << 14};  // places by rank; 0 between rounds
  double at_stake_ = 0;                   // in all open boxes
  double width_of_chance_ = HUGE_VAL;
  double width_of_loss_ = HUGE_VAL;
  bool by_up_ = false;
  bool has_asked_outside_ = false;
};

template <on_demand = void>
loss_enclosure enclosed_loss(const state_space<double>& space, const judge<double>& rule,
                             outside_bounds outside, const enclosure_options& settings, supervisor& guard) {
  if (!(settings.tolerance > 0)) reject("the tolerance ", settings.tolerance, " is not positive");
  if (settings.max_states == 0) reject("max_states is 0");
  best_first<> search(space, rule, outside, guard);
  search.refine(settings.tolerance, settings.max_states);
  if (search.bounds().relative_width > settings.tolerance) search.ask_outside();
  loss_enclosure found = search.bounds();
  found.converged = found.relative_width <= settings.tolerance;
  found.avoidable = search.avoidable();
  if (search.work.open.empty()) found.exact = search.work.result();
  return found;
}
NETREL_DETAIL_PRECOMPILED(enclosed_loss<>);

}  // namespace netrel::detail
