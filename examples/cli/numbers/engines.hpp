#pragma once

#include <netrel/exact/importance.hpp>
#include <netrel/exact/survivor_reliability.hpp>
#include <netrel/service/frequency.hpp>

#include "numbers/model.hpp"

// The exact engines in the types that netrel::compiled lacks. A file beside this one compiles each type's,
// and no command does.

#define NETREL_PROGRAM_ENGINES(prefix, T)                                                         \
  prefix exact_probability<T> reliability(const graph<>&, const cli::model<T>&, const terminals&, \
                                          const options&);                                        \
  prefix decltype(detail::sweep_survivors<T>) detail::sweep_survivors<T>;                         \
  prefix decltype(detail::reliability_of<T>) detail::reliability_of<T>;                           \
  prefix decltype(detail::importance_of<T>) detail::importance_of<T>

#define NETREL_PROGRAM_PASSES(prefix, T)                                          \
  prefix decltype(detail::pass_there_and_back<T>) detail::pass_there_and_back<T>; \
  prefix decltype(detail::pass_there_and_back<detail::dual<T>>) detail::pass_there_and_back<detail::dual<T>>

namespace netrel {

NETREL_PROGRAM_ENGINES(extern template, cli::long_float);
NETREL_PROGRAM_ENGINES(extern template, rational);
NETREL_PROGRAM_PASSES(extern template, cli::long_float);
NETREL_PROGRAM_PASSES(extern template, rational);

}  // namespace netrel
