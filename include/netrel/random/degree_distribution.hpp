#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <optional>
#include <ranges>
#include <utility>
#include <vector>

#include <netrel/core/detail/compiler.hpp>

#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/special_functions/zeta.hpp>

#include <netrel/graph/detail/adjacency.hpp>
#include <netrel/graph/terminals.hpp>
#include <netrel/model/failure_model.hpp>

namespace netrel {

/// The distribution of a random graph's degrees, which is all that the averaged theory of percolation knows
/// of it. Each way to make one throws `input_error` for parameters that define none.
class degree_distribution {
 public:
  /// The highest degree that a table may hold.
  static constexpr std::size_t max_degree = 10'000'000;

  /// From the weights of the degrees 0, 1, 2, ..., which need not add up to 1.
  [[nodiscard]] static degree_distribution tabulated(const std::vector<double>& weights) {
    std::vector<point> points;
    for (std::size_t k = 0; k < weights.size(); ++k) {
      if (!(weights[k] >= 0) || std::isinf(weights[k]))
        detail::reject("degree_distribution: degree ", k, " has the weight ", weights[k]);
      if (weights[k] > 0) points.push_back({static_cast<double>(k), weights[k]});
    }
    if (points.empty()) detail::reject("degree_distribution: no degree has any weight");
    return {std::move(points), [weights](std::size_t k) { return k < weights.size() ? weights[k] : 0; }};
  }

  /// Of a given graph. Loops connect nothing, and are not counted.
  [[nodiscard]] static degree_distribution of(const graph<>& g) {
    const detail::adjacency arcs(g);
    std::vector<double> counts;
    for (const vertex_id v : terminals().in(g)) {
      counts.resize(std::max(counts.size(), arcs[v].size() + 1));
      ++counts[arcs[v].size()];
    }
    return tabulated(counts);
  }

  /// Of the inhomogeneous binomial graph, in which each edge of `g` is present with its own probability.
  /// This is the exact mixture over the vertices; for many rare edges it tends to `poisson`.
  template <probability_source Links>
    requires std::same_as<number_type<Links>, double>
  [[nodiscard]] static degree_distribution inhomogeneous(const graph<>& g, const Links& present) {
    const std::vector<probability<double>> links = detail::listed(present, g.edge_count(), "link");
    const detail::adjacency arcs(g);
    std::vector<double> weights;
    for (const vertex_id v : terminals().in(g)) {
      std::vector<double> own{1};
      for (const detail::arc& a : arcs[v]) {
        if (own.back() > 0) own.push_back(0);
        for (std::size_t k = own.size(); k-- > 0;)
          own[k] = own[k] * links[a.id].down + (k > 0 ? own[k - 1] * links[a.id].up : 0);
      }
      weights.resize(std::max(weights.size(), own.size()));
      std::transform(own.begin(), own.end(), weights.begin(), weights.begin(), std::plus<>());
    }
    return tabulated(weights);
  }

  [[nodiscard]] static degree_distribution poisson(double mean) {
    require_within(mean, 0, max_degree / 2.0, "the mean");
    const auto mode = static_cast<std::size_t>(mean);
    std::vector<double> weights(mode + 1, 1);
    for (std::size_t k = mode; k > 0; --k) weights[k - 1] = weights[k] * static_cast<double>(k) / mean;
    while (weights.back() > 1e-300)
      weights.push_back(weights.back() * mean / static_cast<double>(weights.size()));
    return tabulated(weights);
  }

  /// In proportion to k^-exponent for k from `least` to `most`.
  [[nodiscard]] static degree_distribution bounded_power_law(double exponent, std::size_t least,
                                                             std::size_t most) {
    require_within(exponent, 0, 100, "the exponent");
    require_within(static_cast<double>(most), 1, max_degree, "the highest degree");
    require_within(static_cast<double>(least), 1, static_cast<double>(most), "the lowest degree");
    std::vector<double> weights(most + 1);
    for (std::size_t k = least; k <= most; ++k)
      weights[k] = std::pow(static_cast<double>(k) / static_cast<double>(least), -exponent);
    return tabulated(weights);
  }

