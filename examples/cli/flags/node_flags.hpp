#pragma once

#include <optional>
#include <vector>

#include <netrel/model/detail/posed_question.hpp>
#include <netrel/model/network.hpp>

#include "flags/command.hpp"
#include "output/value.hpp"

namespace netrel::cli {

/// The nodes in a list such as `a,"b,c"`, by id or label.
[[nodiscard]] std::vector<vertex_id> named_nodes(const flag& names, const network& net);

/// --sources.
class sources_flag {
 public:
  explicit sources_flag(command line);

  /// For a command that needs some: the flag's, or else the file's. Gives notice of nodes that none reaches.
  [[nodiscard]] sources required(const network& net) const;
  /// For a command that has a meaning without any. An attribute that is merely called `source` does not
  /// change that.
  [[nodiscard]] std::optional<sources> declared(const network& net) const;

 private:
  flag names_;
};

/// --terminals.
class terminals_flag {
 public:
  explicit terminals_flag(command line);

  /// Whether the flag or the file names any.
  [[nodiscard]] bool are_named(const network& net) const { return names_ || !net.terminal_nodes.empty(); }
  /// The flag's, or else the file's, or else all nodes. Gives notice if no links join them.
  [[nodiscard]] terminals in(const network& net, const std::optional<sources>& supply = {}) const;

 private:
  flag names_;
};

/// Every one of the terminals must be served.
struct asked_nodes {
  sources supply;
  terminals chosen;
  bool has_sources;
};

/// --terminals and --sources: what counts as working.
class question_flags {
 public:
  explicit question_flags(command line) : terminals_(line), sources_(line) {}

  [[nodiscard]] const terminals_flag& ends() const { return terminals_; }
  [[nodiscard]] const sources_flag& supply() const { return sources_; }

  /// Without sources, the first terminal stands for one. With them, the `result` says how many, and so it
  /// does of risks and one-way links.
  [[nodiscard]] asked_nodes in(const network& net, value& result) const;

 private:
  terminals_flag terminals_;
  sources_flag sources_;
};

}  // namespace netrel::cli
