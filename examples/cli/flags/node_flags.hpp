#pragma once

#include <vector>

#include <netrel/graph/network.hpp>
#include <netrel/graph/terminals.hpp>

#include "flags/command.hpp"

namespace netrel::cli {

/// The nodes in a list such as `a,"b,c"`, by id or label.
[[nodiscard]] std::vector<vertex_id> named_nodes(const flag& names, const network& net);

/// --terminals.
class terminals_flag {
 public:
  explicit terminals_flag(command line);

  /// Whether the flag or the file names any.
  [[nodiscard]] bool are_named(const network& net) const { return names_ || !net.terminal_nodes.empty(); }
  /// The flag's, or else the file's, or else all nodes. Gives notice if no links join them.
  [[nodiscard]] terminals in(const network& net) const;

 private:
  flag names_;
};

}  // namespace netrel::cli
