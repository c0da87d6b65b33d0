#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <vector>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/core/detail/supervisor.hpp>
#include <netrel/engine/reduce/reduction.hpp>
#include <netrel/graph/detail/disjoint_sets.hpp>
#include <netrel/graph/failure_model.hpp>
#include <netrel/graph/terminals.hpp>
#include <netrel/sampling/detail/merge_process.hpp>

namespace netrel {

enum class sampler {
  merge_process,  ///< its relative error stays bounded as failures become rare
  plain           ///< draws every link and node; needs about 1 / (tolerance^2 unreliability) samples
};

struct estimate_options {
  double tolerance = 0.01;  ///< the standard error, relative to the smaller of the two sides
  std::uint64_t seed = 1;
  std::uint64_t max_samples = 100'000'000;
  sampler method = sampler::merge_process;
  options limits{};
};

/// A Monte Carlo estimate. Nothing in it is guaranteed.
struct estimate {
  double up = 0;
  double down = 0;
  double standard_error = 0;  ///< of either side; 0 only if the reductions left nothing to chance
  double unreliability_confidence_lower = 0;  ///< a 95% confidence interval for `down`
  double unreliability_confidence_upper = 1;
  std::uint64_t samples = 0;
  bool converged = false;  ///< whether the tolerance was met
};

namespace detail {

/// Draws one sample. Each thread gets a copy.
using sample_function = std::function<probability<double>(random_source&)>;

inline sample_function plain_sampler(const problem& whole, const std::vector<probability<double>>& given) {
  return [&whole, &given](random_source& random) {
    const auto works = [&](element_id e) { return e == none || random.uniform() >= given[e].down; };
    buffer<bool> alive(whole.node.size());
    for (vertex_id v = 0; v < alive.size(); ++v) alive[v] = works(whole.node[v]);
    disjoint_sets components(alive.size());
    for (edge_id id = 0; id < whole.link.size(); ++id) {
      const auto [u, v] = whole.structure.edges()[id];
      if (works(id) && alive[u] && alive[v]) components.unite(u, v);
    }
    vertex_id home = none;
    for (vertex_id v = 0; v < alive.size(); ++v) {
      if (!whole.terminal[v]) continue;
      if (home == none) home = components.find(v);
      if (!alive[v] || components.find(v) != home) return impossible<double>();
    }
    return probability<double>();
  };
}

/// What is known about the samples before any is drawn.
struct sampling_facts {
  double exactly_down = 0;  ///< the part of the unreliability that is not sampled
  double hidden_up = 0;     ///< what one sample of a kind that is never drawn could add to the reliability
};

/// What the reductions solve is exact; the kernels are independent, and are sampled one by one.
struct merge_sampler {
  probability<double> exact;
  std::vector<merge_process> processes;

  merge_sampler(const reduction& reduced, const std::vector<probability<double>>& given) {
    const buffer<outcomes<extended>> elements = reduced.arithmetic.elements<extended>(given);
    probability<extended> outside = reduced.arithmetic.required_are_up(elements);
    for (const problem& kernel : reduced.kernels) {
      outside = both(outside, links_are_harmless(kernel, elements));
      std::vector<probability<double>> chance;
      for (const buffer<element_id>* list : {&kernel.link, &kernel.node}) {
        for (const element_id e : *list)
          chance.push_back(e == none ? probability<double>() : narrow<double>(given_harmless(elements[e])));
      }
      processes.emplace_back(kernel, chance);
    }
    exact = narrow<double>(outside);
  }

  [[nodiscard]] sampling_facts facts() const {
    const bool hides =
        std::any_of(processes.begin(), processes.end(), std::mem_fn(&merge_process::may_miss_successes));
    return {exact.down, hides ? 2 * exact.up : 0};
  }

  probability<double> operator()(random_source& random) {
    probability<double> product = exact;
    for (merge_process& process : processes) product = both(product, process.sample(random));
    return product;
  }
};

/// Thirty digits and an unlimited exponent make the textbook formula for the variance safe.
struct moments {
  extended sum;
  extended squares;

