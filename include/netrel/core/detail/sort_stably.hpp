#pragma once

#include <algorithm>
#include <concepts>
#include <numeric>
#include <utility>
#include <vector>

namespace netrel::detail {

/// `std::stable_sort` of libstdc++ 12 draws a deprecation warning from Clang 19, in every user's build.
template <std::movable Item, std::predicate<const Item&, const Item&> Less>
void sort_stably(std::vector<Item>& items, const Less& less) {
  std::vector<std::size_t> order(items.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return a < b ? !less(items[b], items[a]) : less(items[a], items[b]);
  });
  std::vector<Item> sorted;
  sorted.reserve(items.size());
  for (const std::size_t i : order) sorted.push_back(std::move(items[i]));
  items = std::move(sorted);
}

}  // namespace netrel::detail
