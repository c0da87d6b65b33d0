#pragma once

#include <netrel/core/detail/compiler.hpp>

#include <boost/multiprecision/cpp_bin_float.hpp>

#include <netrel/core/big_number.hpp>
#include <netrel/exact/importance.hpp>
#include <netrel/exact/survivor_reliability.hpp>
#include <netrel/service/frequency.hpp>

namespace netrel::detail {

/// For a count of digits up to `most_float_digits`. More are rounded from the exact fraction.
using long_float =
    boost::multiprecision::number<boost::multiprecision::cpp_bin_float<150>, boost::multiprecision::et_off>;
inline constexpr int most_float_digits = 120;

// The engines in a study's two other types.
#define NETREL_DETAIL_ENGINES(each, T) \
  each(reliability_of<T>);             \
  each(evaluate_plan<T>);              \
  each(importance_of<T>);              \
  each(sweep_survivors<T>);            \
  each(pass_there_and_back<T>);        \
  each(pass_there_and_back<dual<T>>)
NETREL_DETAIL_ENGINES(NETREL_DETAIL_PRECOMPILED, long_float);
NETREL_DETAIL_ENGINES(NETREL_DETAIL_PRECOMPILED, rational);

}  // namespace netrel::detail
