#pragma once

#include <algorithm>
#include <vector>

#include <netrel/engine/tree/served_nodes.hpp>

namespace netrel::detail {

/// Each vertex of `starts` is the only source in turn; the passes run side by side. `take(i, nodes)` is
/// called from any thread, once for each start.
template <field T>
void serve_from_each(const graph<>& g, const std::vector<probability<T>>& given, const buffer<bool>& fallible,
                     const std::vector<vertex_id>& starts, supervisor& guard,
                     function_ref<void(std::size_t, std::vector<probability<T>>)> take) {
  const auto ways = static_cast<unsigned>(std::clamp<std::size_t>(starts.size(), 1, guard.threads()));
  static_cast<void>(guard.memory_limit());  // is looked up once, before the threads ask for it
  guard.for_each(starts.size(), [&](std::size_t i, unsigned worker) {
    if (worker == 0)
      guard.tell("serving from each node", static_cast<double>(i) / static_cast<double>(starts.size()));
    supervisor own = guard.share(ways);
    buffer<bool> is_source(g.vertex_count());
    is_source[starts[i]] = true;
    take(i, served_nodes(plan_exact_joins(make_problem(g, std::move(is_source), fallible), pass_cost<T>, own),
                         given, own));
  });
}

}  // namespace netrel::detail
