#include <random>

#include <netrel/core/detail/buffer.hpp>

#include "support/checks.hpp"

namespace netrel::test {

TEMPLATE_TEST_CASE("a buffer does as a vector does", "", big_int, std::uint32_t) {
  std::mt19937 random(1);
  detail::buffer<TestType> got;
  std::vector<TestType> expected;
  for (int step = 0; step < 2000; ++step) {
    const auto item = static_cast<TestType>(big_int(random()) << (std::integral<TestType> ? 0 : 300));
    const std::size_t size = random() % 40;
    if (const auto action = random() % 20; action == 0) {
      got.resize(size);
      expected.resize(size);
    } else if (action == 1) {
      got.assign(size, item);
      expected.assign(size, item);
    } else if (action == 2) {
      detail::buffer<TestType> copy = got;
      got = std::move(copy);
    } else if (action < 6 && !expected.empty()) {
      got.pop_back();
      expected.pop_back();
    } else if (action < 10 && !expected.empty()) {
      got.push_back(got[0]);
      expected.push_back(expected[0]);
    } else {
      got.push_back(item);
      expected.push_back(item);
    }
    REQUIRE(std::equal(got.begin(), got.end(), expected.begin(), expected.end()));
  }
}

}  // namespace netrel::test
