#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include <netrel/core/detail/function_ref.hpp>
#include <netrel/cuts/detail/rate_network.hpp>

namespace netrel::detail {

/// An upper bound on the chance that two sides are cut apart, from a flow between them.
///
/// An element of rate r fails as parallel elements do whose rates add up to r. So it can be shared out among
/// the paths that use it, which then fail independently, and the sides are apart only if all of them fail.
/// That holds for any paths and any shares; the flow only suggests good ones.
class flow_paths {
 public:
  enum side : std::uint8_t { open, inside, outside };
  using side_of_point = function_ref<side(rate_network::point)>;

  explicit flow_paths(std::vector<double> rate) : rate_(std::move(rate)), load_(rate_.size()) {}

  /// Counts the arcs that it looks at off `work`.
  double chance_all_fail(const rate_network& network, side_of_point side_of, double& work) {
    carried_.resize(network.arc_count());
    for (const rate_network::change& push : network.pushes()) {
      carried_[push.arc] += push.amount;
      carried_[push.arc ^ 1] -= push.amount;
    }
    paths_.clear();
    elements_.clear();
    for (const rate_network::change& push : network.pushes()) {
      if (side_of(network[push.arc ^ 1].to) != inside) continue;
      while (carried_[push.arc] > least_flow) take_path(network, push.arc, side_of, work);
    }
    for (const rate_network::change& push : network.pushes()) carried_[push.arc] = carried_[push.arc ^ 1] = 0;
    work -= static_cast<double>(network.pushes().size() + work_of_a_share * elements_.size());
    const double with_all = share_out();
    // A path that mostly fails may do more harm, by its shares, than good.
    return std::erase_if(paths_, [](const path& p) { return p.failure > 0.5; }) > 0
               ? std::min(with_all, share_out())
               : with_all;
  }

 private:
  static constexpr double least_flow = 1e-9;
  static constexpr std::size_t work_of_a_share = 4;  // one exponential, in arcs

  struct path {
    std::size_t first, last;  // of `elements_`
    double flow;
    double failure = 1;
  };

  /// Follows the strongest flow from the arc, and takes all that this walk carries. One that does not end
  /// outside is of no use.
  void take_path(const rate_network& network, std::uint32_t arc, side_of_point side_of, double& work) {
    walk_.assign(1, arc);
    visited_.resize(network.point_count());
    rate_network::point at = network[arc].to;
    for (++walks_; side_of(at) == open && std::exchange(visited_[at], walks_) != walks_;
         at = network[arc].to) {
      for (std::uint32_t a = arc = network.first_arc(at); a != none; a = network[a].next) {
        arc = carried_[a] > carried_[arc] ? a : arc;
        --work;
      }
      if (!(carried_[arc] > least_flow)) break;
      walk_.push_back(arc);
    }
    double flow = HUGE_VAL;
    for (const std::uint32_t a : walk_) flow = std::min(flow, carried_[a]);
    for (const std::uint32_t a : walk_) carried_[a] -= flow;
    const auto takes_flow_back = [&](std::uint32_t a) { return network[a].element == none; };
    if (side_of(at) != outside || std::any_of(walk_.begin(), walk_.end(), takes_flow_back)) return;
    paths_.push_back({elements_.size(), elements_.size() + walk_.size(), flow});
    for (const std::uint32_t a : walk_) elements_.push_back(network[a].element);
  }

  /// Each path gets a share of an element in proportion to its flow. Returns the chance that all then fail.
  double share_out() {
    for (const std::uint32_t x : elements_) load_[x] = 0;
    for (const path& p : paths_) {
      for (std::size_t i = p.first; i < p.last; ++i) load_[elements_[i]] += p.flow;
    }
    double all_fail = 1;
    for (path& p : paths_) {
      p.failure = 0;
      for (std::size_t i = p.first; i < p.last; ++i)
        p.failure += (1 - p.failure) * std::exp(-rate_[elements_[i]] * (p.flow / load_[elements_[i]]));
      all_fail *= p.failure;
    }
    return all_fail;
  }

  std::vector<double> rate_;
  std::vector<double> load_;            // by element
  std::vector<double> carried_;         // by arc
  std::vector<std::uint64_t> visited_;  // by point: the last walk that came there
  std::uint64_t walks_ = 0;
  std::vector<std::uint32_t> walk_;
  std::vector<std::uint32_t> elements_;
  std::vector<path> paths_;
};

}  // namespace netrel::detail
