#pragma once

#include <optional>

#include <netrel/core/big_number.hpp>

#include "flags/command.hpp"

namespace netrel::cli {

/// One probability for all links or for all nodes, given by either side.
class chance_flags {
 public:
  /// For a command without them.
  chance_flags() = default;
  /// --up and --down.
  [[nodiscard]] static chance_flags of_links(command line);
  /// --node-up and --node-down.
  [[nodiscard]] static chance_flags of_nodes(command line);

  explicit operator bool() const { return up_ || down_; }
  [[nodiscard]] std::optional<probability<rational>> given() const;
  [[nodiscard]] probability<rational> required() const;

 private:
  flag up_;
  flag down_;
};

/// --target.
class target_flag {
 public:
  explicit target_flag(command line);
  [[nodiscard]] probability<rational> operator()() const;

 private:
  flag target_;
};

}  // namespace netrel::cli
