#pragma once

#include <functional>

#include <netrel/graph/network.hpp>

namespace netrel::detail {

/// Receives each network of a file.
using network_sink = std::function<void(network&&)>;

}  // namespace netrel::detail
