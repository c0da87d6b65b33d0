#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <vector>

#include <netrel/core/detail/buffer.hpp>

namespace netrel::detail {

/// An item's number, and what it is sorted by.
struct keyed_item {
  std::uint64_t key;
  std::uint64_t tie_breaker;
  std::uint32_t item;
};

/// One instance of `std::sort` for all that the planner sorts; each would add a tenth of a second to a build.
NETREL_DETAIL_OUTLINED inline void sort_by_keys(buffer<keyed_item>& items) {
  std::sort(items.begin(), items.end(), [](const keyed_item& a, const keyed_item& b) {
    return a.key < b.key || (a.key == b.key && a.tie_breaker < b.tie_breaker);
  });
}

NETREL_DETAIL_OUTLINED inline void sort_and_drop_repeats(buffer<std::uint32_t>& numbers) {
  std::sort(numbers.begin(), numbers.end());
  numbers.truncate(static_cast<std::size_t>(std::unique(numbers.begin(), numbers.end()) - numbers.begin()));
}

template <std::totally_ordered Item>
void sort_and_drop_repeats(std::vector<Item>& items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

}  // namespace netrel::detail
