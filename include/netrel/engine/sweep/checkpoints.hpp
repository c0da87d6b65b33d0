#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/core/detail/supervisor.hpp>
#include <netrel/graph/graph.hpp>

namespace netrel::detail {

/// Gives a backward pass the tables of the forward pass, without storing them all. Each table is made from at
/// most two earlier ones, and is used by at most one later one: a sweep is a path, and joins are a tree.
///
/// A table is kept once it would take more to make it again than all that is kept so far. That keeps about
/// the root of their number, and makes each of the others once more. Where even those between two kept ones
/// do not fit, only the middle one is kept in turn, for a logarithmic factor in time.
class checkpoints {
 public:
  /// The owner of the tables.
  class maker {
   public:
    /// `none` for each that it lacks. A table without any is small, and is always kept.
    [[nodiscard]] virtual std::array<std::uint32_t, 2> inputs_of(std::uint32_t table) const = 0;
    /// The inputs exist. It must `claim` the table's memory.
    virtual void make(std::uint32_t table) = 0;
    virtual void drop(std::uint32_t table) = 0;

   protected:
    ~maker() = default;
  };

  /// Below so many bytes, keeping a table costs less than making it again.
  static constexpr double small_bytes = 2e7;

  /// The owner needs room for `working_tables` of the largest. Up to `free_bytes`, all that fits is kept.
  /// `other_bytes` count against the limit too.
  checkpoints(maker& owner, std::size_t count, double working_tables, double free_bytes, supervisor& guard,
              double other_bytes = 0)
      : owner_(owner),
        entries_(count),
        working_tables_(working_tables),
        free_bytes_(free_bytes),
        guard_(guard),
        bytes_in_use_(other_bytes) {}

  /// Makes a table for the first time, and drops those of its inputs that are not kept.
  NETREL_DETAIL_OUTLINED void forward(std::uint32_t table) {
    const double to_remake = make(table);
    const bool is_due = kept_bytes_ < free_bytes_ || to_remake > kept_bytes_;
    if (is_leaf(table) || (is_due && has_room(to_remake))) entries_[table].to_remake = 0;
    if (is_kept(table) && !is_leaf(table)) kept_bytes_ += entries_[table].bytes;
    for (const std::uint32_t input : owner_.inputs_of(table)) {
      if (input != none && entries_[input].exists && !is_leaf(input)) dispensable_.push_back(input);
    }
    for (; !dispensable_.empty() && !has_room(0); dispensable_.pop_back()) release(dispensable_.back());
  }

  /// Makes the table again, if it is not there. It stays until it is released.
  NETREL_DETAIL_OUTLINED void restore(std::uint32_t table) {
    if (entries_[table].exists) return;
    buffer<std::uint32_t> missing(1, table);
    double left = 0;
    for (std::size_t i = 0; i < missing.size(); ++i) {
      left += entries_[missing[i]].bytes;
      for (const std::uint32_t input : owner_.inputs_of(missing[i])) {
        if (input != none && !entries_[input].exists) missing.push_back(input);
      }
    }
    const bool all_fit = has_room(left);
    for (std::size_t i = missing.size(); i-- > 0;) {
      guard_.check();
      const double to_remake = make(missing[i]);
      if (!all_fit && 2 * to_remake < left && i > 0) continue;
      entries_[missing[i]].to_remake = 0;
      left -= to_remake;
    }
  }

  void release(std::uint32_t table) {
    bytes_in_use_ -= entries_[table].bytes;
    entries_[table].exists = false;
    owner_.drop(table);
  }

  /// Counts more memory for a table, and returns that of all.
  double claim(std::uint32_t table, double bytes) {
    entries_[table].bytes += bytes;
    return bytes_in_use_ += bytes;
  }

  /// If not, the next table may take over its storage.
  [[nodiscard]] bool is_kept(std::uint32_t table) const { return entries_[table].to_remake == 0; }
  [[nodiscard]] double bytes_in_use() const { return bytes_in_use_; }
  [[nodiscard]] double largest_bytes() const { return largest_; }
  [[nodiscard]] bool has_room(double bytes) {
    return guard_.fits(bytes_in_use_ + bytes + working_tables_ * largest_);
  }

 private:
  struct entry {
    double bytes = 0;
    double to_remake = 0;  // the bytes of it and of all below it that is not kept; 0 if it is kept itself
    bool exists = false;
  };

  [[nodiscard]] bool is_leaf(std::uint32_t table) const { return owner_.inputs_of(table)[0] == none; }

  /// Returns its `to_remake`.
  double make(std::uint32_t table) {
    entry& made = entries_[table] = {.exists = true};
    owner_.make(table);
    largest_ = std::max(largest_, made.bytes);
    made.to_remake = made.bytes;
    for (const std::uint32_t input : owner_.inputs_of(table)) {
      if (input == none || is_kept(input)) continue;
      made.to_remake += entries_[input].to_remake;
      release(input);
    }
    return made.to_remake;
  }

  maker& owner_;
  buffer<entry> entries_;
  buffer<std::uint32_t> dispensable_;  // kept, and of no more use to the forward pass
  double working_tables_;
  double free_bytes_;
  supervisor& guard_;
  double bytes_in_use_;
  double kept_bytes_ = 0;
  double largest_ = 0;
};

}  // namespace netrel::detail
