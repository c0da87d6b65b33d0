#pragma once

#include <algorithm>
#include <cmath>
#include <sstream>
#include <string>
#include <vector>

#include <netrel/core/detail/compiler.hpp>

#include <boost/math/distributions/gamma.hpp>
#include <boost/math/distributions/lognormal.hpp>
#include <boost/math/distributions/weibull.hpp>

#include <netrel/core/parse.hpp>
#include <netrel/model/lifetime_law.hpp>

namespace netrel {

/// A `lifetime_law` that is chosen at run time.
using any_law = std::function<probability<double>(double)>;

namespace detail {

/// At a rate of 0, it never fails.
inline any_law exponential_law(double rate) {
  return [rate](double time) { return sides(std::exp(-rate * time), -std::expm1(-rate * time)); };
}

/// Empty if there is no such law of so many parameters.
template <on_demand = void>
any_law law_named(std::string_view name, const std::vector<double>& parameters, std::string_view place) {
  namespace math = boost::math;
  const auto at = [&](std::size_t i) { return require_positive(parameters[i], place); };
  const auto erased = [](auto law) -> any_law { return [law](double time) { return state_at(law, time); }; };
  if (parameters.size() == 1 && is_one_of(name, " exponential exp rate ")) return exponential_law(at(0));
  if (parameters.size() != 2) return {};
  if (name == "weibull") return erased(math::weibull(at(0), at(1)));
  if (name == "gamma") return erased(math::gamma_distribution<double, tolerant_policy>(at(0), at(1)));
  return name == "lognormal" ? erased(math::lognormal(parameters[0], at(1))) : any_law();
}

}  // namespace detail

/// The law that a text such as "weibull(2, 10)" names, as those of `network::link_lifetimes` do. Throws
/// `input_error`, which names `place`, for any other text.
template <detail::on_demand = void>
[[nodiscard]] any_law parse_law(std::string_view text, std::string_view place = "parse_law") {
  std::string spaced = detail::lower_case(text);
  for (char& c : spaced) c = std::string_view("():,;").find(c) == std::string_view::npos ? c : ' ';
  std::istringstream words(spaced);
  std::string name;
  std::vector<double> parameters;
  words >> name;
  for (std::string word; words >> word;)
    parameters.push_back(parse_rational(word, place).convert_to<double>());
  if (any_law law = detail::law_named(name, parameters, place)) return law;
  detail::reject(
      place, ": ", detail::quote(text),
      " is not exponential(RATE), weibull(SHAPE, SCALE), gamma(SHAPE, SCALE) or lognormal(MU, SIGMA)");
}

}  // namespace netrel
