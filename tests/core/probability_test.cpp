#include <locale>

#include <netrel/core/parse.hpp>
#include <netrel/core/probability.hpp>

#include "support/checks.hpp"

namespace netrel::test {

static_assert(!std::constructible_from<probability<double>, double>);
static_assert(!ring<int> && field<rational> && !real<rational> && real<double> && !field<big_int>);

TEST_CASE("a probability holds both sides") {
  CHECK(down(1e-40).down == 1e-40);
  CHECK(up(rational(9, 10)).down == rational(1, 10));
  STATIC_REQUIRE(std::same_as<decltype(up(1)), probability<double>>);
  const rational q(1, 10);
  CHECK(up(1 - q) == down(q));
  const probability<double> tiny = probability_cast<double>(up(parse_probability("0.99999999999999999999")));
  CHECK(tiny.down == 1e-20);
  CHECK(probability_cast<double>(down(rational(pow(big_int(10), 400), pow(big_int(10), 401) + 1))).down ==
        0.1);
}

TEST_CASE("a value outside [0, 1] is no probability") {
  CHECK(throws_with([] { return up(1.5); }, {"up", "1.5"}));
  CHECK(throws_with([] { return down(-0.1); }, {"down", "-0.1"}));
  CHECK(throws_with([] { return down(std::nan("")); }, {"nan"}));
  CHECK(throws_with([] { return up(rational(3, 2)); }, {"3/2"}));
}

TEST_CASE("numbers are parsed exactly, in any locale") {
  struct decimal_comma : std::numpunct<char> {
    [[nodiscard]] char do_decimal_point() const override { return ','; }
  };
  const std::locale before = std::locale::global(
      GENERATE(false, true) ? std::locale(std::locale::classic(), new decimal_comma) : std::locale());
  CHECK(parse_probability("0.075") == rational(3, 40));
  CHECK(parse_probability("0.09") == rational(9, 100));
  CHECK(parse_probability("075/100") == rational(3, 4));
  CHECK(parse_probability("9.0E-1") == rational(9, 10));
  CHECK(parse_probability(" 99.5 % ") == rational(199, 200));
  CHECK(parse_probability(".5") == rational(1, 2));
  CHECK(parse_rational("-1.5e+2") == -150);
  for (const std::string bad : {"", "nan", "1.5", "-0.1", "1/0", "1/-2", ".", "1e", "e1", "0..1", "0x1",
                                "1e-999999999999", "1e--1", "0,5"}) {
    CHECK(throws_with([&] { return parse_probability(bad, "cell B2"); }, {"cell B2", '"' + bad + '"'}));
  }
  CHECK(throws_with([] { return up(1.5); }, {"1.5"}));
  std::locale::global(before);
}

}  // namespace netrel::test
