#include <netrel/bounds/enclosure.hpp>
#include <netrel/bounds/tightest_bounds.hpp>
#include <netrel/random/complete_graph_bounds.hpp>

#include "support/enumeration.hpp"

namespace netrel::test {

TEST_CASE("a bound that is tight holds for the fraction that its input was rounded from") {
  const graph<> path = path_graph(30);
  for (int top = 1; top < 101; ++top) {
    const probability<rational> exact = up(rational(top, 101));
    const probability<double> link = probability_cast<double>(exact);
    const auto holds = [](const reliability_bounds<double>& b, const rational& truth) {
      return rational(b.lower.up) <= truth && truth <= rational(b.upper.up) &&
             rational(b.upper.down) <= 1 - truth && 1 - truth <= rational(b.lower.down);
    };
    const rational all_up = detail::power(exact.up, 29);
    const rational triangle = 1 - exact.down * (1 - exact.up * exact.up);
    CAPTURE(top);
    CHECK(holds(spanning_tree_bounds(path, link), all_up));
    CHECK(holds(disjoint_path_bounds(path, link, 0, 29), all_up));
    CHECK(holds(diameter_bounds(path, link), all_up));
    CHECK(holds(harary_bounds(30, 1, link, harary_formula::pair_diameter), all_up));
    CHECK(holds(harary_bounds(3, 2, link, harary_formula::pair_paths), triangle));
    CHECK(holds(tightest_bounds(path, link), all_up));
    CHECK(holds(enclose_reliability(path, link, {.limits = {.threads = 1}}), all_up));
    graph<> bundle(2);
    while (bundle.edge_count() < 29) bundle.add_edge(0, 1);
    CHECK(holds(cut_bounds(bundle, link), 1 - detail::power(exact.down, 29)));
    CHECK(holds(complete_graph_bounds(2, link, complete_graph_formula::all_upper), exact.up));
  }
  const probability<double> too_rare = probability_cast<double>(down(detail::power(rational(1, 10), 400)));
  for (const reliability_bounds<double>& b : std::vector<reliability_bounds<double>>{
           enclose_reliability(path, too_rare), tightest_bounds(path, too_rare)})
    CHECK((b.unreliability_lower() == 0 && b.unreliability_upper() > 0));
}

}  // namespace netrel::test
