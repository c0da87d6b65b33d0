#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include <netrel/core/big_number.hpp>
#include <netrel/graph/graph.hpp>

namespace netrel::detail {

/// Whether all counts fit a word, and 3^n steps take less time than making a plan.
inline bool is_small_for_polynomial(const graph<>& g) {
  return g.vertex_count() <= 11 && g.edge_count() <= 64;
}

/// The all-terminal F form by Gilbert's recurrence, for streams of millions of small graphs. In powers of q,
/// C(S) = 1 - the sum over T of C(T) q^(links between T and the rest of S), where T is the component of
/// vertex 0. That takes only shifts and subtractions, which may wrap round, because the final counts fit.
inline std::vector<big_int> small_f_form(const graph<>& g) {
  const std::size_t sets = std::size_t{1} << g.vertex_count();
  std::vector<std::uint8_t> inside(sets);  // the links within each set
  for (const edge& e : require_two_way(g).edges()) ++inside[std::size_t{1} << e.u | std::size_t{1} << e.v];
  for (std::size_t bit = 1; bit < sets; bit *= 2) {
    for (std::size_t set = bit; set < sets; set = (set + 1) | bit) inside[set] += inside[set ^ bit];
  }
  const std::size_t stride = g.edge_count() + 1;
  std::vector<std::uint64_t> connected(sets / 2 * stride);  // for the sets with vertex 0
  for (std::size_t part = 1; part < sets; part += 2) {
    std::uint64_t* const own = &connected[part / 2 * stride];
    ++own[0];
    if (own[0] == 0) continue;  // disconnected even with every link up
    const std::size_t others = (sets - 1) ^ part;
    const std::size_t degree = inside[part];
    for (std::size_t rest = others; rest != 0; rest = (rest - 1) & others) {
      std::uint64_t* const whole =
          &connected[(part | rest) / 2 * stride + inside[part | rest] - degree - inside[rest]];
      for (std::size_t i = 0; i <= degree; ++i) whole[i] -= own[i];
    }
  }
  // The sum of c_j q^j (p + q)^(m - j) has the coefficients F.
  const std::uint64_t* const c = &connected[connected.size() - stride];
  std::vector<std::uint64_t> f(stride);
  for (std::size_t j = 0; j < stride; ++j) {
    for (std::size_t i = j; i > 0; --i) f[i] += f[i - 1];
    f[j] += c[j];
  }
  return {f.begin(), f.end()};
}

}  // namespace netrel::detail
