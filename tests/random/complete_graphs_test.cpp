#include <netrel/core/polynomial.hpp>
#include <netrel/random/complete_graph_bounds.hpp>

#include "support/bounds.hpp"
#include "support/enumeration.hpp"
#include "support/stand_ins.hpp"

namespace netrel::test {

TEST_CASE("the complete graph's measures, as enumerated for the errata") {
  const probability<rational> link = up(rational(1, 3));
  const probability<rational> node = up(rational(3, 4));
  const auto k5 = complete_graph_reliability(5, link, node);
  CHECK(k5.all_connected == up(rational(6515, 19683)));
  CHECK(k5.pair_connected == up(rational(11651, 19683)));
  CHECK(k5.survivors_connected == up(rational(6239, 20736)));
  CHECK(k5.surviving_pair_connected == up(rational(12157, 41472)));
  CHECK(complete_graph_reliability(5, link, node, empty_network::disconnected).survivors_connected ==
        up(rational(6239, 20736) - rational(1, 1024)));
  CHECK(complete_graph_surviving_links(5, link, node).mean == rational(15, 8));
  CHECK(complete_graph_surviving_links(5, link, node).variance == rational(285, 128));
  CHECK(relative_error(survivor_reliability(complete_graph(5), links_and_nodes(up(1.0 / 3), up(0.75))),
                       k5.survivors_connected) < 4e-15);
  CHECK(complete_graph_reliability(1, link, node).surviving_pair_connected == node);
  CHECK(throws_with([&] { return complete_graph_reliability(0, link); }, {"at least 1"}));
}

TEST_CASE("the alternative forms agree exactly") {
  const probability<rational> link = up(rational(2, 7));
  const probability<rational> node = up(rational(3, 5));
  const auto table = complete_graph_table(12, link, node);
  for (std::size_t n = 2; n <= table.size(); ++n) {
    CAPTURE(n);
    const auto& row = table[n - 1];
    CHECK(row.all_connected.up + row.all_connected.down == 1);    // (3) against the positive recurrence
    CHECK(row.pair_connected.up + row.pair_connected.down == 1);  // (4) against (17)
    CHECK(complete_graph_partition_sum(n, link) == row.all_connected.up);
    const std::vector<rational> sizes = complete_graph_component_sizes(n, link, node);
    CHECK(std::accumulate(sizes.begin() + 1, sizes.end(), rational(0)) == node.up);  // (16)
    rational by_order = 0;                                                           // (21)
    for (std::size_t k = 2; k <= n; ++k) {
      by_order += rational(binomial(n - 2, k - 2)) * detail::power(node.up, k) *
                  detail::power(node.down, n - k) * table[k - 1].pair_connected.up;
    }
    CHECK(row.surviving_pair_connected == up(by_order));
  }
}

TEST_CASE("both sides keep their digits in double") {
  CHECK(relative_error(complete_graph_reliability(100, up(0.01)).all_connected.up, 6.416956079107060e-21) <
        1e-14);
  CHECK(relative_error(complete_graph_reliability(60, up(0.5)).all_connected.down, 1.040834085586084e-16) <
        1e-15);
  for (const double alpha : {0x1p-20, 0.03125, 0.5, 1 - 0x1p-10}) {
    const auto exact = complete_graph_reliability(30, up(rational(alpha)), up(rational(7, 8)));
    const auto rounded = complete_graph_reliability(30, up(alpha), up(0.875));
    CHECK(relative_error(rounded.all_connected, exact.all_connected) < 1e-15);
    CHECK(relative_error(rounded.pair_connected, exact.pair_connected) < 1e-15);
    CHECK(relative_error(rounded.survivors_connected, exact.survivors_connected) < 1e-15);
    CHECK(relative_error(rounded.surviving_pair_connected, exact.surviving_pair_connected) < 1e-15);
  }
  // C(1100, 550) overflows a double. Only an isolated node matters here.
  CHECK(relative_error(complete_graph_reliability(1100, down(0.75)).all_connected.down,
                       1100 * std::pow(0.75, 1099)) < 1e-14);
}

TEST_CASE("a ring is enough, and a variable gives the polynomial") {
  CHECK(complete_graph_reliability(4, up(polynomial::variable())).all_connected.up ==
        polynomial(counts{0, 0, 0, 16, -33, 24, -6}));
  CHECK(
      complete_graph_bounds(4, down(polynomial::variable()), complete_graph_formula::all_lower).lower.down ==
      polynomial(counts{0, 0, 0, 4, 3}));
  CHECK(relative_error(complete_graph_reliability(4, up(bare_ring::of(0.9L))).all_connected.up.peek(),
                       0.995814) < 1e-15);
  const double bare = complete_graph_bounds(5, down(bare_real::of(0.25)), complete_graph_formula::pair_lower)
                          .lower.down.peek();
  CHECK(relative_error(bare, 2.0 / 256 * 729 / 512) < 1e-15);
}

TEST_CASE("Frank and Gaul's bounds hold, and their approximations approach the truth") {
  using enum complete_graph_formula;
  for (const rational& q : failure_range()) {
    const probability<double> link = down(to_double(q));
    const auto table = complete_graph_table(13, down(rational(link.down)));
    for (std::size_t n = 2; n <= table.size(); ++n) {
      CAPTURE(n, q);
      for (const auto formula : {all_upper, all_lower, all_lower_closed_form})
        REQUIRE(contains(complete_graph_bounds(n, link, formula), table[n - 1].all_connected));
      for (const auto formula : {pair_upper, pair_lower})
        REQUIRE(contains(complete_graph_bounds(n, link, formula), table[n - 1].pair_connected));
    }
  }
  const probability<rational> q = down(rational(1, 10));
  CHECK(complete_graph_bounds(4, q, all_upper).upper.down == rational(400 - 6, 100'000));
  CHECK(complete_graph_bounds(4, q, pair_upper).upper.down == rational(200 - 1, 100'000));
  CHECK(complete_graph_bounds(4, q, all_lower_closed_form).lower.down ==
        rational(14641 - 10000 - 1, 1'000'000));
  CHECK(throws_with<hypothesis_error>([&] { return complete_graph_bounds(5, q, pair_lower); },
                                      {"square root"}));

  const auto truth = complete_graph_reliability(150, up(0.5), up(0.9));
  const auto near = complete_graph_approximation(150, up(0.5), up(0.9));
  CHECK(relative_error(near.all_connected.down, truth.all_connected.down) < 1e-9);
  CHECK(relative_error(near.pair_connected.down, truth.pair_connected.down) < 1e-9);
  CHECK(relative_error(near.survivors_connected.down, truth.survivors_connected.down) < 1e-9);
  CHECK(complete_graph_approximation(3, up(rational(1, 2)), up(rational(1, 2))).surviving_pair_connected.up ==
        rational(1, 16));
}

TEST_CASE("connected labelled graphs") {
  CHECK(count_connected_graphs(1) == counts{1});
  CHECK(count_connected_graphs(6) ==
        counts{0, 0, 0, 0, 0, 1296, 3660, 5700, 6165, 4945, 2997, 1365, 455, 105, 15, 1});  // OEIS A062734
  CHECK(sum_of(count_connected_graphs(12)) == big_int("73354596206766622208"));             // OEIS A001187
  CHECK(count_connected_graphs(40)[39] == pow(big_int(40), 38));
}

}  // namespace netrel::test
