#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <numbers>
#include <ranges>
#include <vector>

#include <netrel/core/detail/random_source.hpp>
#include <netrel/core/detail/sort_by_keys.hpp>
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
/// A given cut outlasts everything else in about one order in n, so chance alone would miss a weak place. In
/// a small kernel, some samples slow the births in one of the likeliest cuts, and all are weighted by the
/// mixture's likelihood. In a large one that would still take too many samples. There a
/// `cut_union` answers for the likely cuts, and the process only for the failures in which each of those
/// holds.
class merge_process {
 public:
  /// `chance` holds the kernel's edges, and then its vertices.
  merge_process(const problem& kernel, const std::vector<probability<double>>& chance, likely_cuts likely)
      : history_(kernel), rate_(birth_rates(chance)), time_(chance.size()) {
    double weakest = 1;
    double strongest = 0;
    for (const double rate : rate_) {
      if (rate == 0 || std::isinf(rate)) continue;
      weakest = std::min(weakest, rate);
      strongest = std::max(strongest, std::min(rate, 1.0));
    }
    may_miss_successes_ = strongest > 4 * weakest || !kernel.is_all_terminal();
    const std::size_t most_steered_vertices = kernel.has_failing_nodes() ? 25 : 64;
    const double likely_sum = std::exp(-likely.total_rate);
    if (kernel.node.size() <= most_steered_vertices || likely_sum > 0.5 || likely.cuts.empty()) {
      steer_towards(likely.cuts, kernel);
      return;
    }
    // A cut that is not listed weighs n times its chance when it is met; two listed ones may fail together.
    // Cuts of nodes are met more seldom, so what they may add is taken as 1% until 4,000 samples have been
    // drawn.
    hidden_down_ = likely_sum * (likely.missed_share * static_cast<double>(kernel.node.size()) +
                                 (kernel.has_failing_nodes() ? 40 : 1));
    if (likely.may_hide_cuts_of_nodes(kernel))
      hidden_down_ = likely_sum * std::pow(static_cast<double>(kernel.node.size()), 2);
    counted_apart_ = std::make_shared<const cut_union>(std::move(likely));
  }

  /// What one sample of a kind that is never drawn could add to the unreliability.
  [[nodiscard]] double hidden_down() const { return hidden_down_; }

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
    if (counted_apart_) return sample_apart(random);
    total_all_rates();
    return tail_estimate(order_weight(), 0, random);
  }

 private:
  struct slowed_cut {
    std::vector<std::uint32_t> elements;
    std::array<double, 2> slowings;  // factors on their rates
  };

  /// Slowed gently, a cut outlasts the merging of the rest; slowed strongly, also every other birth. Cuts
  /// that differ in one element, such as a node for its link, are slowed as one.
  void steer_towards(const std::vector<likely_cut>& likely, const problem& kernel) {
    constexpr std::size_t most_cuts = 16;
    constexpr double negligible = 6;  // e^-6 times as likely as the likeliest
    const double gently = 1 / std::log(static_cast<double>(kernel.link.size()));
    for (const likely_cut& cut : likely) {
      if (cuts_.size() == most_cuts || !(cut.rate < likely[0].rate + negligible)) break;
      const auto holds_it = [&](const slowed_cut& earlier) {
        return std::includes(earlier.elements.begin(), earlier.elements.end(), cut.elements.begin(),
                             cut.elements.end());
      };
      if (std::any_of(cuts_.begin(), cuts_.end(), holds_it)) continue;
      std::vector<std::uint32_t> elements = with_alternatives(cut, likely, likely[0].rate + negligible);
      const double strongly = gently / static_cast<double>(2 * elements.size() + 1);
      cuts_.push_back({std::move(elements), {gently, strongly}});
    }
  }

  /// The cut's elements, and those that can take the place of one of them.
  static std::vector<std::uint32_t> with_alternatives(const likely_cut& cut,
                                                      const std::vector<likely_cut>& likely,
                                                      double most_rate) {
    std::vector<std::uint32_t> elements = cut.elements;
    for (const likely_cut& other : likely) {
      if (other.rate >= most_rate) break;
      std::vector<std::uint32_t> extra;
      std::set_difference(other.elements.begin(), other.elements.end(), cut.elements.begin(),
                          cut.elements.end(), std::back_inserter(extra));
      if (extra.size() == 1 && other.elements.size() > 1) elements.push_back(extra[0]);
    }
    sort_and_drop_repeats(elements);
    return elements;
  }

  probability<double> sample_apart(random_source& random) {
    std::size_t all_hold = 1;  // from the end of this many stages on, each listed cut has an element up
    for (const likely_cut& cut : counted_apart_->cuts())
      all_hold = std::max<std::size_t>(all_hold, history_.stages_until_any(cut.elements));
    double failed = 0;
    if (all_hold < history_.stage_count()) {
      total_all_rates();
      failed = tail_estimate(1, all_hold, random).down;
    }
    failed += counted_apart_->sample(time_, random);
    return sides(1 - failed, failed);
  }

  void total_all_rates() {
    total_rates(std::views::iota(0U, static_cast<std::uint32_t>(rate_.size())), total_);
  }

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

  /// A failure counts only if the first `timely` stages have ended by time 1.
  probability<double> tail_estimate(double weight, std::size_t timely, random_source& random) const {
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
  std::shared_ptr<const cut_union> counted_apart_;
  double hidden_down_ = 0;
  bool may_miss_successes_ = false;
};

}  // namespace netrel::detail
