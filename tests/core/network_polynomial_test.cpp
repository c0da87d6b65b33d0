#include <netrel/core/network_polynomial.hpp>

#include "support/checks.hpp"

namespace netrel::test {

TEST_CASE("the forms of K4's polynomial") {
  const network_polynomial r(counts{1, 6, 15, 16, 0, 0, 0});
  CHECK(r.n_form() == counts{0, 0, 0, 16, 15, 6, 1});
  CHECK(r.c_form() == counts{0, 0, 0, 4, 15, 6, 1});
  CHECK(r.h_form() == counts{1, 3, 6, 6});
  CHECK(detail::concat(r) == "16p^3 - 33p^4 + 24p^5 - 6p^6");
  CHECK(r(up(rational(9, 10))).up == rational(995814, 1000000));
  CHECK(r(up(0)) == down(1));
  CHECK(r(up(1)) == down(0));
  CHECK(relative_error(r(down(1e-30)).down, 4e-90) < 1e-15);
  CHECK(r(up(polynomial::variable())).up == r.power_form());
  CHECK(r.derivative(up(rational(1, 3))) == r.power_form().derivative()(rational(1, 3)));
  CHECK(relative_error(r.derivative(down(1e-30)), 12e-60) < 1e-15);
}

TEST_CASE("coefficients beyond the range of double") {
  counts f = detail::binomial_row(3000, 3000);  // 3000 parallel links
  f.back() = 0;
  const network_polynomial r(f);
  CHECK(relative_error(r(down(0.875)).down, std::pow(0.875, 3000)) < 1e-15);
  CHECK(r(down(0.5)).up == 1);
  CHECK(relative_error(r(up(1e-12)).up, -std::expm1(3000 * std::log1p(-1e-12))) < 1e-15);
}

TEST_CASE("impossible coefficients are refused") {
  CHECK(throws_with([] { return network_polynomial(counts{1, 3, 0}); }, {"F_1 = 3"}));
  CHECK(throws_with([] { return network_polynomial(counts{}); }, {"F_0"}));
}

TEST_CASE("polynomial arithmetic and printing") {
  const polynomial x = polynomial::variable();
  CHECK(((x - polynomial(1)) * (x + polynomial(1))).to_string() == "-1 + x^2");
  CHECK((x * polynomial(0)).to_string() == "0");
  CHECK((x * x * x)(2) == 8.0);
}

}  // namespace netrel::test
