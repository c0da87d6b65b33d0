#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <exception>
#include <memory>
#include <thread>
#include <utility>
#include <vector>

#include <mpi.h>

#include <netrel/core/detail/workers.hpp>
#include <netrel/distributed/detail/failure.hpp>

namespace netrel::detail {

inline void require_success(int status) {
  if (status == MPI_SUCCESS) return;
  std::array<char, MPI_MAX_ERROR_STRING> text{};
  int length = 0;
  MPI_Error_string(status, text.data(), &length);
  throw error("MPI: " + std::string(text.data(), static_cast<std::size_t>(length)));
}

/// The ranks of a communicator, as workers. Only the thread that made it calls MPI.
///
/// No rank ever waits for one that has given up. All that they do together starts with a *meeting*, at which
/// they learn whether any has failed, and then all throw its exception. A rank that fails goes to the next
/// meeting at once, and first sends the others an alarm, which ends their work at its next check.
class rank_pool final : public workers, public std::enable_shared_from_this<rank_pool> {
 public:
  /// Why a rank has come to a meeting. If they differ, a limit has led them apart, and they meet no more.
  enum class errand { tasks, input_or_output, leaving };

  explicit rank_pool(MPI_Comm communicator) {
    require_success(MPI_Comm_dup(communicator, &ranks_));
    MPI_Comm_rank(ranks_, &rank_);
    MPI_Comm_size(ranks_, &size_);
  }
  rank_pool(const rank_pool&) = delete;
  rank_pool& operator=(const rank_pool&) = delete;
  ~rank_pool() override = default;

  [[nodiscard]] unsigned rank() const override { return static_cast<unsigned>(rank_); }
  [[nodiscard]] unsigned rank_count() const override { return static_cast<unsigned>(size_); }
  /// The bytes that this rank has sent.
  [[nodiscard]] double bytes_sent() const { return bytes_sent_; }

  void run(std::size_t count, task body) override {
    together(errand::tasks, [&] {
      for (std::size_t i = first_task(rank(), count); i < first_task(rank() + 1, count); ++i) body(i, 0);
    });
  }

  /// Each rank does its own `work`, which may hold meetings. If any throws, all do.
  void together(errand purpose, function_ref<void()> work) {
    const std::size_t failed_before = failed_meetings_;
    std::exception_ptr failure;
    try {
      work();
    } catch (...) {
      if (failed_meetings_ != failed_before) throw;  // all know of it already
      failure = std::current_exception();
    }
    meet(purpose, failure);
  }

  /// The last meeting. Options that are kept past it throw.
  void leave(const std::exception_ptr& failure) {
    try {
      meet(errand::leaving, failure);
    } catch (...) {
      parting_ = std::current_exception();
    }
    MPI_Comm_free(&ranks_);
    const std::exception_ptr agreed = std::exchange(
        parting_,
        std::make_exception_ptr(input_error("these options are used after their `on_ranks` has ended")));
    if (agreed) std::rethrow_exception(agreed);
  }

  void exchange(const buffer<parcel>& out, const buffer<parcel>& in) override {
    meet(errand::tasks, nullptr);
    std::vector<MPI_Request> requests;
    for (const buffer<parcel>* parcels : {&in, &out}) {
      for (const parcel& whole : *parcels) {
        // MPI counts in `int`, so a large parcel goes in pieces.
        for (std::size_t done = 0; done < whole.size; done += largest_piece) {
          char* const bytes = static_cast<char*>(whole.bytes) + done;
          const auto size = static_cast<int>(std::min(largest_piece, whole.size - done));
          const auto peer = static_cast<int>(whole.rank);
          MPI_Request* const request = &requests.emplace_back();
          require_success(parcels == &in
                              ? MPI_Irecv(bytes, size, MPI_BYTE, peer, parcel_tag, ranks_, request)
                              : MPI_Isend(bytes, size, MPI_BYTE, peer, parcel_tag, ranks_, request));
        }
        if (parcels == &out) bytes_sent_ += static_cast<double>(whole.size);
      }
    }
    require_success(MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE));
  }

