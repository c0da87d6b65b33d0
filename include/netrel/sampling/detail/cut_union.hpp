#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <netrel/core/detail/random_source.hpp>
#include <netrel/cuts/detail/likely_cuts.hpp>

namespace netrel::detail {

/// The chance that any of some cuts fails, by Karp and Luby's sampling: force one cut to fail, chosen by its
/// chance, and divide the sum of the chances by the number that have failed then. Where failures are rare,
/// that number is nearly always 1.
class cut_union {
 public:
  cut_union() = default;
  explicit cut_union(likely_cuts found) : cuts_(std::move(found.cuts)), sum_(std::exp(-found.total_rate)) {
    double so_far = 0;
    for (const likely_cut& cut : cuts_)
      shares_up_to_.push_back(so_far += std::exp(found.total_rate - cut.rate));
  }

  [[nodiscard]] const std::vector<likely_cut>& cuts() const { return cuts_; }

  /// An element is down if its time of birth is past 1. The forced cut's times are overwritten.
  double sample(std::vector<double>& time, random_source& random) const {
    const auto chosen =
        std::lower_bound(shares_up_to_.begin(), shares_up_to_.end(), random.uniform() * shares_up_to_.back());
    for (const std::uint32_t x : cuts_[static_cast<std::size_t>(chosen - shares_up_to_.begin())].elements)
      time[x] = HUGE_VAL;
    double failed = 0;
    for (const likely_cut& cut : cuts_)
      failed +=
          std::all_of(cut.elements.begin(), cut.elements.end(), [&](std::uint32_t x) { return time[x] > 1; })
              ? 1
              : 0;
    return sum_ / failed;
  }

 private:
  std::vector<likely_cut> cuts_;
  double sum_ = 0;
  std::vector<double> shares_up_to_;
};

}  // namespace netrel::detail