  /// In proportion to k^-exponent e^(-k / cutoff), for k from 1.
  [[nodiscard]] static degree_distribution power_law_with_cutoff(double exponent, double cutoff) {
    require_within(exponent, 0, 100, "the exponent");
    require_within(cutoff, 0.01, 1e15, "the cut-off");
    const auto weight = [=](double k) { return std::pow(k, -exponent) * std::exp(-k / cutoff); };
    return {summation_points(weight, 60 * cutoff + 10),
            [=](std::size_t k) { return k == 0 ? 0 : weight(static_cast<double>(k)); }};
  }

  /// In proportion to k^-exponent, for k from 1. The mean is infinite up to an exponent of 2, and the second
  /// moment up to 3.
  template <detail::on_demand = void>
  [[nodiscard]] static degree_distribution power_law(double exponent) {
    require_within(exponent, std::nextafter(1.0, 2.0), 100, "the exponent, which must exceed 1,");
    const auto weight = [=](double k) { return std::pow(k, -exponent); };
    const auto sum = [=](int power) {
      return exponent - power > 1 ? boost::math::zeta(exponent - power) : HUGE_VAL;
    };
    constexpr int octaves = 318;  // to a degree of 1e100
    const auto sum_beyond = [=](int power) {
      const double excess = exponent - power - 1;
      return excess > 0 ? std::pow(std::ldexp(exact_degrees + 0.5, octaves), -excess) / excess : HUGE_VAL;
    };
    degree_distribution result(summation_points(weight, std::ldexp(exact_degrees, octaves)),
                               [=](std::size_t k) { return k == 0 ? 0 : weight(static_cast<double>(k)); });
    result.beyond_ = sum_beyond(0);
    result.ends_beyond_ = sum_beyond(1);
    result.total_ = sum(0);
    result.ends_ = sum(1);
    // For a steep law this difference would cancel, and the points hold all of the sum.
    if (exponent < 8) result.paths_ = exponent > 3 ? sum(2) - sum(1) : HUGE_VAL;
    return result;
  }

  [[nodiscard]] double probability_of(std::size_t degree) const { return weight_(degree) / total_; }

  /// The chance that an edge leads to a vertex with this many other edges.
  [[nodiscard]] double excess_probability_of(std::size_t degree) const {
    return ends_ == 0 ? 0 : static_cast<double>(degree + 1) * weight_(degree + 1) / ends_;
  }

  /// A moment that diverges is infinity.
  [[nodiscard]] double mean() const { return ends_ / total_; }
  [[nodiscard]] double second_moment() const { return (paths_ + ends_) / total_; }
  [[nodiscard]] double mean_excess_degree() const {
    return std::isinf(paths_) || paths_ == 0 ? paths_ : paths_ / ends_;
  }

  /// Molloy and Reed's criterion: <k^2> > 2 <k>.
  [[nodiscard]] bool has_giant_component() const { return mean_excess_degree() > 1; }

  /// The chance of a link's being up above which a giant component exists: <k> / (<k^2> - <k>). It is 0 if
  /// the second moment diverges, 1 for a graph on the brink, such as a cycle, and none below the brink.
  /// Only the product of a link's and a node's chance counts, so failing nodes divide it by theirs; and given
  /// the links' chance, this is the nodes' threshold.
  [[nodiscard]] std::optional<double> threshold(const probability<double>& node = {}) const {
    const double branching = node.up == 0 ? 0 : node.up * mean_excess_degree();
    return branching < 1 - 1e-14 ? std::nullopt : std::optional(std::min(1.0, 1 / branching));
  }

