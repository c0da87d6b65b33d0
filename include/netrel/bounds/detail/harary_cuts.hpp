#pragma once

#include <algorithm>
#include <vector>

#include <netrel/core/combinatorics.hpp>

// How few edges can leave a set of vertices of a Harary graph, and the union bound that follows for an odd
// degree. docs/reference/papers.md has the proof.

namespace netrel::detail {

constexpr std::size_t divide_up(std::size_t a, std::size_t b) { return (a + b - 1) / b; }

/// Formula (12), as printed.
constexpr std::size_t consecutive_cut_size(std::size_t degree, std::size_t count) {
  const std::size_t reach = divide_up(degree, 2);
  return count <= degree / 2 + 1 ? count * (degree + 1 - count) : reach * (reach + 1);
}

/// What leaves `count` vertices of a simple graph of this least degree, even if they form a clique.
constexpr std::size_t clique_cut_size(std::size_t degree, std::size_t count) {
  return count > degree ? 0 : count * (degree + 1 - count);
}

/// A sum of terms weight q^exponent, where the exponent seldom changes from one to the next.
template <field W>
class power_sum {
 public:
  explicit power_sum(const W& q) : q_(q) {}

  void add(const W& weight, std::size_t exponent) {
    if (exponent != exponent_) {
      closed_ = total();
      open_ = W(0);
      exponent_ = exponent;
    }
    open_ += weight;
  }

  [[nodiscard]] W total() const { return closed_ + W(open_ * power(q_, exponent_)); }

 private:
  W q_;
  W closed_ = W(0);
  W open_ = W(0);
  std::size_t exponent_ = 0;
};

/// The sum of q^(edges between the sides) over the splits of H(n, 2 r + 1), or over those that part any one
/// pair, from above. The graph is the ring H(n, 2 r) and m chords across it. The smaller side holds both ends
/// of `whole` chords and one end of `parted` chords, and those two numbers bound what it cuts of the ring.
/// An odd n is n - 1 and a spare vertex, which may join either side and makes no cut smaller. O(n r) terms.
template <field W>
W odd_harary_union_bound(std::size_t n, std::size_t degree, const W& q, bool pair) {
  const std::size_t m = n / 2;
  const std::size_t r = degree / 2;
  const bool has_spare = n % 2 != 0;
  const bool folds = m > 2 * r;  // into H(m, 2 r), with each chord as one vertex
  const auto ring_cut = [r](std::size_t count) { return consecutive_cut_size(2 * r, count); };
  const std::size_t last_whole = folds ? r - 1 : m / 2;
  const std::vector<W> wholes = binomial_row<W>(m, last_whole);
  power_sum<W> sum(q);
  power_sum<W> with_spare(q);
  // Single vertices are counted exactly: of an odd number, one has an edge more.
  sum.add(from_count<W>(pair ? 2 : 2 * m), degree);
  if (has_spare && !pair) sum.add(W(1), degree + 1);
  for (std::size_t whole = 0; whole <= last_whole; ++whole) {
    W sets = wholes[whole];  // times q^parted
    for (std::size_t parted = 0, size = 2 * whole; size <= m; ++parted, ++size) {
      const std::size_t ring = std::max(ring_cut(size), folds ? 2 * ring_cut(whole) : 0);
      const auto beside_chords = [&](std::size_t count) {
        return std::max(ring + parted, clique_cut_size(degree, count)) - parted;
      };
      const W splits = size == m ? W(sets / W(2)) : sets;
      // At most a share size / m of these sets holds one of two given vertices.
      if (size > 1)
        sum.add(pair ? W(W(splits * from_count<W>(size)) / from_count<W>(m)) : splits, beside_chords(size));
      if (size > 0 && has_spare) with_spare.add(splits, beside_chords(std::min(size + 1, m)));
      sets = W(W(sets * q) * from_count<W>(2 * (m - whole - parted))) / from_count<W>(parted + 1);
    }
  }
  // From r whole chords on, the ring's part is constant, and over all splits q^parted adds up to this.
  if (folds) sum.add(power(W(W(2) * W(W(1) + q)), m) / W(has_spare ? 1 : 2), 2 * ring_cut(r));
  return sum.total() + with_spare.total();
}

}  // namespace netrel::detail
