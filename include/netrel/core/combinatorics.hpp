#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <span>
#include <vector>

#include <netrel/core/big_number.hpp>

namespace netrel {

/// n!
[[nodiscard]] inline big_int factorial(std::uint64_t n) {
  big_int result = 1;
  for (std::uint64_t i = 2; i <= n; ++i) result *= i;
  return result;
}

/// The number of ways to choose k of n; 0 if k > n.
[[nodiscard]] inline big_int binomial(std::uint64_t n, std::uint64_t k) {
  if (k > n) return 0;
  big_int result = 1;
  for (std::uint64_t i = 0; i < std::min(k, n - k); ++i) {
    result *= n - i;
    result /= i + 1;
  }
  return result;
}

/// The number of ways to deal items into groups of the given sizes.
[[nodiscard]] inline big_int multinomial(const std::vector<std::uint64_t>& sizes) {
  big_int result = 1;
  std::uint64_t dealt = 0;
  for (const std::uint64_t size : sizes) result *= binomial(dealt += size, size);
  return result;
}

/// Calls `visit(parts)` for every way to write n as a sum of positive parts, listed from the largest.
template <std::invocable<std::span<const std::size_t>> Visit>
void for_each_partition(std::size_t n, Visit visit) {
  std::vector<std::size_t> parts;
  for (std::size_t rest = n, largest = n;;) {
    for (; rest > 0; rest -= parts.back()) parts.push_back(std::min(rest, largest));
    visit(std::span<const std::size_t>(parts));
    for (; !parts.empty() && parts.back() == 1; ++rest) parts.pop_back();
    if (parts.empty()) return;
    largest = --parts.back();
    ++rest;
  }
}

namespace detail {

constexpr std::uint64_t pairs_of(std::uint64_t n) { return n % 2 == 0 ? n / 2 * (n - 1) : n * ((n - 1) / 2); }

/// C(n, 0), ..., C(n, last).
template <ring T = big_int>
std::vector<T> binomial_row(std::uint64_t n, std::uint64_t last) {
  std::vector<T> row(last + 1, T(0));
  if constexpr (field<T> || std::same_as<T, big_int>) {  // in integers, every division comes out even
    row[0] = T(1);
    for (std::uint64_t k = 0; k < std::min(n, last); ++k) {
      row[k + 1] = T(row[k] * from_count<T>(n - k)) / from_count<T>(k + 1);
    }
  } else {
    const std::vector<big_int> exact = binomial_row(n, last);
    std::transform(exact.begin(), exact.end(), row.begin(), from_integer<T>);
  }
  return row;
}

/// x^0, ..., x^last.
template <ring T>
std::vector<T> powers(const T& x, std::size_t last) {
  std::vector<T> result(last + 1, T(1));
  for (std::size_t k = 0; k < last; ++k) result[k + 1] = result[k] * x;
  return result;
}

/// The sum of counts[i] x^i y^(last - i), by Horner's rule. No term is negative unless an input is.
template <ring T>
T homogeneous_sum(std::span<const big_int> counts, const T& x, const T& y) {
  T sum(0);
  T x_power(1);
  for (const big_int& count : counts) {
    sum *= y;
    if (count != 0) sum += T(from_integer<T>(count) * x_power);
    x_power *= x;
  }
  return sum;
}

}  // namespace detail
}  // namespace netrel