  void add(double x) {
    sum += extended(x);
    squares += extended(x) * extended(x);
  }
  void operator+=(const moments& other) {
    sum += other.sum;
    squares += other.squares;
  }
};

inline estimate summarise(const moments& up_side, const moments& down_side, std::uint64_t samples,
                          const sampling_facts& known, const estimate_options& settings) {
  constexpr double z = 1.959963984540054;
  constexpr double underflow = 1e-300;
  const auto n = static_cast<double>(samples);
  const bool by_down = down_side.sum < up_side.sum;
  const moments& side = by_down ? down_side : up_side;
  const double mean = std::clamp(static_cast<double>(side.sum / extended(n)), 0.0, 1.0);
  const extended spread = std::max(extended(0), side.squares - side.sum * side.sum / extended(n));
  double error = static_cast<double>(sqrt(spread / extended(n * std::max(1.0, n - 1))));
  double centre = mean;
  if (settings.method ==
      sampler::plain) {  // Agresti and Coull's interval, which has a width even if nothing failed
    centre = (mean * n + z * z / 2) / (n + z * z);
    error = std::sqrt(centre * (1 - centre) / (n + z * z));
  } else {
    // What n samples have not shown has a chance of up to about 3 / n.
    error = std::max({error, mean * 1e-15, by_down ? 0 : known.hidden_up / n, underflow});
  }
  const double middle = by_down ? centre : 1 - centre;
  return {by_down ? 1 - mean : mean,
          by_down ? mean : 1 - mean,
          error,
          std::max(0.0, middle - z * error),
          std::min(1.0, middle + z * error),
          samples,
          error <= std::max(settings.tolerance * mean, underflow)};
}

/// Where failures that are known exactly dominate, the tolerance is met long before the sampled rest has
/// shown its rare large values, and its standard error is too small. So that rest gets a while to settle too.
inline bool rest_is_unsettled(const estimate& e, double exactly_down) {
  return e.samples < 100'000 && e.standard_error > std::max(0.05 * (e.down - exactly_down), 1e-14 * e.down);
}

/// Samples come in numbered batches, each with its own stream of random numbers, and are added in order. So
/// the number of threads changes nothing.
inline estimate sample_until_precise(const sample_function& prototype, const sampling_facts& known,
                                     const estimate_options& settings, supervisor& guard) {
  constexpr std::uint64_t batch = 64;
  std::vector<sample_function> samplers(guard.threads(), prototype);
  moments up_side;
  moments down_side;
  estimate result;
  const auto is_done = [&] {
    const bool out_of_reach =
        result.samples >= 100'000 && result.up < result.down &&
        known.hidden_up / static_cast<double>(settings.max_samples) > 1000 * settings.tolerance * result.up;
    return out_of_reach ||
           (result.converged && !(known.exactly_down > 0 && rest_is_unsettled(result, known.exactly_down)));
  };
  for (std::uint64_t wanted = 4096; !is_done() && result.samples < settings.max_samples;) {
    const std::uint64_t count = std::min(wanted, settings.max_samples - result.samples);
    std::vector<std::pair<moments, moments>> parts((count + batch - 1) / batch);
    std::vector<char> ended(parts.size());
    bool out_of_time = false;
    try {
      guard.for_each(parts.size(), [&](std::size_t i, unsigned worker) {
        random_source random(settings.seed, result.samples / batch + i);
        for (std::uint64_t k = i * batch; k < std::min(count, (i + 1) * batch); ++k) {
          guard.check();
          const probability<double> x = samplers[worker](random);
          parts[i].first.add(x.up);
          parts[i].second.add(x.down);
        }
        ended[i] = 1;
      });
    } catch (const limit_error& reached) {
      if (reached.cause() != limit::time || (result.samples == 0 && ended[0] == 0)) throw;
      out_of_time = true;
    }
    std::uint64_t samples = result.samples;
    for (std::size_t i = 0; i < parts.size() && ended[i] != 0; ++i) {
      up_side += parts[i].first;
      down_side += parts[i].second;
      samples += std::min(batch, count - i * batch);
    }
    result = summarise(up_side, down_side, samples, known, settings);
    if (out_of_time) break;
    const double precision =
        settings.tolerance * std::min(result.up, result.down) / std::max(result.standard_error, 1e-308);
    guard.tell("sampling", precision * precision);
    wanted = std::min<std::uint64_t>(samples / 4 / batch * batch, 1 << 20);
  }
  return result;
}

template <on_demand = void>
estimate estimate_problem(const problem& whole, const std::vector<probability<double>>& given,
                          const estimate_options& settings) {
  if (!(settings.tolerance > 0))
    reject("estimate_reliability: the tolerance ", settings.tolerance, " is not positive");
  if (settings.max_samples < 100)
    reject("estimate_reliability: ", settings.max_samples,
           " samples are too few for a standard error; take 100 or more");
  supervisor guard(settings.limits);
  if (settings.method == sampler::plain)
    return sample_until_precise(plain_sampler(whole, given), {}, settings, guard);
  const reduction reduced = reduce(whole, given.size());
  const merge_sampler merging(reduced, given);
  const probability<double>& exact = merging.exact;
  if (!reduced.kernels.empty()) return sample_until_precise(merging, merging.facts(), settings, guard);
  return {exact.up, exact.down, 0, exact.down, exact.down, 0, true};
}

NETREL_DETAIL_PRECOMPILED(estimate_problem<>);

}  // namespace detail

/// An estimate for a network of any width, in time near linear in its size for each sample. It stops at the
/// tolerance, at `max_samples` or at the time limit; a seed gives the same result on any number of threads.
/// Throws `limit_error` only on a stop request, or if the time is up before the first 64 samples.
template <failure_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] estimate estimate_reliability(const graph<>& g, const Model& model,
                                            const terminals& chosen = {},
                                            const estimate_options& settings = {}) {
  const std::vector<probability<double>> given = detail::element_probabilities(g, model);
  return detail::estimate_problem(
      detail::make_problem(g, detail::terminal_flags(g, chosen), detail::fallible_nodes<Model>(g, given)),
      given, settings);
}

template <failure_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] estimate estimate_reliability(const graph<>& g, const Model& model,
                                            const estimate_options& settings) {
  return estimate_reliability(g, model, terminals(), settings);
}

}  // namespace netrel
