#include <iostream>

#include <boost/math/distributions/exponential.hpp>
#include <boost/math/distributions/gamma.hpp>
#include <boost/math/distributions/lognormal.hpp>
#include <boost/math/distributions/weibull.hpp>

#include <netrel/core/parse.hpp>
#include <netrel/random/assessment.hpp>

#include "flags/lifetime_flags.hpp"
#include "output/csv.hpp"

namespace netrel::cli {
namespace {

template <class Distribution>
link_law law_from(Distribution d) {
  return [d](double t) { return probability<double>::from_sides(cdf(complement(d, t)), cdf(d, t)); };
}

}  // namespace

lifetime_flags::lifetime_flags(command line)
    : weibull_(line.option("--weibull", "SHAPE,SCALE", "Links last a Weibull time").list(2)),
      gamma_(
          line.option("--gamma", "SHAPE,SCALE", "Links last a gamma time").list(2).excludes({"--weibull"})),
      lognormal_(line.option("--lognormal", "MU,SIGMA", "Links last a lognormal time")
                     .list(2)
                     .excludes({"--weibull", "--gamma"})),
      rate_(line.option("--rate", "L", "Links fail at this constant rate")
                .excludes({"--weibull", "--gamma", "--lognormal"})),

      points_(line.count("--points", "N", "The curve's intervals; 100 by default").needs("--csv")),
      until_(line.option("--until", "T", "The curve's last time").needs("--csv")) {}

link_law lifetime_flags::law() const {
  namespace math = boost::math;
  const auto parameter = [](const flag& pair, std::size_t i) {
    return positive(pair.texts()[i], pair.name());
  };
  if (rate_) return law_from(math::exponential(rate_.positive()));
  if (weibull_) return law_from(math::weibull(parameter(weibull_, 0), parameter(weibull_, 1)));
  if (gamma_)
    return law_from(math::gamma_distribution<double, detail::tolerant_policy>(parameter(gamma_, 0),
                                                                              parameter(gamma_, 1)));
  if (!lognormal_) return {};
  return law_from(math::lognormal(parse_rational(lognormal_.texts()[0], "--lognormal").convert_to<double>(),
                                  parameter(lognormal_, 1)));
}

std::size_t lifetime_flags::intervals() const {
  const std::uint64_t count = points_.count(100);
  if (count < 1 || count > 1'000'000)
    throw input_error("--points: " + points_.text() + " is not between 1 and 1000000");
  return count;
}

void lifetime_flags::print_curve(const lifetime_distribution& lifetime, const char* heading) const {
  const double end = until_ ? until_.positive() : lifetime.quantile(up(0.001));
  if (end == 0 || std::isinf(end))
    throw input_error("the network is down from the start, or never; give the curve's end with --until");
  const std::size_t last = intervals();
  std::cout << heading;
  for (std::size_t i = 0; i <= last; ++i) {
    const double time = end * static_cast<double>(i) / static_cast<double>(last);
    const probability<double> state = lifetime(time);
    print_csv_row({time, state.up, state.down, i == 0 ? value() : lifetime.hazard_rate(time)});
  }
}

}  // namespace netrel::cli
