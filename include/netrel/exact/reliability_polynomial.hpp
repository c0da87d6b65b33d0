#pragma once

#include <netrel/core/network_polynomial.hpp>
#include <netrel/core/options.hpp>
#include <netrel/engine/dense/small_polynomial.hpp>
#include <netrel/engine/residues/interpolation.hpp>
#include <netrel/graph/terminals.hpp>

namespace netrel {

/// The most links for which a polynomial is computed. Its m coefficients have up to m bits each.
inline constexpr std::size_t max_polynomial_edges = 50'000;

/// The reliability as a polynomial in the probability that all links share, with perfect nodes.
///
/// It takes the time of up to m^2 / 100 evaluations in `double`, and eight times the memory of one for each
/// thread. Throws `input_error` for a bad terminal, and `limit_error`.
template <detail::on_demand = void>
[[nodiscard]] network_polynomial reliability_polynomial(const graph<>& g, const terminals& chosen = {},
                                                        const options& limits = {}) {
  if (g.edge_count() > max_polynomial_edges) {
    detail::refuse(limit::size, "a polynomial of ", g.edge_count(), " links is past the limit of ",
                   max_polynomial_edges);
  }
  detail::supervisor guard(limits);
  guard.check();
  if (guard.requested_engine() == engine::automatic && detail::is_small_for_polynomial(g) &&
      chosen.in(g).size() == g.vertex_count()) {
    return network_polynomial(detail::small_f_form(g));
  }
  return network_polynomial(
      detail::interpolated_f_form(detail::make_problem(g, detail::terminal_flags(g, chosen)), guard));
}

template <detail::on_demand = void>
[[nodiscard]] network_polynomial reliability_polynomial(const graph<>& g, const options& limits) {
  return reliability_polynomial(g, terminals(), limits);
}

}  // namespace netrel
