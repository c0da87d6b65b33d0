#pragma once

#include <algorithm>
#include <cmath>

#include <netrel/bounds/detail/pruned_joins.hpp>
#include <netrel/engine/tree/region.hpp>
#include <netrel/service/detail/dual.hpp>

// Where sources are scattered, a vertex's service is decided near it. A region without its links from outside
// gives patterns in which the vertex is served for certain, and with all outside taken for a source, patterns
// in which it is lost for certain. What is neither counts as left out. So no error from afar reaches a
// vertex, the work is linear in the network's size, and the network's own width plays no part.

namespace netrel::detail {

inline constexpr std::size_t smallest_region = 100;  ///< in vertices of the kernel

/// Whether sources are near everywhere, and the joins of the whole would be wide. Where those cannot be had
/// at all, a few sources are worth the attempt.
template <on_demand = void>
bool suits_regions(const supply_problem& kernel, supervisor& guard) {
  constexpr std::size_t least_ties = 16;
  constexpr double narrow = 3e5;  // nanoseconds for a vertex, which is about what its regions take
  std::size_t ties = 0;
  for (const auto [u, v] : kernel.structure.edges()) ties += kernel.is_root(u) || kernel.is_root(v) ? 1 : 0;
  const std::size_t n = kernel.node.size();
  if (ties < least_ties || n > 1000 * ties || n < 4 * smallest_region) return false;
  const bool are_near = n <= 100 * ties;
  if (are_near && n > 20'000) return true;  // to plan the whole would cost as much
  const join_plan whole = plan_joins(kernel, {.most_nanoseconds = 0, .is_exact = false}, guard);
  return !whole.is_possible() || (are_near && whole.nanoseconds > narrow * static_cast<double>(n));
}

/// Bounds the vertices and chains of a kernel, each by the best region that has held it so far.
template <on_demand = void>
class regional_bounds {
 public:
  using number = dual<double>;

  explicit regional_bounds(const supply_problem& kernel) : kernel_(kernel), map_(kernel) {
    const weights<number> unknown{number(0), number(0)};
    for (vertex_id v = 0; v < kernel.node.size(); ++v) {
      best_.nodes.push_back(kernel.is_root(v) ? weights<number>{number(1), number(0)} : unknown);
      best_.left_out.push_back(kernel.is_root(v) ? 0 : 1);
    }
    best_.chains.resize(kernel.chains);
    best_.left_out_of_chains.assign(kernel.chains, 1);
  }

  [[nodiscard]] const kernel_masses<number>& best() const { return best_; }
  [[nodiscard]] std::size_t width() const { return width_; }

  /// Covers the vertices that have a need with regions of `size` vertices. A need is the most that may be
  /// left out; infinity is none.
  void improve(const buffer<double>& needs, std::size_t size, const buffer<weights<number>>& elements,
               supervisor& guard) {
    const buffer<ball> balls = cover(needs, size, guard);
    std::size_t length = 0;
    for (const ball& b : balls) length = std::max(length, b.most_findings);
    for_each_result<finding>(
        {"bounding each region", balls.size(), length}, guard,
        [&](std::size_t i, finding* found, supervisor& own) {
          std::fill_n(found, length, finding());
          bound(balls[i], elements, found, own);
        },
        [&](std::size_t, finding* found) {
          std::for_each_n(found, length, [this](const finding& f) { take(f); });
        });
  }

 private:
  struct ball {
    buffer<vertex_id> vertices;
    double need = HUGE_VAL;  // the least in its core
    std::size_t most_findings = 0;
  };

  /// Of a chain, or in its first masses, of a vertex.
  struct finding {
    chain_outlook<number> masses{};
    double left_out = 1;
    double pairs = 0;
    std::uint32_t subject = none;
    std::uint32_t width = 0;
    bool is_chain = false;
  };

  /// Of the seed's neighbourhood, the vertex around which the most have a need. The seed is among them.
  vertex_id centre_near(vertex_id seed, const buffer<double>& needs, std::size_t core_size) {
    vertex_id centre = seed;
    std::ptrdiff_t most = 0;
    for (const vertex_id v : map_.around(seed, core_size)) {
      const buffer<vertex_id> core = map_.around(v, core_size);
      const std::ptrdiff_t count =
          std::count_if(core.begin(), core.end(), [&](vertex_id u) { return needs[u] < HUGE_VAL; });
      if (count <= most || std::find(core.begin(), core.end(), seed) == core.end()) continue;
      most = count;
      centre = v;
    }
    return centre;
  }

  buffer<ball> cover(buffer<double> needs, std::size_t size, const supervisor& guard) {
    // The rest of a region is too near to its border. The first regions must cover all, and so should overlap
    // little; what they leave is hard, and is best at a centre.
    const std::size_t core_size = std::min((size + 2) / 3, 20 + size / 10);
    const bool is_first = width_ == 0;
    buffer<ball> balls;
    for (vertex_id seed = 0; seed < needs.size(); ++seed) {
      if (needs[seed] == HUGE_VAL) continue;
      guard.check();
      ball next{map_.around(is_first ? centre_near(seed, needs, core_size) : seed, size)};
      std::size_t ties = 0;
      for (std::size_t i = 0; i < next.vertices.size(); ++i) {
        const vertex_id v = next.vertices[i];
        if (i < core_size || next.vertices.size() < size)
          next.need = std::min(next.need, std::exchange(needs[v], HUGE_VAL));
        ties += map_.ties_of(v);
        next.most_findings += 1 + (map_.degree_of(v) + map_.ties_of(v) + 1) / 2;
      }
      std::sort(next.vertices.begin(), next.vertices.end());
      if (ties > 0) balls.push_back(std::move(next));
    }
    return balls;
  }

  void bound(const ball& around, const buffer<weights<number>>& all, finding* found,
             supervisor& guard) const {
    region cut = map_.cut_out(around.vertices);
    constexpr double search = 0.1;  // nanoseconds, times the cube of the size
    const auto size = static_cast<double>(around.vertices.size());
    const join_plan plan = plan_joins(
        std::move(cut.piece), {.most_nanoseconds = search * size * size * size, .is_exact = false}, guard);
    kernel_numbers<number> fed;
    for (const element_id e : cut.elements)
      fed.elements.push_back(e == none ? weights<number>{number(1), number(0)} : all[e]);
    kernel_numbers<number> cut_off = fed;
    for (const element_id e : cut.borders) cut_off.elements[e] = {number(0), number(1)};
    pruning rule{.threshold = around.need * std::pow(size, -2.5) * 10, .few_pairs = 16};
    kernel_masses<number> worst;
    narrow_in_rounds(rule, steepest_round, [&] {
      worst = pass(plan, rule, cut_off, guard);
      return 2 * *std::max_element(worst.left_out.begin(), worst.left_out.end()) / around.need;
    });
    if (worst.nodes.empty()) return;
    rule.threshold *= 3;  // of what this pass leaves out, only the little that is lost widens a bound
    const kernel_masses<number> best = cut.borders.empty() ? worst : pass(plan, rule, fed, guard);

    const double pairs = std::max(worst.pairs, best.pairs);
    const double rounding =
        cut.borders.empty() ? 0 : 16 * pairs * 0x1p-53 + static_cast<double>(all.size() + 4) * 0x1p-51;
    const finding blank{.pairs = pairs, .width = static_cast<std::uint32_t>(plan.width())};
    for (std::size_t i = 0; i < around.vertices.size(); ++i) {
      finding& own = *found++ = blank;
      own.subject = around.vertices[i];
      own.masses.joined = {worst.nodes[i + 1].up, best.nodes[i + 1].down};
      own.left_out = least_of(differences(worst.nodes[i + 1], best.nodes[i + 1], rounding),
                              worst.left_out[i + 1], best.left_out[i + 1]);
    }
    for (std::size_t i = 0; i < cut.chains.size(); ++i) {
      finding& own = *found++ = blank;
      own.subject = cut.chains[i];
      own.is_chain = true;
      const chain_outlook<number>& low = worst.chains[i];
      const chain_outlook<number>& high = best.chains[i];
      own.masses = {{low.joined.up, high.joined.down},
                    {{{low.apart[0].up, high.apart[0].down}, {low.apart[1].up, high.apart[1].down}}}};
      const weights<double> whole = differences(low.joined, high.joined, rounding);
      const weights<double> first = differences(low.apart[0], high.apart[0], rounding);
      const weights<double> second = differences(low.apart[1], high.apart[1], rounding);
      const double broken = all[own.subject].down.value;
      own.left_out = least_of({whole.up + broken * std::max(first.up, second.up),
                               whole.down + broken * std::max(first.down, second.down)},
                              worst.left_out_of_chains[i], best.left_out_of_chains[i]);
    }
  }

  /// How much more is served with the outside, and how much more is lost without it.
  static weights<double> differences(const weights<number>& worst, const weights<number>& best,
                                     double rounding) {
    return {std::max(0.0, best.up.value * (1 + rounding) - worst.up.value),
            std::max(0.0, worst.down.value * (1 + rounding) - best.down.value)};
  }

  /// Either side tells what is neither served nor lost for certain, and the smaller has the smaller rounding.
  static double least_of(const weights<double>& more, double left_out_of_worst, double left_out_of_best) {
    return std::min(more.up + left_out_of_best, more.down + left_out_of_worst);
  }

  static kernel_masses<number> pass(const join_plan& plan, pruning rule, const kernel_numbers<number>& given,
                                    supervisor& guard) {
    for (const weights<number>& w : given.elements) rule.chances.push_back(sides(w.up.value, w.down.value));
    return service_pass<number>(plan, rule, given, guard).run();
  }

  void take(const finding& found) {
    if (found.subject == none) return;
    double& left_out = (found.is_chain ? best_.left_out_of_chains : best_.left_out)[found.subject];
    if (found.left_out >= left_out) return;
    left_out = found.left_out;
    if (found.is_chain) best_.chains[found.subject] = found.masses;
    if (!found.is_chain) best_.nodes[found.subject] = found.masses.joined;
    best_.pairs = std::max(best_.pairs, found.pairs);
    width_ = std::max<std::size_t>(width_, found.width);
  }

  const supply_problem& kernel_;
  region_map<> map_;
  kernel_masses<number> best_;
  std::size_t width_ = 0;
};

}  // namespace netrel::detail
