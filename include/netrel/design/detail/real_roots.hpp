#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include <netrel/core/detail/supervisor.hpp>
#include <netrel/core/polynomial.hpp>

namespace netrel::detail {

using coefficient_list = std::vector<big_int>;

inline coefficient_list primitive_part(coefficient_list p) {
  while (!p.empty() && p.back() == 0) p.pop_back();
  big_int content = 0;
  for (const big_int& c : p) content = content == 1 ? content : big_int(gcd(content, c));
  for (big_int& c : p) c /= content;
  return p;
}

/// The quotient and the remainder, each up to a constant factor.
inline std::pair<coefficient_list, coefficient_list> pseudo_divide(coefficient_list rest,
                                                                   const coefficient_list& divisor) {
  coefficient_list quotient(rest.size());
  for (; rest.size() >= divisor.size(); rest.pop_back()) {
    const big_int lead = rest.back();
    const std::size_t shift = rest.size() - divisor.size();
    for (big_int& c : quotient) c *= divisor.back();
    for (big_int& c : rest) c *= divisor.back();
    quotient[shift] = lead;
    for (std::size_t i = 0; i < divisor.size(); ++i) rest[shift + i] -= lead * divisor[i];
  }
  return {primitive_part(std::move(quotient)), primitive_part(std::move(rest))};
}

/// A polynomial with the same roots, each of them once.
inline coefficient_list square_free(const polynomial& p, const supervisor& guard) {
  coefficient_list a = p.coefficients();
  for (coefficient_list b = primitive_part(p.derivative().coefficients()); !b.empty();
       a = std::exchange(b, pseudo_divide(a, b).second))
    guard.check();
  return pseudo_divide(p.coefficients(), a).first;
}

/// p(x + 1).
inline coefficient_list shifted(coefficient_list p) {
  for (std::size_t j = p.size() - 1; j-- > 0;) {
    for (std::size_t i = j; i + 1 < p.size(); ++i) p[i] += p[i + 1];
  }
  return p;
}

/// Descartes' rule: at least the number of roots strictly between 0 and 1, and equal to it if 0 or 1.
inline std::size_t sign_changes_inside(const coefficient_list& p) {
  std::size_t changes = 0;
  int last = 0;
  for (const big_int& c : shifted({p.rbegin(), p.rend()})) {
    if (c.sign() * last < 0) ++changes;
    if (c != 0) last = c.sign();
  }
  return changes;
}

struct root_interval {
  rational lower;
  rational upper;
};

/// The roots strictly between 0 and 1, ascending, by bisection. Each interval is one exact root, or holds
/// one, has none at its ends, and is 2^60 times narrower than its distance from 0 and from 1. Bisection never
/// separates a multiple root, so if it goes that deep, it starts again without them.
template <on_demand = void>
std::vector<root_interval> roots_between_0_and_1(const polynomial& p, const supervisor& guard) {
  struct piece {
    coefficient_list stretched;  // the polynomial over this piece, as if that were (0, 1)
    root_interval span;
  };
  const rational precision(big_int(1) << 60);
  bool simple_roots = false;
  std::vector<root_interval> roots;
  std::vector<piece> pending{{p.coefficients(), {0, 1}}};
  while (!pending.empty()) {
    guard.check();
    auto [c, span] = std::move(pending.back());
    pending.pop_back();
    const std::size_t changes = sign_changes_inside(c);
    if (changes == 0) continue;
    const bool narrow =
        (span.upper - span.lower) * precision <= std::min<rational>(span.lower, 1 - span.upper);
    if (narrow && changes > 1 && !std::exchange(simple_roots, true)) {
      pending.assign(1, {square_free(p, guard), {0, 1}});
      roots.clear();
    } else if (narrow && changes == 1 && c[0] != 0 && polynomial(c)(big_int(1)) != 0) {
      roots.push_back(span);
    } else {
      for (std::size_t i = 0; i < c.size(); ++i) c[i] <<= c.size() - 1 - i;
      const rational middle = (span.lower + span.upper) / 2;
      pending.push_back({shifted(c), {middle, span.upper}});
      if (pending.back().stretched[0] == 0) roots.push_back({middle, middle});
      pending.push_back({std::move(c), {span.lower, middle}});
    }
  }
  std::sort(roots.begin(), roots.end(),
            [](const root_interval& a, const root_interval& b) { return a.lower < b.lower; });
  return roots;
}

}  // namespace netrel::detail
