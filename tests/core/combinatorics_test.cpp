#include <numeric>
#include <set>

#include <netrel/core/combinatorics.hpp>
#include <netrel/core/detail/modular.hpp>

#include "support/checks.hpp"

namespace netrel::test {

TEST_CASE("factorials, binomials and multinomials") {
  CHECK(factorial(0) == 1);
  CHECK(factorial(25) == big_int("15511210043330985984000000"));
  CHECK(binomial(100, 50) == big_int("100891344545564193334812497256"));
  CHECK(binomial(3, 4) == 0);
  CHECK(multinomial({1, 4, 4, 2}) == 34650);  // the anagrams of MISSISSIPPI
  CHECK(detail::binomial_row(4, 5) == counts{1, 4, 6, 4, 1, 0});
}

TEST_CASE("partitions are distinct, and as many as Euler counted") {
  for (const auto& [n, expected] : {std::pair<std::size_t, std::size_t>{0, 1}, {1, 1}, {5, 7}, {20, 627}}) {
    std::multiset<std::vector<std::size_t>> seen;
    for_each_partition(n, [&, total = n](std::span<const std::size_t> parts) {
      REQUIRE(std::accumulate(parts.begin(), parts.end(), std::size_t{0}) == total);
      REQUIRE(std::is_sorted(parts.rbegin(), parts.rend()));
      REQUIRE(!seen.contains({parts.begin(), parts.end()}));
      seen.emplace(parts.begin(), parts.end());
    });
    CHECK(seen.size() == expected);
  }
}

TEST_CASE("the primality test agrees with trial division") {
  const auto by_trial = [](std::uint64_t n) {
    std::uint64_t d = 3;
    while (d * d <= n && n % d != 0) d += 2;
    return d * d > n;
  };
  for (const std::uint32_t start :
       {63U, 2'147'481'001U, 3'215'031'001U}) {  // the last range holds a strong pseudoprime
    for (std::uint32_t n = start; n < start + 2600; n += 2) REQUIRE(detail::is_prime(n) == by_trial(n));
  }
}

TEST_CASE("extended arithmetic passes beyond the range of double") {
  using detail::extended;
  const extended huge = detail::power(extended(10), 5000);
  CHECK(static_cast<double>(huge / (huge * extended(3))) == 1.0 / 3);
  CHECK(static_cast<double>(sqrt(huge * extended(2)) / detail::power(extended(10), 2500)) == std::sqrt(2.0));
  CHECK(static_cast<double>(extended(1) + extended(1e-25) - extended(1)) == 1e-25);
  CHECK(static_cast<double>(extended(0) * huge + extended(5e-324)) == 5e-324);
}

}  // namespace netrel::test
