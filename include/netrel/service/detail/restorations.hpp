#pragma once

#include <array>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <netrel/core/detail/function_ref.hpp>
#include <netrel/core/detail/sort_by_keys.hpp>
#include <netrel/core/detail/supervisor.hpp>
#include <netrel/service/detail/switching_stage.hpp>

namespace netrel::detail {

/// Which faults leave which parts without service at one stage, but no longer at the next? There may be
/// quadratically many such pairs, so this gives only sums over them, and without subtracting.
///
/// Before, a fault cuts off a range of one order; after, a range of another. So a sweep along the second
/// order meets each part after just those faults whose range has ended, and a sweep back does the rest. Each
/// keeps the faults so far in a segment tree over the first order.
class restorations {
 public:
  /// Without `after`, the next stage is the end of the fault. The faults are the zones of the later stage,
  /// and then the risks.
  restorations(const part_graph& parts, const switching_stage& before, const switching_stage* after,
               const supervisor& guard)
      : parts_(parts),
        before_(before),
        after_(after),
        later_(after != nullptr ? *after : before),
        guard_(guard) {
    for (vertex_id part = 0; part < part_count(); ++part) {
      if (later_.zone_of(part) == in_zone_.size()) in_zone_.push_back(part);
    }
    for (std::uint32_t fault = 0; fault < fault_count(); ++fault) add_fault(fault);
    for (vertex_id part = 0; part < part_count(); ++part) {
      const std::uint32_t place = later_.place_of(part);
      if (place == later_.last_place()) continue;
      sweeps_[0].push_back({place, fault_count() + part, fault_count() + part});
      sweeps_[1].push_back({none - place, fault_count() + part, fault_count() + part});
    }
    for (buffer<keyed_item>& sweep : sweeps_) sort_by_keys(sweep);
  }

  [[nodiscard]] std::uint32_t fault_count() const { return fault_of_risk(parts_.risks.size()); }
  [[nodiscard]] std::uint32_t fault_in(vertex_id part) const { return later_.zone_of(part); }
  [[nodiscard]] std::uint32_t fault_of_risk(std::size_t r) const {
    return static_cast<std::uint32_t>(in_zone_.size() + r);
  }

  /// For each part, the sum of the amounts of the faults after which it is restored.
  template <ring T>
  [[nodiscard]] std::vector<T> by_part(std::vector<T> of_faults) const {
    const std::vector<T> sums = summed(std::move(of_faults), true);
    return {sums.begin() + fault_count(), sums.begin() + fault_count() + part_count()};
  }

  /// For each fault, the sum of the amounts of the parts that are restored.
  template <ring T>
  [[nodiscard]] std::vector<T> by_fault(std::vector<T> of_parts) const {
    of_parts.insert(of_parts.begin(), fault_count(), T(0));
    const std::vector<T> sums = summed(std::move(of_parts), false);
    return {sums.begin(), sums.begin() + fault_count()};
  }

 private:
  /// Adds one sum to another. They are numbered: the faults, the parts, and then the cells of two trees.
  using addition = function_ref<void(std::size_t from, std::size_t to)>;

  [[nodiscard]] std::uint32_t part_count() const {
    return static_cast<std::uint32_t>(parts_.g.vertex_count());
  }
  [[nodiscard]] std::size_t leaves() const { return std::size_t{before_.last_place()} + 1; }
  [[nodiscard]] std::size_t first_cell(std::size_t tree) const {
    return std::size_t{fault_count()} + part_count() + 2 * leaves() * tree;
  }

  [[nodiscard]] std::span<const vertex_id> parts_of(std::uint32_t fault) const {
    if (fault < in_zone_.size()) return {&in_zone_[fault], 1};
    const buffer<vertex_id>& struck = parts_.risks[fault - in_zone_.size()];
    return {struck.data(), struck.size()};
  }

  void add_fault(std::uint32_t fault) {
    const std::optional<place_range> lost = before_.lost_to(parts_of(fault));
    const std::optional<place_range> still_lost =
        after_ != nullptr ? after_->lost_to(parts_of(fault)) : place_range();
    lost_.push_back(lost.value_or(place_range()));
    if (lost && still_lost) {
      sweeps_[0].push_back({still_lost->end, fault, fault});
      if (!still_lost->is_empty())
        sweeps_[1].push_back({std::uint64_t{none} - still_lost->first + 1, fault, fault});
    } else {
      scattered_.push_back(fault);
    }
  }

  /// The same additions in the opposite order and direction give the sums of the other side.
  template <ring T>
  [[nodiscard]] std::vector<T> summed(std::vector<T> sums, bool towards_parts) const {
    sums.resize(first_cell(2), T(0));
    for_each_addition(towards_parts, [&](std::size_t from, std::size_t to) {
      if (!towards_parts) std::swap(from, to);
      if (!is_known_zero(sums[from])) sums[to] += sums[from];
    });
    return sums;
  }

  NETREL_DETAIL_OUTLINED void for_each_addition(bool in_order, addition add) const {
    for (std::size_t tree = 0; tree < 2; ++tree) {
      const buffer<keyed_item>& sweep = sweeps_[tree];
      for (std::size_t i = 0; i < sweep.size(); ++i) {
        if (i % 256 == 0) guard_.check();
        const std::uint32_t item = sweep[in_order ? i : sweep.size() - 1 - i].item;
        item < fault_count() ? enter(item, first_cell(tree), add) : collect(item, first_cell(tree), add);
      }
    }
    for (const std::uint32_t fault : scattered_) {
      guard_.check();
      const buffer<bool> was_served = before_.served_despite(parts_of(fault));
      const buffer<bool> is_served =
          later_.served_despite(after_ != nullptr ? parts_of(fault) : std::span<const vertex_id>());
      for (vertex_id part = 0; part < part_count(); ++part) {
        if (is_served[part] && !was_served[part]) add(fault, fault_count() + part);
      }
    }
  }

  /// Into the few cells that make up its range. What no source reached was without service in every fault.
  void enter(std::uint32_t fault, std::size_t cells, addition add) const {
    for (std::size_t low = leaves() + lost_[fault].first, high = leaves() + lost_[fault].end; low < high;
         low /= 2, high /= 2) {
      if (low % 2 == 1) add(fault, cells + low++);
      if (high % 2 == 1) add(fault, cells + --high);
    }
    add(fault, cells + leaves() + before_.last_place());
  }

  /// From all cells that hold its place.
  void collect(std::uint32_t item, std::size_t cells, addition add) const {
    for (std::size_t cell = leaves() + before_.place_of(item - fault_count()); cell > 0; cell /= 2)
      add(cells + cell, item);
  }

  const part_graph& parts_;
  const switching_stage& before_;
  const switching_stage* after_;
  const switching_stage& later_;
  const supervisor& guard_;
  buffer<vertex_id> in_zone_;  // one part of each
  buffer<place_range> lost_;   // before, by fault
  std::array<buffer<keyed_item>, 2> sweeps_;
  buffer<std::uint32_t> scattered_;  // the faults that cut off no range
};

}  // namespace netrel::detail