  /// The share of all vertices, up or down, in the giant component, by the averaged equation
  /// u = 1 - p + p G1(u), where p is the chance that a link and the node beyond it are both up. It is solved
  /// for 1 - u, so that a share as small as 1e-90 keeps its digits.
  [[nodiscard]] double giant_component_share(const probability<double>& link,
                                             const probability<double>& node = {}) const {
    const double passable = link.up * node.up;
    const auto leads_to_giant = [&](double reach) {
      if (std::isinf(ends_)) return passable;
      double sum = ends_beyond_;
      for (const point& p : points_)
        sum += p.degree > 1 ? p.degree * p.weight * any_of(reach, p.degree - 1) : 0;
      return passable * sum / ends_;
    };
    if (passable == 0 || !(passable * mean_excess_degree() > 1)) return 0;
    double low = 1e-300;  // the fixed point lies between these, and is bisected on a logarithmic scale
    double high = 1;
    for (int halving = 0; halving < 64; ++halving) {
      const double middle = std::sqrt(low) * std::sqrt(high);
      (leads_to_giant(middle) >= middle ? low : high) = middle;
    }
    double sum = beyond_;
    for (const point& p : points_) sum += p.degree > 0 ? p.weight * any_of(low, p.degree) : 0;
    return node.up * std::min(1.0, sum / total_);
  }

 private:
  static constexpr int exact_degrees = 20'000;

  struct point {
    double degree;
    double weight;
  };

  degree_distribution(std::vector<point> points, std::function<double(std::size_t)> weight)
      : points_(std::move(points)), weight_(std::move(weight)) {
    for (const point& p : std::views::reverse(points_)) {
      total_ += p.weight;
      ends_ += p.degree * p.weight;
      paths_ += p.degree * (p.degree - 1) * p.weight;
    }
  }

  static double any_of(double chance, double tries) { return -std::expm1(tries * std::log1p(-chance)); }

  static void require_within(double value, double least, double most, const char* what) {
    if (!(value >= least && value <= most))
      detail::reject("degree_distribution: ", what, " is ", value, ", not between ", least, " and ", most);
  }

  /// Points that sum a smooth function of the degree: the first degrees themselves, and then those of a
  /// quadrature, because far out the sum is an integral.
  static std::vector<point> summation_points(const std::function<double(double)>& weight, double last) {
    using rule = boost::math::quadrature::gauss<double, 10>;
    std::vector<point> points;
    for (int k = 1; k <= exact_degrees && k <= last; ++k)
      points.push_back({static_cast<double>(k), weight(k)});
    for (int octave = 0; std::ldexp(exact_degrees, octave) < last; ++octave) {
      const double half = std::ldexp(exact_degrees + 0.5, octave - 1);
      for (std::size_t i = 0; i < rule::abscissa().size(); ++i) {
        for (const double k : {half * (3 - rule::abscissa()[i]), half * (3 + rule::abscissa()[i])})
          points.push_back({k, half * rule::weights()[i] * weight(k)});
      }
    }
    return points;
  }

  std::vector<point> points_;
  std::function<double(std::size_t)> weight_;
  double total_ = 0;   // the sums of the weights,
  double ends_ = 0;    // times k,
  double paths_ = 0;   // and times k (k - 1)
  double beyond_ = 0;  // the parts of the first two that lie past the last point
  double ends_beyond_ = 0;
};

/// The threshold of `bounded_power_law` with integrals in place of its sums, as the literature quotes it.
/// It is rough: 1/9 where the sums give 0.149, for the exponent 2.5 on 1 to 100.
[[nodiscard]] inline std::optional<double> continuous_power_law_threshold(double exponent, double least,
                                                                          double most) {
  if (!(least > 0 && most > least && std::isfinite(most) && std::isfinite(exponent))) {
    detail::reject("continuous_power_law_threshold: the exponent ", exponent, " on the degrees from ", least,
                   " to ", most, " is no distribution");
  }
  const auto integral = [&](double power) {  // of k^(power - 1), over least^power
    const double span = std::log(most / least);
    return power == 0 ? span : std::expm1(power * span) / power;
  };
  const double branching = least * integral(3 - exponent) / integral(2 - exponent) - 1;
  return branching >= 1 ? std::optional(1 / branching) : std::nullopt;
}

}  // namespace netrel
