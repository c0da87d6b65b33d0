#pragma once

#include <algorithm>
#include <concepts>
#include <numeric>
#include <utility>
#include <vector>

#include <netrel/core/detail/function_ref.hpp>

namespace netrel::detail {

/// One instance of `std::sort` for all callers.
NETREL_DETAIL_OUTLINED inline std::vector<std::size_t> stable_order(
    std::size_t count, function_ref<bool(std::size_t, std::size_t)> less) {
  std::vector<std::size_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](std::size_t a, std::size_t b) { return a < b ? !less(b, a) : less(a, b); });
  return order;
}

/// `std::stable_sort` of libstdc++ 12 draws a deprecation warning from Clang 19, in every user's build.
template <std::movable Item, std::predicate<const Item&, const Item&> Less>
void sort_stably(std::vector<Item>& items, const Less& less) {
  const std::vector<std::size_t> order =
      stable_order(items.size(), [&](std::size_t a, std::size_t b) { return less(items[a], items[b]); });
  std::vector<Item> sorted;
  sorted.reserve(items.size());
  for (const std::size_t i : order) sorted.push_back(std::move(items[i]));
  items = std::move(sorted);
}

}  // namespace netrel::detail
