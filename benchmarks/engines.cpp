// The engines' inner costs, each beside what it is to be compared with. Everything runs on one thread.

#include <vector>

#include <benchmark/benchmark.h>
#include <boost/multiprecision/gmp.hpp>

#include <netrel/exact/reliability_polynomial.hpp>
#include <netrel/graph/families.hpp>

namespace netrel::benchmarks {
namespace {

/// A state's polynomial in the usual way: GMP integers, for the degrees that are not zero. The weights are 1,
/// z and 1 + z, so a product is a shift and at most one addition, in place.
class gmp_vector {
 public:
  gmp_vector() = default;
  explicit gmp_vector(int constant) : counts_(constant == 0 ? 0 : 1, constant) {}

  static gmp_vector variable() {
    gmp_vector z(1);
    z.lowest_ = 1;
    return z;
  }

  gmp_vector& operator+=(const gmp_vector& b) {
    if (b.counts_.empty()) return *this;
    if (counts_.empty()) return *this = b;
    if (b.lowest_ < lowest_)
      counts_.insert(counts_.begin(), std::exchange(lowest_, b.lowest_) - b.lowest_, 0);
    counts_.resize(std::max(counts_.size(), b.lowest_ - lowest_ + b.counts_.size()));
    for (std::size_t i = 0; i < b.counts_.size(); ++i) counts_[b.lowest_ - lowest_ + i] += b.counts_[i];
    return *this;
  }

  gmp_vector& operator*=(const gmp_vector& weight) {
    lowest_ += weight.lowest_;
    if (weight.counts_.size() == 1 || counts_.empty()) return *this;
    counts_.emplace_back();
    for (std::size_t i = counts_.size() - 1; i > 0; --i) counts_[i] += counts_[i - 1];
    return *this;
  }

  friend gmp_vector operator+(gmp_vector a, const gmp_vector& b) { return std::move(a += b); }
  friend gmp_vector operator*(gmp_vector a, const gmp_vector& b) { return std::move(a *= b); }
  gmp_vector operator-(const gmp_vector&) const;  // a ring needs one, but no sweep subtracts

  [[nodiscard]] std::string last_count() const { return counts_.back().str(); }

 private:
  std::size_t lowest_ = 0;
  std::vector<boost::multiprecision::mpz_int> counts_;
};

detail::kernel_plan grid_plan(std::int64_t side, engine method) {
  const graph<> g = grid_graph(static_cast<std::size_t>(side), static_cast<std::size_t>(side));
  detail::supervisor guard({.engine = method});
  return detail::plan_kernel(detail::make_problem(g, detail::terminal_flags(g, {})), {.evaluations = 10},
                             guard);
}

template <ring T>
detail::problem_weights<T> equal_weights(const detail::kernel_plan& plan, const detail::weights<T>& link) {
  return detail::weigh<T>(plan.kernel, [&](detail::element_id) { return link; });
}

/// An item is one state in one step.
template <class Sweep, class Size>
void time_state_steps(benchmark::State& state, const detail::schedule& plan, Sweep sweep,
                      const Size& size_of) {
  std::int64_t steps = 0;
  while (state.KeepRunning()) {
    auto level = sweep.start();
    for (std::size_t i = 0; i < plan.steps.size(); ++i) {
      steps += static_cast<std::int64_t>(size_of(level));
      sweep.advance(level, i);
    }
  }
  state.SetItemsProcessed(steps);
}

void planar_state_step(benchmark::State& state) {
  const detail::kernel_plan plan = grid_plan(state.range(), engine::planar);
  const auto all = equal_weights<double>(plan, {0.9, 0.1});
  detail::supervisor guard({.threads = 1});
  time_state_steps(state, plan.steps, detail::planar_sweep<double>(plan.steps, all, *plan.tables, guard),
                   [](const auto& level) { return level.masses.size(); });
}

void frontier_state_step(benchmark::State& state) {
  const detail::kernel_plan plan = grid_plan(state.range(), engine::frontier);
  const auto all = equal_weights<double>(plan, {0.9, 0.1});
  detail::supervisor guard({.threads = 1});
  time_state_steps(state, plan.steps,
                   detail::frontier_sweep<detail::narrow_partition, double>(plan.steps, all, guard),
                   [](const auto& level) { return level.states.size(); });
}

/// The floor for a state step: to read and write one `double` of an array far larger than the caches.
void memory_pass(benchmark::State& state) {
  std::vector<std::array<double, 8>> lines(std::size_t{1} << 23, {1, 1, 1, 1, 1, 1, 1, 1});
  while (state.KeepRunning()) {
    for (std::array<double, 8>& line : lines) {
      for (double& mass : line) mass *= 0.999;
    }
    benchmark::DoNotOptimize(lines.data());
    benchmark::ClobberMemory();
  }
  state.SetItemsProcessed(static_cast<std::int64_t>(state.iterations()) * 8 * std::ssize(lines));
}

void polynomial_by_residues(benchmark::State& state) {
  const graph<> g = grid_graph(10, 10);
  while (state.KeepRunning()) {
    const options limits{.threads = static_cast<unsigned>(state.range())};
    state.SetLabel(reliability_polynomial(g, limits).f_form()[81].str());
  }
}

void polynomial_by_gmp_vectors(benchmark::State& state, engine method) {
  const detail::kernel_plan plan = grid_plan(10, method);
  const auto all = equal_weights<gmp_vector>(plan, {gmp_vector(1), gmp_vector::variable()});
  detail::supervisor guard({.threads = 1});
  const auto run = [&](auto sweep) {
    return detail::run_to_end(std::move(sweep), plan.steps, guard).result().up.last_count();
  };
  while (state.KeepRunning()) {
    state.SetLabel(
        method == engine::planar
            ? run(detail::planar_sweep<gmp_vector>(plan.steps, all, *plan.tables, guard))
            : run(detail::frontier_sweep<detail::narrow_partition, gmp_vector>(plan.steps, all, guard)));
  }
}

BENCHMARK(memory_pass)->UseRealTime();
BENCHMARK(planar_state_step)->Arg(12)->Arg(16)->UseRealTime();
BENCHMARK(frontier_state_step)->Arg(10)->Arg(13)->UseRealTime();
BENCHMARK(polynomial_by_residues)->ArgName("threads")->Arg(1)->Arg(2)->UseRealTime();
BENCHMARK_CAPTURE(polynomial_by_gmp_vectors, frontier, engine::frontier)->UseRealTime();
BENCHMARK_CAPTURE(polynomial_by_gmp_vectors, planar, engine::planar)->UseRealTime();

}  // namespace
}  // namespace netrel::benchmarks
