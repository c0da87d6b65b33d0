#pragma once

#include <type_traits>

// What steers the compiler. docs/internals/architecture.md says when to use which.

// An OUTLINED function is compiled once, and not again into each caller. A COLD one is also compiled for
// size.
#if defined(__GNUC__)
#define NETREL_DETAIL_COLD [[gnu::cold, gnu::noinline]]
#define NETREL_DETAIL_OUTLINED [[gnu::noinline]]
#else
#define NETREL_DETAIL_COLD
#define NETREL_DETAIL_OUTLINED
#endif

// For a trivial member of a template with many instances. A debug build would give each a section of its own,
// and in an object file for Windows, the sections' names have room for ten million characters.
#if defined(__GNUC__) && !defined(__OPTIMIZE__)
#define NETREL_DETAIL_TRIVIAL [[gnu::always_inline]]
#else
#define NETREL_DETAIL_TRIVIAL
#endif

// Names a function template's instance that the library netrel::compiled holds. That target defines
// NETREL_COMPILED for its users, and src/ has the matching `NETREL_DETAIL_INSTANTIATE`.
#define NETREL_DETAIL_INSTANTIATE(...) template decltype(__VA_ARGS__) __VA_ARGS__
#ifdef NETREL_COMPILED
#define NETREL_DETAIL_PRECOMPILED(...) extern NETREL_DETAIL_INSTANTIATE(__VA_ARGS__)
#else
#define NETREL_DETAIL_PRECOMPILED(...) static_assert(true)
#endif

// Boost before 1.81 does not know that libc++ has dropped std::unary_function. So this header comes before
// Boost's.
#if defined(_LIBCPP_VERSION) && !defined(BOOST_NO_CXX98_FUNCTION_BASE)
#define BOOST_NO_CXX98_FUNCTION_BASE
#endif

namespace netrel::detail {

/// A compiler instantiates all that an inline function uses, even if nothing calls it. A function or class
/// with this as its only template parameter costs compile time only where it is used, and none where it is
/// `NETREL_DETAIL_PRECOMPILED`.
template <class T>
concept on_demand = std::is_void_v<T>;

}  // namespace netrel::detail
