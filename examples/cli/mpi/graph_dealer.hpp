#pragma once

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdint>
#include <exception>
#include <iostream>
#include <set>
#include <sstream>
#include <string>
#include <vector>

#include <netrel/distributed/detail/rank_pool.hpp>

namespace netrel::cli {

/// Deals the graphs of a stream to the ranks in turn, and has rank 0 print what they give, in order. The
/// first graph may be the only one, so all ranks solve that together.
class graph_dealer {
 public:
  explicit graph_dealer(detail::rank_pool& ranks) : ranks_(ranks), batch_(ranks.rank_count()) {}
  graph_dealer(const graph_dealer&) = delete;
  graph_dealer& operator=(const graph_dealer&) = delete;
  ~graph_dealer() { stop_capturing(); }

  /// Whether this rank is on a graph of its own.
  [[nodiscard]] bool is_dealing() const { return real_out_ != nullptr; }

  /// Is called before each graph. Returns whether it is another rank's.
  bool skips_next() {
    if (!std::exchange(has_met_a_graph_, true)) return false;
    end_own_graph();
    if (dealt_ >= batch_) print_batch();
    if (!is_dealing()) start_capturing();
    is_on_own_graph_ = dealt_++ % ranks_.rank_count() == ranks_.rank();
    return !is_on_own_graph_;
  }

  /// On all ranks together. With a `failure` on any, it prints what came before that, and throws on all.
  void print_batch(const std::exception_ptr& failure = nullptr) {
    if (!is_dealing()) return failure ? std::rethrow_exception(failure) : void();
    if (!failure) end_own_graph();
    stop_capturing();
    const std::exception_ptr own = ranks_.is_alarmed() ? nullptr : failure;
    try {
      throw_on_all(failure);
    } catch (...) {
      // The fault to tell is that of the first graph without a result, as it would be in one process.
      throw_on_all(gather_and_print() % ranks_.rank_count() == ranks_.rank() ? own : nullptr);
      throw;
    }
    gather_and_print();
  }

 private:
  using clock = std::chrono::steady_clock;
  /// Where a graph's text ends, on standard output and on standard error.
  using text_ends = std::array<std::uint64_t, 2>;

  struct summary {
    std::uint64_t graphs;
    text_ends bytes;
    double seconds;
  };

  struct results {
    std::vector<text_ends> ends;
    std::array<std::string, 2> texts;
  };

  void throw_on_all(const std::exception_ptr& failure) {
    ranks_.together(detail::rank_pool::errand::input_or_output, [&] {
      if (failure) std::rethrow_exception(failure);
    });
  }

  void start_capturing() {
    real_out_ = std::cout.rdbuf(&captured_[0]);
    real_error_ = std::cerr.rdbuf(&captured_[1]);
    started_ = clock::now();
  }

  void stop_capturing() {
    if (!is_dealing()) return;
    std::cout.rdbuf(std::exchange(real_out_, nullptr));
    std::cerr.rdbuf(real_error_);
    seconds_ = std::chrono::duration<double>(clock::now() - started_).count();
  }

  void end_own_graph() {
    if (std::exchange(is_on_own_graph_, false))
      ends_.push_back({captured_[0].view().size(), captured_[1].view().size()});
  }

  /// Returns how many graphs were printed.
  std::uint64_t gather_and_print() {
    const unsigned count = ranks_.rank_count();
    std::vector<results> all(count);
    results& own = all[ranks_.rank()] = {std::exchange(ends_, {}),
                                         {std::move(captured_[0]).str(), std::move(captured_[1]).str()}};
    std::vector<summary> summaries(count,
                                   {own.ends.size(), {own.texts[0].size(), own.texts[1].size()}, seconds_});
    ranks_.share_results(summaries.data(), count, sizeof(summary));
    detail::buffer<detail::parcel> out;
    detail::buffer<detail::parcel> in;
    std::uint64_t complete = dealt_;
    double slowest = 0;
    for (unsigned rank = 0; rank < count; ++rank) {
      complete = std::min(complete, summaries[rank].graphs * count + rank);
      slowest = std::max(slowest, summaries[rank].seconds);
      if (rank != 0 && ranks_.rank() == 0) add_parcels(in, rank, all[rank], summaries[rank]);
      if (rank != 0 && ranks_.rank() == rank) add_parcels(out, 0, own, summaries[rank]);
    }
    ranks_.exchange(out, in);
    for (std::uint64_t i = 0; ranks_.rank() == 0 && i < complete; ++i) print(all[i % count], i / count);
    // Long batches even out the ranks' work, and short ones show results soon.
    if (slowest < 0.5 && dealt_ == batch_) batch_ *= 2;
    dealt_ = 0;
    return complete;
  }

  static void add_parcels(detail::buffer<detail::parcel>& parcels, unsigned peer, results& part,
                          const summary& sizes) {
    part.ends.resize(sizes.graphs);
    parcels.push_back({peer, part.ends.data(), part.ends.size() * sizeof(text_ends)});
    for (std::size_t stream = 0; stream < part.texts.size(); ++stream) {
      part.texts[stream].resize(sizes.bytes[stream]);
      parcels.push_back({peer, part.texts[stream].data(), part.texts[stream].size()});
    }
  }

  /// Each rank tells a notice once, and so does this.
  void print(const results& part, std::size_t graph) {
    const auto text = [&](std::size_t stream) {
      const std::uint64_t start = graph == 0 ? 0 : part.ends[graph - 1][stream];
      return std::string_view(part.texts[stream]).substr(start, part.ends[graph][stream] - start);
    };
    if (!text(1).empty() && told_.emplace(text(1)).second) std::cerr << text(1);
    std::cout << text(0);
  }

  detail::rank_pool& ranks_;
  std::uint64_t batch_;
  std::uint64_t dealt_ = 0;  // in this batch
  bool has_met_a_graph_ = false;
  bool is_on_own_graph_ = false;
  std::array<std::stringbuf, 2> captured_;
  std::vector<text_ends> ends_;
  std::streambuf* real_out_ = nullptr;
  std::streambuf* real_error_ = nullptr;
  clock::time_point started_;
  double seconds_ = 0;
  std::set<std::string> told_;
};

}  // namespace netrel::cli
