#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <numbers>
#include <vector>

#include <netrel/core/detail/random_source.hpp>
#include <netrel/sampling/detail/birth_history.hpp>
#include <netrel/sampling/detail/cut_union.hpp>

namespace netrel::detail {

/// The logarithm of a long product, with one call of `log`.
class log_product {
 public:
  void operator*=(double factor) {
    value_ *= factor;
    if (value_ > 1e-100 && value_ < 1e100) return;
    int exponent = 0;
    value_ = std::frexp(value_, &exponent);
    exponent_ += exponent;
  }
  [[nodiscard]] double log() const { return std::log(value_) + exponent_ * std::numbers::ln2; }

 private:
  double value_ = 1;
  double exponent_ = 0;
};

/// The merge process of Elperin, Gertsbakh and Lomonosov. Each element is born at an exponential time, at a
/// rate that has it up at time 1 with its probability. A sample draws only the order in which components
/// merge. Given that, the stages last independent exponential times, and the network is down if they add up
/// to more than 1. The order's distribution does not change as all failures become rarer, so the relative
/// error stays bounded.
///
/// The sum's tail has a closed form, but one that cancels and takes quadratic time. Instead all stages but
/// the last are drawn, slowed so that their expected sum is 1, and the last is integrated.
///
/// A given cut outlasts everything else in about one order in n, so chance alone would miss a weak place.
/// Unless failures are frequent, a `cut_union` therefore answers for the likely cuts, and the process only
/// for the failures in which each of those holds.
class merge_process {
 public:
  /// The process's own part of a sample is at most Chernoff's bound for the order, which the tilt brings
  /// below 1.03, and that of the cuts is at most `most_listed`.
  static constexpr double most_listed = 0.5;
  static constexpr double range = 1.03 + most_listed;

  /// `chance` holds the kernel's edges, and then its vertices.
  merge_process(const problem& kernel, const std::vector<probability<double>>& chance, likely_cuts likely)
      : history_(kernel), rate_(birth_rates(chance)), time_(chance.size()) {
    if (std::exp(-likely.total_rate) <= most_listed && !likely.cuts.empty())
      counted_apart_ = std::make_shared<const cut_union>(std::move(likely));
  }

  [[nodiscard]] bool counts_cuts_apart() const { return counted_apart_ != nullptr; }

  /// Each side is an unbiased estimate; neither need lie in [0, 1].
  probability<double> sample(random_source& random) {
    for (std::size_t x = 0; x < rate_.size(); ++x)
      time_[x] = std::isinf(rate_[x]) ? 0 : random.exponential() / rate_[x];
    if (!history_.run(time_)) return impossible<double>();
    if (history_.stage_count() == 0) return {};
    return counted_apart_ ? sample_apart(random) : tail_estimate(0, random);
  }

 private:
  probability<double> sample_apart(random_source& random) {
    std::size_t all_hold = 1;  // from the end of this many stages on, each listed cut has an element up
    for (const likely_cut& cut : counted_apart_->cuts())
      all_hold = std::max<std::size_t>(all_hold, history_.stages_until_any(cut.elements));
    double failed = all_hold < history_.stage_count() ? tail_estimate(all_hold, random).down : 0;
    failed += counted_apart_->sample(time_, random);
    return sides(1 - failed, failed);
  }

  /// For each stage, the sum of the rates of the elements that are in play.
  void total_rates() {
    total_.assign(history_.stage_count(), 0);
    for (std::uint32_t x = 0; x < rate_.size(); ++x) {
      const std::uint32_t count = std::isinf(rate_[x]) ? 0 : history_.stages_in_play(x);
      if (count > 0) total_[count - 1] += rate_[x];
    }
    std::partial_sum(total_.rbegin(), total_.rend(), total_.rbegin());
  }

  /// The last stage's rate once all are lowered by as much as makes their expected sum 1. Any value would be
  /// unbiased, so a few steps of Newton's method, on the sum's reciprocal, will do.
  [[nodiscard]] double tilted_last_rate() const {
    double last = 1;
    for (int step = 0; step < 30; ++step) {
      double sum = 0;
      double squares = 0;
      for (const double rate : total_) {
        const double mean = 1 / (rate - total_.back() + last);
        sum += mean;
        squares += mean * mean;
      }
      if (sum < 1 + 0.2 * std::sqrt(squares)) break;
      last += sum * (sum - 1) / squares;
    }
    return last;
  }

  /// A failure counts only if the first `timely` stages have ended by time 1.
  probability<double> tail_estimate(std::size_t timely, random_source& random) {
    total_rates();
    const double last = timely == 0 ? tilted_last_rate() : std::min(tilted_last_rate(), total_.back());
    const double tilt = total_.back() - last;
    log_product likelihood;
    double elapsed = 0;
    for (std::size_t i = 0; i + 1 < total_.size(); ++i) {
      const double mean = 1 / (total_[i] - total_.back() + last);
      likelihood *= total_[i] * mean;
      elapsed += random.exponential() * mean;
      if (i < timely && elapsed > 1) return {};
    }
    const double log_weight = likelihood.log() - tilt * elapsed;
    const double last_outlasts = -total_.back() * std::max(0.0, 1 - elapsed);
    // The side that the tilt favours is the one with the small relative error.
    if (tilt > 0 || timely > 0) {
      const double failed = std::exp(log_weight + last_outlasts);
      return sides(1 - failed, failed);
    }
    const double succeeded = elapsed < 1 ? -std::exp(log_weight) * std::expm1(last_outlasts) : 0;
    return sides(succeeded, 1 - succeeded);
  }

  birth_history history_;
  std::vector<double> rate_;
  std::vector<double> time_;
  std::vector<double> total_;
  std::shared_ptr<const cut_union> counted_apart_;
};

}  // namespace netrel::detail
