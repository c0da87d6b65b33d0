#pragma once

#include <version>

#ifdef __cpp_lib_jthread
#include <stop_token>
#else
#include <atomic>
#include <memory>
#endif

namespace netrel {

#ifdef __cpp_lib_jthread
using std::stop_source;
using std::stop_token;
#else
/// The part of `std::stop_token` that netrel needs, for a standard library that lacks it, as libc++ 19 does.
class stop_token {
 public:
  [[nodiscard]] bool stop_requested() const noexcept { return requested_ && *requested_; }

 private:
  friend class stop_source;
  std::shared_ptr<std::atomic<bool>> requested_;
};

class stop_source {
 public:
  stop_source() { token_.requested_ = std::make_shared<std::atomic<bool>>(false); }

  [[nodiscard]] stop_token get_token() const noexcept { return token_; }
  [[nodiscard]] bool stop_requested() const noexcept { return token_.stop_requested(); }
  /// Whether this call was the first.
  bool request_stop() noexcept { return !token_.requested_->exchange(true); }

 private:
  stop_token token_;
};
#endif

}  // namespace netrel