  /// An alarm is heeded after a moment, so that work which is about to end is not lost.
  void check() override {
    using namespace std::chrono_literals;
    if (std::this_thread::get_id() == owner_ && !parting_ && clock::now() >= next_look_) {
      is_alarmed_ = has_seen_alarm_;
      int has_alarm = 0;
      MPI_Iprobe(MPI_ANY_SOURCE, alarm_tag, ranks_, &has_alarm, MPI_STATUS_IGNORE);
      has_seen_alarm_ = has_alarm != 0;
      next_look_ = clock::now() + (has_seen_alarm_ ? 200ms : 20ms);
    }
    if (is_alarmed_) throw limit_error(limit::stop_request, "another rank has failed");
  }

  /// Whether a failure of this rank is only the answer to another's.
  [[nodiscard]] bool is_alarmed() const { return is_alarmed_; }

  [[nodiscard]] std::shared_ptr<workers> alone() override {
    return std::make_shared<lone_rank>(shared_from_this());
  }

  /// One rank of a pool, by itself.
  class lone_rank final : public workers {
   public:
    explicit lone_rank(std::shared_ptr<workers> all) : all_(std::move(all)) {}
    void run(std::size_t count, task body) override {
      for (std::size_t i = 0; i < count; ++i) body(i, 0);
    }
    void check() override { all_->check(); }
    [[nodiscard]] std::shared_ptr<workers> alone() override { return std::make_shared<lone_rank>(all_); }

   private:
    std::shared_ptr<workers> all_;
  };

 private:
  using clock = std::chrono::steady_clock;
  static constexpr int parcel_tag = 0;
  static constexpr int alarm_tag = 1;
  static constexpr std::size_t largest_piece = std::size_t{1} << 30;

  void meet(errand purpose, const std::exception_ptr& failure) {
    if (parting_) std::rethrow_exception(parting_);
    const bool raises_alarm = failure && !is_alarmed_;
    std::vector<MPI_Request> alarms;
    for (int peer = 0; raises_alarm && peer < size_; ++peer) {
      if (peer != rank_)
        require_success(MPI_Isend(nullptr, 0, MPI_BYTE, peer, alarm_tag, ranks_, &alarms.emplace_back()));
    }
    std::array<int, 4> present{0, 0, 0, raises_alarm ? 1 : 0};  // on each errand, and with an alarm
    present.at(static_cast<std::size_t>(purpose)) = 1;
    require_success(MPI_Allreduce(MPI_IN_PLACE, present.data(), present.size(), MPI_INT, MPI_SUM, ranks_));
    for (int heard = raises_alarm ? 1 : 0; heard < present.back(); ++heard)
      require_success(MPI_Recv(nullptr, 0, MPI_BYTE, MPI_ANY_SOURCE, alarm_tag, ranks_, MPI_STATUS_IGNORE));
    require_success(MPI_Waitall(static_cast<int>(alarms.size()), alarms.data(), MPI_STATUSES_IGNORE));
    const bool are_apart = present.at(static_cast<std::size_t>(purpose)) != size_;
    if (present.back() == 0 && !are_apart) return;
    ++failed_meetings_;
    is_alarmed_ = has_seen_alarm_ = false;
    const std::exception_ptr agreed =
        present.back() > 0
            ? first_failure(raises_alarm ? failure : nullptr)
            : std::make_exception_ptr(limit_error(limit::time, "a limit was reached on some of the ranks"));
    if (are_apart) parting_ = agreed;
    std::rethrow_exception(agreed);
  }

  /// That of the lowest rank that has one.
  std::exception_ptr first_failure(const std::exception_ptr& own) {
    int first = own ? rank_ : size_;
    require_success(MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, ranks_));
    std::string packed = first == rank_ ? packed_failure(own) : "";
    auto length = static_cast<int>(std::min(packed.size(), largest_piece));
    require_success(MPI_Bcast(&length, 1, MPI_INT, first, ranks_));
    packed.resize(static_cast<std::size_t>(length));
    require_success(MPI_Bcast(packed.data(), length, MPI_CHAR, first, ranks_));
    return first == rank_ ? own : unpacked_failure(packed);
  }

  MPI_Comm ranks_ = MPI_COMM_NULL;
  int rank_ = 0;
  int size_ = 1;
  std::thread::id owner_ = std::this_thread::get_id();
  std::exception_ptr parting_;
  std::size_t failed_meetings_ = 0;
  clock::time_point next_look_;
  bool has_seen_alarm_ = false;
  std::atomic<bool> is_alarmed_ = false;
  double bytes_sent_ = 0;
};

}  // namespace netrel::detail
