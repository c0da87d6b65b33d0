#include <netrel/exact/reliability_polynomial.hpp>

#include "support/enumeration.hpp"

namespace netrel::test {

TEST_CASE("every engine's polynomial agrees with enumeration") {
  for (unsigned seed = 0; seed < 200; ++seed) {
    const random_case c(seed);
    const counts expected = enumerated_f_form(c.g, c.chosen);
    for (const engine method :
         {engine::automatic, engine::frontier, engine::subsets, engine::pivotal, engine::tree}) {
      CAPTURE(seed, to_string(method));
      REQUIRE(reliability_polynomial(c.g, c.chosen, {.engine = method}).f_form() == expected);
    }
  }
}

TEST_CASE("published polynomials") {
  CHECK(reliability_polynomial(petersen_graph()).f_form() ==
        counts{1, 15, 105, 445, 1230, 2172, 2000, 0, 0, 0, 0, 0, 0, 0, 0, 0});
  // OEIS A062734 and A001187
  CHECK(reliability_polynomial(complete_graph(6)).n_form() ==
        counts{0, 0, 0, 0, 0, 1296, 3660, 5700, 6165, 4945, 2997, 1365, 455, 105, 15, 1});
  CHECK(sum_of(reliability_polynomial(complete_graph(11)).f_form()) == big_int("35641657548953344"));
  CHECK(sum_of(reliability_polynomial(complete_graph(12)).f_form()) == big_int("73354596206766622208"));
}

TEST_CASE("grids have their published counts") {
  // OEIS A359992, A007341 and A373037
  const std::vector<std::string> spanning{
      "1", "5", "431", "555195", "10286937043", "2692324030864335", "9852929684161379901975"};
  const std::vector<std::string> trees{
      "1", "4", "192", "100352", "557568000", "32565539635200", "19872369301840986112"};
  const std::vector<std::string> across{"1", "7", "1135", "3329245", "167176484530", "140386491543732211"};
  for (vertex_id n = 1; n <= 7; ++n) {
    for (const engine method : {engine::planar, engine::frontier}) {
      const network_polynomial r = reliability_polynomial(grid_graph(n, n), {.engine = method});
      CHECK(sum_of(r.f_form()) == big_int(spanning[n - 1]));
      CHECK(r.n_form()[n * n - 1] == big_int(trees[n - 1]));
      CHECK(sum_of(r.h_form()) == big_int(trees[n - 1]));
    }
    if (n < 7)
      CHECK(sum_of(reliability_polynomial(grid_graph(n, n), terminals{0, n * n - 1}).f_form()) ==
            big_int(across[n - 1]));
  }
}

TEST_CASE("a polynomial past the stated size is refused") {
  CHECK(throws_with<limit_error>([] { return reliability_polynomial(path_graph(60'000)); }, {"59999 links"}));
}

}  // namespace netrel::test
