#pragma once

#include <netrel/io/read_options.hpp>

#include "flags/command.hpp"

namespace netrel::cli {

/// What a command can honour beyond independent failures of two-way links.
struct honours {
  bool risks = false;
  bool directions = false;  ///< it must then have --sources
  bool needs_sources = false;
};

/// --risks and its kin, and --directed. A command that cannot honour one lacks it, and so refuses it.
class model_flags {
 public:
  model_flags(command line, honours taken);

  void add_to(read_options& settings) const;
  [[nodiscard]] bool risks_are_exclusive() const { return static_cast<bool>(exclusive_); }
  [[nodiscard]] std::string risk_table() const { return risks_.text(); }

 private:
  command line_;
  honours taken_;
  flag risks_, risks_sheet_, risk_attribute_, risk_down_, exclusive_, directed_;
};

}  // namespace netrel::cli
