#pragma once

#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

namespace netrel::detail {

/// SplitMix64's finaliser: a bijection in which every bit affects every other.
constexpr std::uint64_t scramble(std::uint64_t x) {
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

/// SplitMix64 with its own distributions: those of <random> differ between standard libraries, and a
/// seed must give the same graph everywhere.
class random_source {
 public:
  explicit random_source(std::uint64_t seed, std::uint64_t stream = 0)
      : state_(scramble(scramble(seed) + stream)) {}

  std::uint64_t bits() { return scramble(state_ += 0x9e3779b97f4a7c15); }

  /// Uniform on 0, ..., bound - 1.
  std::uint64_t below(std::uint64_t bound) {
    const std::uint64_t biased = (0 - bound) % bound;
    std::uint64_t x = bits();
    while (x < biased) x = bits();
    return x % bound;
  }

  /// Uniform on the open interval (0, 1).
  double uniform() { return (static_cast<double>(bits() >> 12) + 0.5) * 0x1p-52; }

  double exponential() { return -std::log(uniform()); }

  template <std::movable Item>
  void shuffle(std::vector<Item>& items) {
    for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[below(i)]);
  }

 private:
  std::uint64_t state_;
};

}  // namespace netrel::detail
