#pragma once

#include <optional>

#include <netrel/model/sources.hpp>

namespace netrel {

/// What counts as working. With sources, every terminal must be served. Without them, the terminals must be
/// connected to each other. Whatever a question leaves open is taken from the model.
struct question {
  netrel::terminals terminals{};             ///< by default the model's, or else all nodes
  std::optional<netrel::sources> sources{};  ///< in place of the model's
  bool ignore_sources = false;               ///< ask about connection, although the model has sources
};

}  // namespace netrel
