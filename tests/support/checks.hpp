#pragma once

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <string>
#include <vector>

#ifdef NETREL_TESTS_USE_CATCH3
#include <catch2/catch_template_test_macros.hpp>
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>
#else
#include <catch2/catch.hpp>
#endif

#include <netrel/core/big_number.hpp>

/// Catch2 would take Boost's numbers for ranges.
template <>
struct Catch::StringMaker<netrel::rational> {
  static std::string convert(const netrel::rational& value) { return value.str(); }
};
template <>
struct Catch::StringMaker<netrel::big_int> {
  static std::string convert(const netrel::big_int& value) { return value.str(); }
};

namespace netrel::test {

using counts = std::vector<big_int>;

/// By Boost's conversion, not the library's.
inline double to_double(const rational& x) { return x.convert_to<double>(); }

inline double relative_error(double got, double expected) {
  return got == expected ? 0 : std::abs(got - expected) / std::abs(expected);
}

/// The larger relative error of the two sides; NaN if either is.
inline double relative_error(const probability<double>& got, const probability<rational>& expected) {
  const double up_error = relative_error(got.up, to_double(expected.up));
  return std::isnan(up_error) ? up_error
                              : std::max(relative_error(got.down, to_double(expected.down)), up_error);
}

inline big_int sum_of(const counts& terms) {
  big_int sum = 0;
  for (const big_int& term : terms) sum += term;
  return sum;
}

/// Whether `action` throws an `Error` whose message holds every fragment.
template <class Error = input_error, class Action>
bool throws_with(Action action, std::initializer_list<std::string> fragments) {
  try {
    static_cast<void>(action());
  } catch (const Error& problem) {
    const std::string message = problem.what();
    UNSCOPED_INFO("the message is: " << message);
    return std::all_of(fragments.begin(), fragments.end(),
                       [&](const std::string& part) { return message.find(part) != std::string::npos; });
  }
  return false;
}

}  // namespace netrel::test
