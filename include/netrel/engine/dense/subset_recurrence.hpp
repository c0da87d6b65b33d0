#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/core/detail/supervisor.hpp>
#include <netrel/engine/problem.hpp>

namespace netrel::detail {

inline constexpr std::size_t most_subset_vertices = 30;

inline std::size_t subsets_of(std::size_t vertices) { return std::size_t{1} << vertices; }

/// Sets the 2^count entries of `table`: that for a set is the product of its members' factors.
template <ring T>
NETREL_DETAIL_OUTLINED void fill_products(T* table, std::size_t count, const buffer<T>& factor,
                                          std::size_t first = 0) {
  table[0] = T(1);
  for (std::size_t y = 0; y < count; ++y) {
    for (std::size_t set = 0; set < subsets_of(y); ++set)
      table[subsets_of(y) + set] = table[set] * factor[first + y];
  }
}

/// out[X] += the sum over all splits of X into T and U of a[T] b[U] apart(T, U), where apart(T, U) is the
/// weight of all links between T and U being down. Sets of the first k vertices are bit masks.
template <ring T>
class split_convolution {
 public:
  /// `down[x][y]`: the weight of the link between x and y being down; 1 where there is none.
  NETREL_DETAIL_COLD split_convolution(const buffer<buffer<T>>& down, std::size_t vertices)
      : apart_(vertices) {
    for (std::size_t x = 0; x < vertices; ++x) {
      apart_[x].resize(subsets_of(x));
      fill_products(apart_[x].data(), x, down[x]);
    }
    for (std::size_t t = 0; t < base_size; ++t) {
      for (std::size_t u = 0; u < base_size; ++u) {
        base_[t][u] = T(1);
        for (std::size_t x = 0; x < std::min(base_vertices, vertices); ++x) {
          const std::size_t across = ((t >> x & 1) != 0 ? u : 0) | ((u >> x & 1) != 0 ? t : 0);
          base_[t][u] *= apart_[x][across % subsets_of(x)];
        }
      }
    }
  }

  /// Computes only the X whose vertices from `free` up are as in `chosen`. `scratch` has 2^k entries.
  /// The last vertex is outside X, or in T, or in U; its links to the other part scale that part's table.
  // NOLINTNEXTLINE(misc-no-recursion): at most `most_subset_vertices` deep
  void add(std::size_t k, const T* a, const T* b, T* out, T* scratch, std::size_t free,
           std::size_t chosen) const {
    if (k == 0) {
      out[0] += T(a[0] * b[0]);
      return;
    }
    if (k == base_vertices) return add_base(a, b, out, std::make_index_sequence<base_size>());
    const std::size_t half = subsets_of(--k);
    if (k < free || (chosen & half) == 0) add(k, a, b, out, scratch, free, chosen);
    if (k >= free && (chosen & half) == 0) return;
    scale(b, apart_[k].data(), scratch, half);
    add(k, a + half, scratch, out + half, scratch + half, free, chosen);
    scale(a, apart_[k].data(), scratch, half);
    add(k, scratch, b + half, out + half, scratch + half, free, chosen);
  }

 private:
  static constexpr std::size_t base_vertices = 3;
  static constexpr std::size_t base_size = 8;

  static void scale(const T* table, const T* factor, T* result, std::size_t size) {
    run_vectorised<T>([&] {
      std::size_t i = 0;
      for (; i + 4 <= size; i += 4) {
        const std::array<T, 4> run{T(table[i] * factor[i]), T(table[i + 1] * factor[i + 1]),
                                   T(table[i + 2] * factor[i + 2]), T(table[i + 3] * factor[i + 3])};
        std::copy(run.begin(), run.end(), result + i);
      }
      for (; i < size; ++i) result[i] = table[i] * factor[i];
    });
  }

  /// The splits of `Set` whose first part is `Part` or an earlier subset, unrolled at compile time.
  template <std::size_t Set, std::size_t Part>
  NETREL_DETAIL_TRIVIAL T base_sum(const T* a, const T* b) const {
    if constexpr (Part == 0) {
      return a[0] * b[Set];
    } else if constexpr (Part == Set) {
      return a[Set] * b[0] + base_sum < Set, (Part - 1) & Set > (a, b);
    } else {
      return T(a[Part] * b[Set ^ Part]) * base_[Part][Set ^ Part] + base_sum < Set, (Part - 1) & Set > (a, b);
    }
  }

  template <std::size_t... Set>
  void add_base(const T* a, const T* b, T* out, std::index_sequence<Set...> /*sets*/) const {
    run_vectorised<T>([&] { ((out[Set] += base_sum<Set, Set>(a, b)), ...); });
  }

  buffer<buffer<T>> apart_;  // [x][set of lower vertices]
  std::array<std::array<T, base_size>, base_size> base_;
};

/// The engine for dense graphs: 3^n / 4 terms, none of them negative.
///
/// Let C(S) be the weight of the set S being connected by its own links, with last vertices w < v. Without
/// v, the component of w is some T, and the rest U has no link to T. So C(S) is the sum over T of
/// C(T) reaches(v, T) apart(T, U) C(U + v). The answer then sorts all cases by one terminal's component.
template <ring T>
class subset_recurrence {
 public:
  NETREL_DETAIL_COLD subset_recurrence(const problem& kernel, const problem_weights<T>& all,
                                       supervisor& guard)
      : kernel_(kernel), nodes_(all.node), guard_(guard), n_(kernel.node.size()) {
    const char* const purpose = "the recurrence over the subsets of ";
    guard.require_memory(std::exp2(static_cast<double>(n_)) * sizeof(T) * (3 + guard.threads() / 4.0),
                         {purpose, n_, " vertices"});
    if (n_ > most_subset_vertices)
      refuse(limit::size, purpose, n_, " vertices is past the limit of ", most_subset_vertices);
    up_.assign(n_, buffer<T>(n_, T(0)));
    down_.assign(n_, buffer<T>(n_, T(1)));
    total_ = down_;
    for (edge_id id = 0; id < kernel.link.size(); ++id) {
      const auto [u, v] = kernel.structure.edges()[id];
      up_[u][v] = up_[v][u] = all.link[id].up;
      down_[u][v] = down_[v][u] = all.link[id].down;
      total_[u][v] = total_[v][u] = T(all.link[id].up + all.link[id].down);
    }
  }

