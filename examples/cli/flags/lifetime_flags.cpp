#include <algorithm>
#include <iostream>
#include <iterator>
#include <sstream>

#include <boost/math/distributions/exponential.hpp>
#include <boost/math/distributions/gamma.hpp>
#include <boost/math/distributions/lognormal.hpp>
#include <boost/math/distributions/weibull.hpp>

#include <netrel/core/parse.hpp>
#include <netrel/io/detail/plain_text.hpp>
#include <netrel/random/assessment.hpp>

#include "flags/lifetime_flags.hpp"
#include "output/csv.hpp"

namespace netrel::cli {
namespace {

template <class Distribution>
link_law law_from(Distribution d) {
  return [d](double t) { return probability<double>::from_sides(cdf(complement(d, t)), cdf(d, t)); };
}

/// Empty if there is no such law of so many parameters.
link_law law_named(const std::string& name, const std::vector<std::string>& parameters,
                   const std::string& place) {
  namespace math = boost::math;
  const auto at = [&](std::size_t i) { return positive(parameters[i], place); };
  if (parameters.size() == 1 && (name == "exponential" || name == "exp" || name == "rate"))
    return exponential_law(at(0));
  if (parameters.size() != 2) return {};
  if (name == "weibull") return law_from(math::weibull(at(0), at(1)));
  if (name == "gamma")
    return law_from(math::gamma_distribution<double, detail::tolerant_policy>(at(0), at(1)));
  if (name != "lognormal") return {};
  return law_from(math::lognormal(parse_rational(parameters[0], place).convert_to<double>(), at(1)));
}

}  // namespace

link_law exponential_law(double rate) {
  return [rate](double t) {
    return probability<double>::from_sides(std::exp(-rate * t), -std::expm1(-rate * t));
  };
}

link_law parse_law(const std::string& text, const std::string& place) {
  std::string spaced = detail::lower_case(text);
  std::replace_if(
      spaced.begin(), spaced.end(),
      [](char c) { return std::string_view("():,;").find(c) != std::string_view::npos; }, ' ');
  std::istringstream words(spaced);
  std::string name;
  words >> name;
  if (link_law law = law_named(name, {std::istream_iterator<std::string>(words), {}}, place)) return law;
  detail::reject(
      place, ": ", detail::quote(text),
      " is not exponential(RATE), weibull(SHAPE, SCALE), gamma(SHAPE, SCALE) or lognormal(MU, SIGMA)");
}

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
  for (const flag& given : {rate_, weibull_, gamma_, lognormal_}) {
    if (given) return law_named(given.name().substr(2), given.texts(), given.name());
  }
  return {};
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
