#pragma once

#include <algorithm>
#include <vector>

#include <netrel/engine/joins/served_nodes.hpp>
#include <netrel/engine/tree/lowering.hpp>

namespace netrel::detail {

/// Each vertex of `starts` is the only source in turn; the passes run side by side. `take(i, nodes)` is
/// called for each start, in order.
template <field T>
void serve_from_each(const posed_question<T>& asked, const std::vector<vertex_id>& starts, supervisor& guard,
                     function_ref<void(std::size_t, probability<T>*)> take) {
  const std::size_t n = asked.g.vertex_count();
  const auto serve = [&](std::size_t i, probability<T>* nodes, supervisor& own) {
    question_shape from_one = asked;
    from_one.source.assign(n, false);
    from_one.source[starts[i]] = true;
    const std::vector<probability<T>> found =
        served_nodes(plan_one_service(from_one, asked.given, own), n, asked.given, own);
    std::copy(found.begin(), found.end(), nodes);
  };
  for_each_result<probability<T>>({"serving from each node", starts.size(), n}, guard, serve, take);
}

}  // namespace netrel::detail
