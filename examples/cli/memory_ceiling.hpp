#pragma once

#include <netrel/core/options.hpp>

namespace netrel::cli {

/// The library counts its large tables against the limit, but cannot count all else. So from now on the
/// program also refuses any allocation that would take the process 15% past the limit, or past the limit
/// beside its own code. That throws `std::bad_alloc`, which every method treats as the limit.
void hold_memory_to(const options& limits);

/// The limit in bytes, if an allocation has been refused, and otherwise 0.
[[nodiscard]] double memory_limit_met();

}  // namespace netrel::cli
