#pragma once

#include <functional>
#include <string>

#include <netrel/graph/network.hpp>
#include <netrel/graph/terminals.hpp>
#include <netrel/io/format.hpp>

#include "flags/chance_flags.hpp"
#include "numbers/model.hpp"

namespace netrel::cli {

/// Which probabilities a command computes with.
enum class chances {
  none,
  links,           ///< from the flags, and else from the file
  links_and_nodes  ///< likewise
};

/// FILE, and the flags that say how to read it.
class network_flags {
 public:
  network_flags(command line, chances used);

  void for_each(const std::function<void(const network&)>& visit) const;
  [[nodiscard]] network only() const { return only(file()); }
  /// Another file, read with the same flags.
  [[nodiscard]] network only(const std::string& path) const { return read(path, settings()); }
  [[nodiscard]] static network read(const std::string& path, const read_options& settings);

  [[nodiscard]] std::string file() const { return file_.text(); }
  [[nodiscard]] read_options settings() const;
  [[nodiscard]] const chance_flags& links() const { return links_; }
  [[nodiscard]] const chance_flags& nodes() const { return nodes_; }

  /// The flags' probabilities, and else the file's.
  template <field T>
  [[nodiscard]] model<T> model_of(const network& net) const;

 private:
  chances used_;
  flag file_, format_, ignore_directions_;
  flag up_attribute_, down_attribute_, down_per_length_, length_attribute_;
  chance_flags links_, nodes_;
};

/// For a command that knows no failing nodes, and must not ignore the file's.
void require_perfect_nodes(const network& net);

/// --terminals.
class terminals_flag {
 public:
  explicit terminals_flag(command line);

  explicit operator bool() const { return static_cast<bool>(names_); }
  [[nodiscard]] terminals in(const network& net) const;

 private:
  flag names_;
};

}  // namespace netrel::cli
