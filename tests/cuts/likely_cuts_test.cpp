#include <netrel/cuts/detail/likely_cuts.hpp>

#include "support/enumeration.hpp"

namespace netrel::test {

TEST_CASE("the likely cuts are cuts, and hold every minimal one of their share") {
  for (unsigned seed = 0; seed < 300; ++seed) {
    const random_case c(seed, 10);
    const std::vector<vertex_id> list = c.chosen.in(c.g);
    const std::vector<probability<double>> chances = cast_all<double>(c.elements());
    const std::size_t m = c.g.edge_count();
    edge_set never_up = 0;
    edge_set never_down = 0;
    for (std::size_t x = 0; x < chances.size(); ++x) {
      never_up |= chances[x].up == 0 ? subsets(x) : 0;
      never_down |= chances[x].down == 0 ? subsets(x) : 0;
    }
    const auto parts = [&](edge_set failed) {
      return !connects(c.g, list, failed | never_up, (failed | never_up) >> m);
    };
    if (list.size() == 1 || parts(0)) continue;

    const detail::problem p =
        detail::make_problem(c.g, detail::terminal_flags(c.g, c.chosen), {c.g.vertex_count(), true});
    const detail::likely_cuts found =
        detail::find_likely_cuts(p, detail::birth_rates(chances), 1e-3, detail::supervisor({}));
    CAPTURE(seed);
    std::set<edge_set> listed;
    for (const detail::likely_cut& cut : found.cuts) {
      edge_set failed = 0;
      for (const std::uint32_t x : cut.elements) failed |= subsets(x);
      REQUIRE(parts(failed));
      listed.insert(failed);
    }
    for (edge_set failed = 1; failed < subsets(chances.size()); ++failed) {
      if ((failed & (never_up | never_down)) != 0 || !parts(failed)) continue;
      double chance = 1;
      for (std::size_t x = 0; x < chances.size(); ++x)
        chance *= has(failed, x) ? (parts(failed ^ subsets(x)) ? 0 : chances[x].down) : 1;
      REQUIRE((listed.contains(failed) || chance <= 1.000001e-3 * std::exp(-found.total_rate)));
    }
  }
}

TEST_CASE("the bound on the cuts that are not listed holds") {
  int bounded = 0;
  for (unsigned seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    random_case c(seed, 11);
    std::mt19937 random(seed);
    for (probability<rational>& link : c.links)
      link = seed % 5 < 3 ? down(rational(1, 2 + random() % (seed % 4 == 0 ? 5 : 400))) : link;
    const std::vector<vertex_id> list = c.chosen.in(c.g);
    const std::size_t m = c.g.edge_count();
    const std::vector<probability<double>> chances = cast_all<double>(c.elements());
    if (list.size() == 1) continue;
    const detail::problem p =
        detail::make_problem(c.g, detail::terminal_flags(c.g, c.chosen), {c.g.vertex_count(), seed % 2 == 1});
    const detail::likely_cuts found = detail::find_likely_cuts(
        p, detail::birth_rates(chances), 0.5, detail::supervisor({}), {.share = 2, .work = 1e6});
    edge_set never_up = 0;
    for (std::size_t x = 0; x < chances.size(); ++x) never_up |= chances[x].up == 0 ? subsets(x) : 0;
    std::vector<edge_set> listed;
    for (const detail::likely_cut& cut : found.cuts) {
      edge_set& failed = listed.emplace_back(never_up);
      for (const std::uint32_t x : cut.elements) failed |= subsets(x);
      REQUIRE(!connects(c.g, list, failed, failed >> m));
    }
    const double unlisted = to_double(enumerate(c.elements(), [&](edge_set failed) {
                                        return connects(c.g, list, failed, failed >> m) ||
                                               std::any_of(listed.begin(), listed.end(), [&](edge_set cut) {
                                                 return (cut & ~failed) == 0;
                                               });
                                      }).down);
    REQUIRE(unlisted <= found.unlisted * (1 + 1e-12));
    bounded += unlisted > 0 && found.unlisted < 1 ? 1 : 0;
  }
  CHECK(bounded > 100);
}

}  // namespace netrel::test
