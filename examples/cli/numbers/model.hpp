#pragma once

#include <vector>

#include <boost/multiprecision/cpp_bin_float.hpp>

#include <netrel/model/shared_risks.hpp>

namespace netrel::cli {

/// For `--number N` with N up to `most_float_digits`. More digits are rounded from the exact rational.
using long_float =
    boost::multiprecision::number<boost::multiprecision::cpp_bin_float<150>, boost::multiprecision::et_off>;
inline constexpr int most_float_digits = 120;

/// The one kind of failure model that the program passes, so that each function is compiled once for each
/// type.
template <field T>
using model = links_and_nodes<std::vector<probability<T>>, std::vector<probability<T>>>;

template <field T>
using whole_model = model_with_risks<model<T>>;

/// Without the nodes' own failures.
template <field T>
[[nodiscard]] model_with_risks<std::vector<probability<T>>> of_links(const whole_model<T>& whole) {
  return {whole.alone.links, whole.risks, whole.are_exclusive};
}

}  // namespace netrel::cli
