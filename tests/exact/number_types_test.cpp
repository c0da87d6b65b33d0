#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/multiprecision/cpp_dec_float.hpp>
#include <boost/multiprecision/gmp.hpp>
#include <boost/multiprecision/mpfr.hpp>
#include <boost/numeric/interval.hpp>
#include <boost/rational.hpp>

#include <netrel/core/polynomial.hpp>
#include <netrel/exact/reliability.hpp>

#include "support/enumeration.hpp"
#include "support/stand_ins.hpp"

namespace netrel::test {
namespace {

namespace mp = boost::multiprecision;

/// A wheel with one spoke and one rim link subdivided: planar, with a kernel and with series reductions.
graph<> subdivided_wheel() {
  return {{0, 1}, {1, 2}, {2, 3}, {3, 5}, {5, 0}, {4, 0}, {4, 1}, {4, 2}, {4, 6}, {6, 3}};
}

template <class T, class Check>
void check_every_engine(const probability<T>& link, const rational& q, Check check) {
  for (const terminals& chosen : {terminals(), terminals{0, 2, 6}}) {
    const probability<rational> expected = value_of_f_form(enumerated_f_form(subdivided_wheel(), chosen), q);
    for (const engine method :
         {engine::frontier, engine::planar, engine::subsets, engine::pivotal, engine::tree}) {
      CAPTURE(to_string(method), chosen.are_named());
      const probability<T> got = reliability(subdivided_wheel(), link, chosen, {.engine = method});
      CHECK(check(got.up, expected.up));
      CHECK(check(got.down, expected.down));
    }
  }
}

}  // namespace

TEMPLATE_TEST_CASE("floating types keep their own precision on both sides", "", long double,
                   mp::cpp_bin_float_50, mp::cpp_dec_float_50, mp::mpfr_float_50) {
  const rational q(1, 1'000'000'000);
  check_every_engine(
      probability_cast<TestType>(down(q)), q, [](const TestType& got, const rational& expected) {
        using std::abs;
        const TestType truth =
            static_cast<TestType>(numerator(expected)) / static_cast<TestType>(denominator(expected));
        return abs(got - truth) < 50 * std::numeric_limits<TestType>::epsilon() * truth;
      });
}

TEST_CASE("GMP's rationals are exact") {
  check_every_engine(
      down(mp::mpq_rational(1, 7)), rational(1, 7),
      [](const mp::mpq_rational& got, const rational& expected) { return got.str() == expected.str(); });
}

TEST_CASE("boost::rational is exact") {
  using fraction = boost::rational<long>;
  check_every_engine(down(fraction(1, 10)), rational(1, 10),
                     [](const fraction& got, const rational& expected) {
                       return rational(got.numerator(), got.denominator()) == expected;
                     });
}

TEST_CASE("intervals contain the truth") {
  using interval = boost::numeric::interval<double>;
  check_every_engine(down(interval(1) / interval(1000)), rational(1, 1000),
                     [](const interval& got, const rational& expected) {
                       return rational(got.lower()) <= expected && expected <= rational(got.upper()) &&
                              width(got) < 1e-13 * got.lower();
                     });
}

TEST_CASE("a ring is all that exact reliability needs") {
  check_every_engine(down(bare_ring::of(0.25)), rational(1, 4),
                     [](const bare_ring& got, const rational& expected) {
                       return relative_error(got.peek(), to_double(expected)) < 1e-15;
                     });
  check_every_engine(
      down(polynomial::variable()), rational(1, 4),
      [](const polynomial& got, const rational& expected) { return got(rational(1, 4)) == expected; });
}

}  // namespace netrel::test
