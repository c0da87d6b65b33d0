#pragma once

#include <netrel/graph/detail/adjacency.hpp>
#include <netrel/model/detail/posed_question.hpp>

namespace netrel::detail {

/// Answers a question for one state of its elements at a time.
class served_vertices {
 public:
  explicit served_vertices(const question_shape& asked) : asked_(asked), out_(asked.g, heading::forward) {}

  /// `is_down` has an entry for each element. The answer lasts until the next call.
  const buffer<bool>& without(const buffer<bool>& is_down) {
    is_down_ = is_down;
    for (std::size_t r = 0; r < asked_.risks.size(); ++r) {
      for (std::size_t i = 0; is_down[asked_.risk_element(r)] && i < asked_.risks[r].size(); ++i)
        is_down_[asked_.risks[r][i]] = true;
    }
    is_served_.assign(out_.vertex_count(), false);
    queue_.clear();
    for (vertex_id v = 0; v < is_served_.size(); ++v) {
      if (asked_.source[v]) visit(v);
    }
    for (std::size_t i = 0; i < queue_.size(); ++i) {  // NOLINT(modernize-loop-convert): it grows
      for (const arc& a : out_[queue_[i]]) {
        if (!is_down_[a.id]) visit(a.to);
      }
    }
    return is_served_;
  }

 private:
  void visit(vertex_id v) {
    if (is_served_[v] || is_down_[asked_.node_element(v)]) return;
    is_served_[v] = true;
    queue_.push_back(v);
  }

  const question_shape& asked_;
  adjacency out_;
  buffer<bool> is_down_;
  buffer<bool> is_served_;
  buffer<vertex_id> queue_;
};

inline bool serves_all(const question_shape& asked, const buffer<bool>& is_served) {
  bool all = true;
  for (vertex_id v = 0; v < is_served.size(); ++v) all = all && (is_served[v] || !asked.needed[v]);
  return all;
}

/// While just the elements with such a chance are down.
inline buffer<bool> served_without_all(const posed_question<double>& asked,
                                       bool (*is_down)(const probability<double>&)) {
  buffer<bool> flags;
  for (const probability<double>& p : asked.given) flags.push_back(is_down(p));
  return served_vertices(asked).without(flags);
}

inline bool can_work(const posed_question<double>& asked) {
  return serves_all(asked, served_without_all(asked, [](const probability<double>& p) { return p.up == 0; }));
}

inline bool can_fail(const posed_question<double>& asked) {
  return !serves_all(asked,
                     served_without_all(asked, [](const probability<double>& p) { return p.down > 0; }));
}

}  // namespace netrel::detail
