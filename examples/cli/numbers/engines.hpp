#pragma once

#include <netrel/exact/importance.hpp>
#include <netrel/exact/reliability.hpp>
#include <netrel/exact/survivor_reliability.hpp>

#include "numbers/model.hpp"

// The exact engines in the types that netrel::compiled lacks. A file beside this one compiles each type's,
// and no command does.

#define NETREL_PROGRAM_ENGINES(prefix, T)                                                         \
  prefix exact_probability<T> reliability(const graph<>&, const cli::model<T>&, const terminals&, \
                                          const options&);                                        \
  prefix probability<T> survivor_reliability(const graph<>&, const cli::model<T>&, empty_network, \
                                             const options&);                                     \
  prefix importance_result<T> importance(const graph<>&, const cli::model<T>&, const terminals&,  \
                                         const options&);                                         \
  prefix importance_result<T> importance(const graph<>&, const std::vector<probability<T>>&,      \
                                         const terminals&, const options&)

namespace netrel {

NETREL_PROGRAM_ENGINES(extern template, cli::long_float);
NETREL_PROGRAM_ENGINES(extern template, rational);

}  // namespace netrel
