#include <algorithm>

#include <netrel/bounds/harary_bounds.hpp>
#include <netrel/exact/reliability.hpp>

#include "support/bounds.hpp"
#include "support/enumeration.hpp"

namespace netrel::test {

// This is what the proof claims, and it is not hidden by the cut to [0, 1] or by the union bound's slack.
TEST_CASE("the odd Harary sum is at least the sum over all splits") {
  for (std::size_t n = 4; n <= 15; ++n) {
    for (std::size_t degree = 3; degree < n; degree += 2) {
      const graph<> g = harary_graph(n, degree);
      std::vector<std::size_t> cut(std::size_t{1} << (n - 1));  // by the side without the last vertex
      for (std::size_t side = 0; side < cut.size(); ++side) {
        for (const edge& e : g.edges()) cut[side] += ((side >> e.u) ^ (side >> e.v)) & 1;
      }
      for (const double q : {1e-6, 0.01, 0.2, 0.6, 1.0}) {
        CAPTURE(n, degree, q);
        const std::vector<double> chance = detail::powers(q, g.edge_count());
        const auto sum = [&](const auto& counted) {
          double total = 0;
          for (std::size_t side = 1; side < cut.size(); ++side)
            total += counted(side) ? chance[cut[side]] : 0;
          return total * (1 - 1e-11);
        };
        REQUIRE(detail::odd_harary_union_bound(n, degree, q, false) >= sum([](std::size_t) { return true; }));
        const double of_pair = detail::odd_harary_union_bound(n, degree, q, true);
        for (const std::size_t s : {std::size_t{0}, n / 2, n - 1}) {
          for (std::size_t t = 0; t < n; ++t)
            REQUIRE(of_pair >= sum([&](std::size_t side) { return (((side >> s) ^ (side >> t)) & 1) != 0; }));
        }
      }
    }
  }
}

TEST_CASE("the odd Harary sum holds, and is tight where links rarely fail") {
  for (std::size_t degree = 3; degree <= 7; degree += 2) {
    for (std::size_t n = degree + 1; n <= (degree == 3 ? 30 : 14); ++n) {
      const graph<> g = harary_graph(n, degree);
      for (const double q : {1e-7, 1e-3, 0.01, 0.1, 0.3}) {
        CAPTURE(n, degree, q);
        const double all =
            harary_bounds(n, degree, down(q)).unreliability_upper() / reliability(g, down(q)).down;
        const double pair =
            harary_bounds(n, degree, down(q), harary_formula::pair_sum).unreliability_upper() /
            reliability(g, down(q), terminals{0, static_cast<vertex_id>(n / 4)}).down;
        REQUIRE(std::min(all, pair) >= 1 - 1e-14);
        if (q == 1e-7) REQUIRE(std::max(all, pair) < 1.01);
      }
    }
  }
  const double truth = reliability(harary_graph(10, 3), down(0.01)).down;
  CHECK(relative_error(harary_bounds(10, 3, down(0.01)).unreliability_upper(), truth) < 0.05);
  CHECK(relative_error(harary_bounds(10'000, 101, down(0.01)).unreliability_upper(), 1e-198) < 1e-13);
  CHECK(relative_error(harary_bounds(10'001, 101, down(0.01)).unreliability_upper(), 1.000001e-198) < 1e-13);
}

}  // namespace netrel::test
