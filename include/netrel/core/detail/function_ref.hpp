#pragma once

#include <utility>

#include <netrel/core/detail/compiler.hpp>

namespace netrel::detail {

template <class Signature>
class function_ref;

/// Calls a function object that outlives it. Unlike `std::function` it owns nothing, so each lambda adds one
/// small function to a build. C++26 has the same under this name.
template <class Result, class... Arguments>
class function_ref<Result(Arguments...)> {
 public:
  template <class Function>
    requires requires(const Function& function) { function(std::declval<Arguments>()...); }
  NETREL_DETAIL_TRIVIAL function_ref(const Function& function)  // NOLINT(google-explicit-constructor)
      : function_(&function), call_(call<Function>) {}

  NETREL_DETAIL_TRIVIAL Result operator()(Arguments... arguments) const {
    return call_(function_, static_cast<Arguments&&>(arguments)...);
  }

 private:
  template <class Function>
  static Result call(const void* function, Arguments... arguments) {
    return (*static_cast<const Function*>(function))(static_cast<Arguments&&>(arguments)...);
  }

  const void* function_;
  Result (*call_)(const void*, Arguments...);
};

}  // namespace netrel::detail