  weights<T> solve() && {
    connected_.assign(subsets_of(n_), T(0));
    const split_convolution<T> convolution(down_, n_ - 2);
    for (std::size_t v = 0; v < n_; ++v) add_sets_ending_in(v, convolution);
    return sort_by_component();
  }

 private:
  void add_sets_ending_in(std::size_t v, const split_convolution<T>& convolution) {
    T* const with_v = &connected_[subsets_of(v)];
    with_v[0] = T(1);
    buffer<T> all_down(subsets_of(v));
    fill_products(all_down.data(), v, down_[v]);
    buffer<T> attached(subsets_of(v), T(0));  // first reaches(v, T), then times C(T)
    for (std::size_t set = 1; set < attached.size(); ++set) {
      const std::size_t rest = set & (set - 1);
      const auto y = static_cast<std::size_t>(std::countr_zero(set));
      attached[set] = T(attached[rest] * total_[v][y] + all_down[rest] * up_[v][y]);
    }
    for (std::size_t set = 1; set < attached.size(); ++set) attached[set] *= connected_[set];
    buffer<T>& rest_apart = all_down;  // C(U + v) apart(w, U)
    for (std::size_t w = 0; w < v; ++w) {
      guard_.report("summing over subsets", std::pow(3.0, static_cast<double>(v) - static_cast<double>(n_)));
      fill_products(rest_apart.data(), w, down_[w]);
      for (std::size_t set = 0; set < subsets_of(w); ++set) rest_apart[set] *= with_v[set];
      const std::size_t free = w < 10 ? w : std::max<std::size_t>(9, w - 7);
      buffer<buffer<T>> scratch(free == w ? 1 : guard_.threads());
      const std::size_t tasks = subsets_of(w - free);
      guard_.for_each(tasks, [&](std::size_t task, unsigned worker) {
        scratch[worker].resize(subsets_of(w));
        convolution.add(w, &attached[subsets_of(w)], rest_apart.data(), with_v + subsets_of(w),
                        scratch[worker].data(), free,
                        (tasks - 1 - task) << free);  // the largest tasks first
      });
    }
  }

  /// A product over a set's members, from two tables of half the vertices each.
  struct set_product {
    explicit set_product(const buffer<T>& factor)
        : low_bits(factor.size() / 2), low(subsets_of(low_bits)), high(subsets_of(factor.size() - low_bits)) {
      fill_products(low.data(), low_bits, factor);
      fill_products(high.data(), factor.size() - low_bits, factor, low_bits);
    }
    T operator()(std::size_t set) const { return low[set % low.size()] * high[set >> low_bits]; }
    std::size_t low_bits;
    buffer<T> low;
    buffer<T> high;
  };

  /// The root's component is S if S is up and connected, and each other vertex is down or has no link to S
  /// that is up. Links outside S are free. A node that can fail has no link with a fatal outcome, so the two
  /// weights of each of its links add up to 1.
  weights<T> sort_by_component() {
    std::size_t terminals = 0;
    for (std::size_t x = 0; x < n_; ++x) terminals |= kernel_.terminal[x] ? subsets_of(x) : 0;
    const std::size_t root = terminals & (0 - terminals);
    buffer<set_product> apart;
    buffer<set_product> free;
    for (std::size_t x = 0; x < n_; ++x) {
      apart.push_back(set_product(down_[x]));
      free.push_back(set_product(total_[x]));
    }
    constexpr std::size_t batch = 4096;
    buffer<weights<T>> sums((connected_.size() + batch - 1) / batch, {T(0), T(0)});
    guard_.for_each(sums.size(), [&](std::size_t task, unsigned) {
      for (std::size_t set = task * batch; set < std::min(connected_.size(), (task + 1) * batch); ++set) {
        if ((set & root) == 0) continue;
        T mass = connected_[set];
        for (std::size_t x = 0; x < n_; ++x) {
          const bool inside = (set >> x & 1) != 0;
          if (!inside) mass *= free[x](~set % subsets_of(x));
          if (kernel_.node[x] != none) {
            mass *= inside ? nodes_[x].up : T(nodes_[x].down + nodes_[x].up * apart[x](set));
          } else if (!inside) {
            mass *= apart[x](set);
          }
        }
        ((set & terminals) == terminals ? sums[task].up : sums[task].down) += mass;
      }
    });
    weights<T> result{T(0), T(0)};
    for (const weights<T>& sum : sums) {
      result.up += sum.up;
      result.down += sum.down;
    }
    return result;
  }

  const problem& kernel_;
  const buffer<weights<T>>& nodes_;
  supervisor& guard_;
  std::size_t n_;
  buffer<buffer<T>> up_, down_, total_;
  buffer<T> connected_;
};

}  // namespace netrel::detail
