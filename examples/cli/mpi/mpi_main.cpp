// netrel-mpi: every rank runs the same command. Only rank 0 touches files and the terminal.

#include <csignal>
#include <iostream>
#include <memory>
#include <optional>

#include <netrel/distributed/ranks.hpp>
#include <netrel/io/detail/input_stream.hpp>

#include "archives/libarchive.hpp"
#include "mpi/graph_dealer.hpp"
#include "mpi/shared_input.hpp"
#include "processes.hpp"

namespace netrel::cli {
namespace {

volatile std::sig_atomic_t is_interrupted = 0;

/// A second interrupt ends the process as usual, in case this rank is waiting.
void note_interrupt(int /*signal*/) {
  is_interrupted = 1;
  std::signal(SIGINT, SIG_DFL);
}

class discarded_output : public std::streambuf {
  int_type overflow(int_type c) override { return traits_type::not_eof(c); }
  std::streamsize xsputn(const char* /*text*/, std::streamsize size) override { return size; }
};

/// A file that rank 0 reads for all.
class shared_file : public std::istream {
 public:
  shared_file(detail::rank_pool& ranks, const std::filesystem::path& path,
              std::function<void()> before_reading)
      : std::istream(nullptr) {
    ranks.together(detail::rank_pool::errand::input_or_output, [&] {
      if (ranks.rank() == 0) file_ = detail::open_file(path);
    });
    rdbuf(&bytes_.emplace(ranks, file_ ? file_->rdbuf() : nullptr, std::move(before_reading)));
    exceptions(badbit);  // or it would swallow another rank's failure
  }

 private:
  std::unique_ptr<std::istream> file_;
  std::optional<shared_input> bytes_;
};

/// As workers it is all ranks, but this one alone while a stream's graphs are dealt out.
class mpi_group final : public process_group,
                        public detail::workers,
                        public std::enable_shared_from_this<mpi_group> {
 public:
  explicit mpi_group(options defaults)
      : defaults_(std::move(defaults)),
        pool_(dynamic_cast<detail::rank_pool&>(*defaults_.ranks)),
        standard_input_(pool_, std::cin.rdbuf(), [this] { print_what_is_dealt(); }),
        real_input_(std::cin.rdbuf(&standard_input_)) {
    std::cin.exceptions(std::ios::badbit);
  }
  ~mpi_group() override { std::cin.rdbuf(real_input_); }

  [[nodiscard]] bool writes() const override { return pool_.rank() == 0; }

  [[nodiscard]] options within(options limits) override {
    if (limits.threads == 0) limits.threads = defaults_.threads;
    if (limits.max_memory == 0) limits.max_memory = defaults_.max_memory;
    limits.ranks = shared_from_this();
    return limits;
  }

  [[nodiscard]] decltype(read_options::open) file_opener() override {
    return [this](const std::filesystem::path& path) {
      return std::make_unique<shared_file>(pool_, path, [this] { print_what_is_dealt(); });
    };
  }

  void read_each_graph(read_options settings, const std::function<void(const read_options&)>& read) override {
    if (pool_.rank_count() == 1) return read(settings);
    graph_dealer& dealer = dealer_.emplace(pool_);
    settings.skips_graph = [&dealer] { return dealer.skips_next(); };
    try {
      read(settings);
    } catch (...) {
      dealer.print_batch(std::current_exception());
    }
    dealer.print_batch();
  }

  void run(std::size_t count, task body) override { pool_.run(count, body); }
  [[nodiscard]] unsigned rank() const override { return is_dealing() ? 0 : pool_.rank(); }
  [[nodiscard]] unsigned rank_count() const override { return is_dealing() ? 1 : pool_.rank_count(); }
  void exchange(const detail::buffer<detail::parcel>& out,
                const detail::buffer<detail::parcel>& in) override {
    pool_.exchange(out, in);
  }
  [[nodiscard]] std::shared_ptr<workers> alone() override {
    return std::make_shared<detail::rank_pool::lone_rank>(shared_from_this());
  }

  void check() override {
    if (is_interrupted != 0) throw limit_error(limit::stop_request, "interrupted");
    pool_.check();
  }

 private:
  [[nodiscard]] bool is_dealing() const { return dealer_ && dealer_->is_dealing(); }

  void print_what_is_dealt() {
    if (dealer_) dealer_->print_batch();
  }

  options defaults_;
  detail::rank_pool& pool_;
  shared_input standard_input_;
  std::streambuf* real_input_;
  std::optional<graph_dealer> dealer_;
};

int run_on_all_ranks(int argc, char** argv) {
  constexpr int interrupted = 128 + SIGINT;
  try {
    on_ranks(MPI_COMM_WORLD, [&](const options& defaults) {
      run_commands(argc, argv, *std::make_shared<mpi_group>(defaults), list_with_libarchive);
    });
    return 0;
  } catch (const limit_error& reached) {
    const int status = report_failure();
    return reached.cause() == limit::stop_request ? interrupted : status;
  } catch (const std::exception&) {
    return report_failure();
  }
}

}  // namespace
}  // namespace netrel::cli

int main(int argc, char** argv) {
  int level = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &level);
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  std::ios::sync_with_stdio(false);
  netrel::cli::discarded_output nowhere;
  std::streambuf* const real_out = rank == 0 ? std::cout.rdbuf() : std::cout.rdbuf(&nowhere);
  std::streambuf* const real_error = rank == 0 ? std::cerr.rdbuf() : std::cerr.rdbuf(&nowhere);
  std::signal(SIGINT, netrel::cli::note_interrupt);
  const int status = netrel::cli::run_on_all_ranks(argc, argv);
  std::cout.flush();
  std::cout.rdbuf(real_out);
  std::cerr.rdbuf(real_error);
  MPI_Barrier(
      MPI_COMM_WORLD);  // a launcher ends all ranks once one has failed, and rank 0 must have spoken by then
  MPI_Finalize();
  return status;
}
