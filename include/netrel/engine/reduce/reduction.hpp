#pragma once

#include <cstddef>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/engine/reduce/recipe.hpp>

namespace netrel::detail {

/// A problem as a product of independent factors: the required elements, and the kernels. A kernel is a
/// simple graph without a cut vertex; it has two terminals or more, and they cannot fail.
struct reduction {
  recipe arithmetic;
  buffer<problem> kernels;
};

/// Linear time. `element_count` is the number of elements that exist so far.
template <on_demand = void>
reduction reduce(const problem& whole, std::size_t element_count);

NETREL_DETAIL_PRECOMPILED(reduce<>);

}  // namespace netrel::detail

#ifndef NETREL_COMPILED
#include <netrel/engine/reduce/block_reduction.hpp>
#endif
