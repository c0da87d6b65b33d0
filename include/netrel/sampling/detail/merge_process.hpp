#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <ranges>
#include <vector>

#include <netrel/core/detail/random_source.hpp>
#include <netrel/sampling/detail/birth_history.hpp>
#include <netrel/sampling/detail/likely_cuts.hpp>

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
/// Two changes of measure keep it unbiased, and make it practical on large graphs:
///   - The sum's tail has a closed form, but one that cancels and takes quadratic time. Instead all stages
///     but the last are drawn, slowed so that their expected sum is 1, and the last is integrated.
///   - A given cut outlasts everything else in about one order in n. So some samples slow the births in one
///     of the likeliest cuts, and all are weighted by the mixture's likelihood.
class merge_process {
 public:
  /// `chance` holds the kernel's edges, and then its vertices.
  merge_process(const problem& kernel, const std::vector<probability<double>>& chance)
      : history_(kernel), rate_(birth_rates(chance)), time_(chance.size()) {
    double weakest = 1;
    double strongest = 0;
    for (const double rate : rate_) {
      if (rate == 0 || std::isinf(rate)) continue;
      weakest = std::min(weakest, rate);
      strongest = std::max(strongest, std::min(rate, 1.0));
    }
    may_miss_successes_ = strongest > 4 * weakest || !kernel.is_all_terminal();
    // Slowed gently, a cut outlasts the merging of the rest; slowed strongly, also every other birth.
    // With every vertex a terminal, sampling finds the cuts round one vertex unaided.
    const double gently = 1 / std::log(static_cast<double>(kernel.link.size()));
    for (std::vector<std::uint32_t>& elements : likely_cuts(kernel, rate_).find(!kernel.is_all_terminal())) {
      const double strongly = gently / static_cast<double>(2 * elements.size() + 1);
      cuts_.push_back({std::move(elements), {gently, strongly}});
    }
  }

  /// Whether a rare success may hide in orders that are as rare: those that bring a weak element before far
  /// stronger ones, or, with few terminals, just the right ones first.
  [[nodiscard]] bool may_miss_successes() const { return may_miss_successes_; }

  /// Each side is an unbiased estimate; neither need lie in [0, 1].
  probability<double> sample(random_source& random) {
    for (std::size_t x = 0; x < rate_.size(); ++x)
      time_[x] = std::isinf(rate_[x]) ? 0 : random.exponential() / rate_[x];
    const std::size_t proposal = cuts_.empty() ? 0 : random.below(4 * cuts_.size());
    if (proposal / 2 < cuts_.size()) {
      for (const std::uint32_t x : cuts_[proposal / 2].elements)
        time_[x] /= cuts_[proposal / 2].slowings[proposal % 2];
    }
    if (!history_.run(time_)) return impossible<double>();
    if (history_.stage_count() == 0) return {};
    total_rates(std::views::iota(0U, static_cast<std::uint32_t>(rate_.size())), total_);
    return tail_estimate(order_weight(), random);
  }

 private:
  struct slowed_cut {
    std::vector<std::uint32_t> elements;
    std::array<double, 2> slowings;  // factors on their rates
  };

  /// For each stage, the sum of the rates of those of the given elements that are in play.
  template <std::ranges::input_range Elements>
  void total_rates(const Elements& elements, std::vector<double>& totals) const {
    totals.assign(history_.stage_count(), 0);
    for (const std::uint32_t x : elements) {
      const std::uint32_t count = std::isinf(rate_[x]) ? 0 : history_.stages_in_play(x);
      if (count > 0) totals[count - 1] += rate_[x];
    }
    std::partial_sum(totals.rbegin(), totals.rend(), totals.rbegin());
  }

  /// The order's true probability over that under the mixture, of which half is the true process.
  double order_weight() {
    if (cuts_.empty()) return 1;
    double mixture = 0.5;
    for (const slowed_cut& cut : cuts_) {
      total_rates(cut.elements, in_cut_);
      const auto births = std::count_if(cut.elements.begin(), cut.elements.end(),
                                        [this](std::uint32_t x) { return history_.ended_a_stage(x); });
      for (const double slowing : cut.slowings) {
        log_product ratio;
        for (std::size_t i = 0; i < total_.size() && in_cut_[i] > 0; ++i)
          ratio *= total_[i] / (total_[i] - (1 - slowing) * in_cut_[i]);
        mixture += std::exp(ratio.log() + static_cast<double>(births) * std::log(slowing)) /
                   static_cast<double>(4 * cuts_.size());
      }
    }
    return 1 / mixture;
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

  probability<double> tail_estimate(double weight, random_source& random) const {
    const double last = tilted_last_rate();
    const double tilt = total_.back() - last;
    log_product likelihood;
    double elapsed = 0;
    for (std::size_t i = 0; i + 1 < total_.size(); ++i) {
      const double mean = 1 / (total_[i] - total_.back() + last);
      likelihood *= total_[i] * mean;
      elapsed += random.exponential() * mean;
    }
    const double log_weight = likelihood.log() - tilt * elapsed;
    const double last_outlasts = -total_.back() * std::max(0.0, 1 - elapsed);
    // The side that the tilt favours is the one with the small relative error.
    if (tilt > 0) {
      const double failed = std::exp(log_weight + last_outlasts);
      return sides(weight * (1 - failed), weight * failed);
    }
    const double succeeded = elapsed < 1 ? -std::exp(log_weight) * std::expm1(last_outlasts) : 0;
    return sides(weight * succeeded, weight * (1 - succeeded));
  }

  birth_history history_;
  std::vector<double> rate_;
  std::vector<slowed_cut> cuts_;
  std::vector<double> time_;
  std::vector<double> total_;
  std::vector<double> in_cut_;
  bool may_miss_successes_ = false;
};

}  // namespace netrel::detail
