#pragma once

#include <optional>
#include <vector>

#include <netrel/graph/network.hpp>
#include <netrel/service/detail/rooted.hpp>

#include "flags/command.hpp"
#include "numbers/model.hpp"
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

/// --terminals and --sources: what counts as working.
class question_flags {
 public:
  explicit question_flags(command line) : terminals_(line), sources_(line) {}

  [[nodiscard]] const terminals_flag& ends() const { return terminals_; }
  [[nodiscard]] const sources_flag& supply() const { return sources_; }

  /// As a question about terminals alone. With sources, the `result` says how many.
  template <field T>
  [[nodiscard]] detail::rooted_question<T> in(
      const network& net, model<T> failures, value& result,
      detail::perfect_sources treatment = detail::perfect_sources::merged) const {
    const std::optional<sources> given = sources_.declared(net);
    if (!given) return {net.topology, std::move(failures), terminals_.in(net)};
    result["sources"] = given->list().size();
    return detail::rooted(net, failures, *given, terminals_.in(net, given), treatment);
  }

 private:
  terminals_flag terminals_;
  sources_flag sources_;
};

}  // namespace netrel::cli
