#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <iterator>
#include <utility>
#include <vector>

#include <netrel/core/options.hpp>
#include <netrel/graph/graph.hpp>

namespace netrel {

/// For listing or counting sets of edges.
struct edge_set_options {
  std::size_t max_size = SIZE_MAX;  ///< larger sets are never searched for
  options limits{};
};

/// A range of sets of edges, each found when it is asked for. It can be walked once, and holds its own copy
/// of the graph.
class edge_set_range {
 public:
  /// `next` stores the next set, or returns false.
  explicit edge_set_range(std::function<bool(std::vector<edge_id>&)> next) : next_(std::move(next)) {}

  class iterator {
   public:
    using value_type = std::vector<edge_id>;
    using difference_type = std::ptrdiff_t;

    const value_type& operator*() const { return range_->current_; }
    const value_type* operator->() const { return &range_->current_; }
    iterator& operator++() {
      range_->ended_ = !range_->next_(range_->current_);
      return *this;
    }
    void operator++(int) { ++*this; }
    bool operator==(std::default_sentinel_t /*end*/) const { return range_->ended_; }

   private:
    friend class edge_set_range;
    edge_set_range* range_ = nullptr;
  };

  [[nodiscard]] iterator begin() {
    iterator first;
    first.range_ = this;
    return std::exchange(started_, true) ? first : ++first;
  }
  [[nodiscard]] static std::default_sentinel_t end() { return {}; }

 private:
  std::function<bool(std::vector<edge_id>&)> next_;
  std::vector<edge_id> current_;
  bool started_ = false;
  bool ended_ = false;
};

}  // namespace netrel
