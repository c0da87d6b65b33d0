#include <locale>
#include <sstream>

#include <netrel/core/network_polynomial.hpp>
#include <netrel/io/read.hpp>
#include <netrel/io/write.hpp>

#include "support/checks.hpp"

namespace netrel::test {
namespace {

/// While it lives, the global locale groups every digit, and has a decimal comma.
class grouping_locale {
 public:
  ~grouping_locale() { std::locale::global(before_); }

 private:
  struct marks : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
    char do_thousands_sep() const override { return '.'; }
    std::string do_grouping() const override { return "\1"; }
  };
  std::locale before_ = std::locale::global(std::locale(std::locale::classic(), new marks));
};

}  // namespace

TEST_CASE("no digit follows the global locale") {
  const grouping_locale grouping;
  std::istringstream in("a b 0.9\nb c 1000/3001\n");
  std::ostringstream out;
  write_network(out, read_network(in));
  CHECK(out.str() == "a b 0.9\nb c 1000/3001\n");
  CHECK(polynomial(counts{-12345, 0, big_int(1) << 70}).to_string() == "-12345 + 1180591620717411303424x^2");
  CHECK(rational_polynomial(rational(1000, 1001)).to_string() == "1000/1001");
  CHECK(throws_with([] { return network_polynomial(counts{1, 1234}); }, {"F_1 = 1234 "}));
}

}  // namespace netrel::test
