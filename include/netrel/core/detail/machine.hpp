#pragma once

// What the inner loops take from the processor and the compiler, each with a standard fallback.

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include <netrel/core/detail/compiler.hpp>

// NETREL_PORTABLE leaves out the code that is chosen at run time, and the compiler's own 128-bit integer.
#if defined(__GNUC__) && defined(__x86_64__) && !defined(NETREL_PORTABLE)
#define NETREL_DETAIL_AVX2
#endif

#if defined(__SIZEOF_INT128__) && !defined(NETREL_PORTABLE)
#define NETREL_DETAIL_INT128
#else
#include <boost/multiprecision/cpp_int.hpp>
#endif

namespace netrel::detail {

#ifdef NETREL_DETAIL_INT128
using double_word = __uint128_t;
#else
using double_word = boost::multiprecision::uint128_t;
#endif

inline void prefetch([[maybe_unused]] const void* address) {
#if defined(__GNUC__)
  __builtin_prefetch(address);
#endif
}

#ifdef NETREL_DETAIL_AVX2
inline bool has_avx2() { return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"); }

template <std::invocable Kernel>
[[gnu::target("avx2,bmi,bmi2,popcnt"), gnu::flatten]] void run_with_avx2(const Kernel& kernel) {
  kernel();
}
#endif

/// Runs `kernel` as compiled for AVX2 if the processor has it. Fused multiply-add stays off, so that every
/// processor rounds alike. `Value` is what the kernel computes with: inlining all of a multiprecision type
/// would gain nothing, and take minutes to compile.
template <class Value, std::invocable Kernel>
NETREL_DETAIL_TRIVIAL inline void run_vectorised(const Kernel& kernel) {
#ifdef NETREL_DETAIL_AVX2
  if constexpr (std::is_trivially_copyable_v<Value>) {
    if (has_avx2()) return run_with_avx2(kernel);
  }
#endif
  kernel();
}

}  // namespace netrel::detail
