#pragma once

#include <algorithm>

#include <netrel/core/detail/random_source.hpp>
#include <netrel/model/detail/served_vertices.hpp>

namespace netrel::detail {

/// Draws every element of a question. The *triggers* are the risks, and on request all else too. A draw can
/// be held to those in which one of them is down, which is what makes rare ones show.
class network_draws {
 public:
  network_draws(const posed_question<double>& asked, bool all_are_triggers) : asked_(asked), served_(asked) {
    for (std::uint32_t e = asked.risk_element(0); e < asked.perfect_element(); ++e) order_.push_back(e);
    for (std::uint32_t e = 0; e < asked.risk_element(0); ++e) {
      if (asked.given[e].down > 0) order_.push_back(e);
    }
    for (std::size_t i = 0; i < (all_are_triggers ? order_.size() : asked.risks.size()); ++i) {
      const probability<double>& p = asked.given[order_[i]];
      const bool is_exclusive = i < asked.exclusive_risks;
      first_by_.push_back(triggered_.down += is_exclusive ? p.down : triggered_.up * p.down);
      triggered_.up = is_exclusive ? asked.calm() : triggered_.up * p.up;
    }
  }

  /// `down` is the chance that some trigger is.
  [[nodiscard]] const probability<double>& triggered() const { return triggered_; }

  /// Which vertices are served. It lasts until the next draw.
  const buffer<bool>& draw(random_source& random, bool with_a_trigger) {
    const double mark = random.uniform() * (with_a_trigger ? triggered_.down : 1);
    const auto first = static_cast<std::size_t>(std::lower_bound(first_by_.begin(), first_by_.end(), mark) -
                                                first_by_.begin());
    is_down_.assign(asked_.element_count(), false);
    std::size_t next = first;
    if (first < first_by_.size()) is_down_[order_[next++]] = true;
    next = std::max(next, asked_.exclusive_risks);
    for (; next < order_.size(); ++next)
      is_down_[order_[next]] = random.uniform() < asked_.given[order_[next]].down;
    return served_.without(is_down_);
  }

 private:
  const posed_question<double>& asked_;
  served_vertices served_;
  buffer<std::uint32_t> order_;
  buffer<double> first_by_;  // the chance that one of the triggers up to this is down
  probability<double> triggered_;
  buffer<bool> is_down_;
};

}  // namespace netrel::detail
