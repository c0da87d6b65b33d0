#include <map>

#include <netrel/lifetime/network_lifetime.hpp>

#include "support/whole_model.hpp"

namespace netrel::test {

TEST_CASE("a survival signature is the share of the choices that work") {
  for (unsigned seed = 0; seed < 64; ++seed) {
    CAPTURE(seed);
    mixed_case c(seed, 6);
    c.risks.clear();
    std::mt19937 random(seed);
    component_types types;
    std::vector<std::uint64_t> members(1 + seed % 3);
    for (std::size_t e = 0; e < c.first_risk(); ++e) {
      const bool is_link = e < c.links.size();
      const bool fails = e < members.size() || (is_link ? seed % 4 != 0 : random() % 2 == 0);
      const std::size_t type = e < members.size() ? e : random() % members.size();
      (is_link ? types.links : types.nodes).push_back(fails ? std::optional(type) : std::nullopt);
      if (fails) members[type] |= subsets(e);
    }
    std::erase(members, 0);
    const std::vector<vertex_id> wanted = c.chosen.in(c.g);
    std::map<std::vector<std::size_t>, std::pair<int, int>> tally;
    const std::uint64_t typed = std::accumulate(members.begin(), members.end(), std::uint64_t{0});
    for (std::uint64_t failed = typed, after = 1; after != 0; after = failed, failed = (failed - 1) & typed) {
      std::vector<std::size_t> working;
      working.reserve(members.size());
      for (const std::uint64_t own : members) working.push_back(size_of(own & ~failed));
      const std::uint64_t served = c.served_without(failed);
      tally[working].first +=
          std::all_of(wanted.begin(), wanted.end(), [&](vertex_id v) { return has(served, v); }) ? 1 : 0;
      ++tally[working].second;
    }
    const typed_signature found = survival_signature(c.g, types, c.supply(), c.chosen);
    REQUIRE(found.size() == tally.size());
    std::size_t entry = 0;
    for (const auto& [working, counted] : tally) {
      CHECK(found.working(entry) == working);
      CHECK(found.survival(entry++) == rational(counted.first, counted.second));
    }
  }
}

TEST_CASE("lifetimes with types, failing nodes and one-way links have their closed forms") {
  const auto at_rate = [](double rate) {
    return [rate](double t) {
      return probability<double>::from_sides(std::exp(-rate * t), -std::expm1(-rate * t));
    };
  };
  graph<> g{{0, 1}, {0, 1}, {1, 2}, {2, 0}};
  g.make_one_way(3);
  // Two links in parallel at rate 1, and then a node and a link at rate 2 each; the last link leads back.
  const double mean = 2.0 / 5 - 1.0 / 6;
  const typed_signature signature = survival_signature(g, {{0, 0, 1, 1}, {std::nullopt, 1}}, sources{0}, {2});
  CHECK(relative_error(network_lifetime(signature, std::vector{at_rate(1), at_rate(2)}).mean(), mean) < 1e-9);
  const link_and_node_lifetimes laws(std::vector{at_rate(1), at_rate(1), at_rate(2), at_rate(2)},
                                     std::vector{at_rate(0), at_rate(2), at_rate(0)});
  CHECK(relative_error(network_lifetime(g, laws, sources{0}, {2}).mean(), mean) < 1e-9);
  CHECK(relative_error(signature(std::vector{down(1e-20), down(1e-50)}).down, 1e-40) < 1e-9);
  CHECK(throws_with<limit_error>(
      [] {
        component_types each;
        for (std::size_t id = 0; id < 40; ++id) each.links.emplace_back(id);
        return survival_signature(cycle_graph(40), each);
      },
      {"entries"}));
}

}  // namespace netrel::test
