#pragma once

#include <netrel/service/prepared_network.hpp>

#include "call.hpp"

namespace netrel::python {

/// A prepared network, with the limits of each call.
struct prepared {
  std::shared_ptr<const prepared_network<>> own;
  options limits;
};

void bind_prepared(nb::module_& core);

}  // namespace netrel::python
