#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <utility>

#include <netrel/core/detail/compiler.hpp>

#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <boost/math/tools/toms748_solve.hpp>

#include <netrel/core/probability.hpp>

namespace netrel {

/// The distribution of a time to failure, given by the chance of being up at each time. Its measures are
/// found numerically, to about ten digits where that function is smooth. A time below 1e-150 counts as 0, and
/// one above 1e150 as never.
class lifetime_distribution {
 public:
  /// `state_at(t)` must not rise with t.
  explicit lifetime_distribution(std::function<probability<double>(double)> state_at)
      : state_at_(std::move(state_at)) {}

  /// Up is the survival function, and down the distribution function.
  [[nodiscard]] probability<double> operator()(double time) const {
    if (!(time >= 0) || std::isinf(time))
      detail::reject("lifetime_distribution: ", time, " is not a time of 0 or more");
    return state_at_(time);
  }

  /// The rate of failure among survivors, at a time above 0. It is NaN where fewer than 1e-290 survive.
  [[nodiscard]] double hazard_rate(double time) const {
    if (!(time > 0) || std::isinf(time)) detail::reject("hazard_rate: ", time, " is not a time above 0");
    // Central differences of the cumulative hazard, of order 6, on a logarithmic scale of time.
    constexpr double step = 1e-3;
    const auto rise = [&](int steps) {
      return cumulative_hazard(time * std::exp(steps * step)) -
             cumulative_hazard(time * std::exp(-steps * step));
    };
    const double slope = (45 * rise(1) - 9 * rise(2) + rise(3)) / (60 * step);
    return std::isnan(slope) ? slope : std::max(0.0, slope / time);
  }

  /// The first time at which the chance of being up has fallen to `level.up`: `quantile(down(0.5))` is the
  /// median. It is infinity if that never happens.
  template <detail::on_demand = void>
  [[nodiscard]] double quantile(const probability<double>& level) const {
    const auto overshoot = [&](double time) {
      const probability<double> now = state_at_(time);
      return level.down < level.up ? now.down - level.down : level.up - now.up;
    };
    if (overshoot(0) >= 0) return 0;
    double late = 1;
    while (overshoot(late) < 0) {
      if ((late *= 4) > latest) return HUGE_VAL;
    }
    while (late > 1 / latest && overshoot(late / 4) >= 0) late /= 4;
    if (late <= 1 / latest) return 0;
    // Reaching the level exactly counts as passing it, so that a flat stretch yields its start.
    const auto signed_gap = [&](double time) {
      const double gap = overshoot(time);
      return gap == 0 ? 1e-300 : gap;
    };
    std::uintmax_t steps = 300;
    return boost::math::tools::toms748_solve(signed_gap, late / 4, late,
                                             boost::math::tools::eps_tolerance<double>(48), steps)
        .second;
  }

  /// The mean time to failure, which is the integral of the survival function; infinity if that diverges.
  template <detail::on_demand = void>
  [[nodiscard]] double mean() const {
    const double at_start = state_at_(0).up;
    if (at_start == 0) return 0;
    if (latest * state_at_(latest).up > 1e50) return HUGE_VAL;
    const double middle = std::max(quantile(up(at_start / 2)), 1 / latest);
    const auto octave = [&](double start) {
      const auto survival = [&](double x) { return state_at_(start * x).up; };
      return start *
             boost::math::quadrature::gauss_kronrod<double, 21>::integrate(survival, 1.0, 2.0, 14, 1e-11);
    };
    // Octave by octave from the middle, so that neither the unit of time nor a singularity at 0 matters.
    constexpr double negligible = 1e-14;
    double sum = 0;
    double early = middle;
    while (early * (at_start - state_at_(early).up) > negligible * middle * at_start)
      sum += octave(early /= 2);
    sum += early * at_start;
    // NOLINTNEXTLINE(cert-flp30-c): doubling is exact
    for (double late = middle; late * state_at_(late).up > negligible * sum; late *= 2) {
      if (late > latest) return HUGE_VAL;
      sum += octave(late);
    }
    return sum;
  }

 private:
  static constexpr double latest = 1e150;

  [[nodiscard]] double cumulative_hazard(double time) const {
    const probability<double> now = state_at_(time);
    if (now.up < 1e-290) return std::nan("");  // underflow has taken digits
    return now.down < now.up ? -std::log1p(-now.down) : -std::log(now.up);
  }

  std::function<probability<double>(double)> state_at_;
};

}  // namespace netrel
