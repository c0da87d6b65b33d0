#pragma once

#include <netrel/io/format.hpp>
#include <netrel/model/network.hpp>

#include "flags/chance_flags.hpp"

namespace netrel::cli {

/// -o, and the format in which a network goes there.
class destination_flags {
 public:
  /// `format_flag` has the names of the flag for the format.
  destination_flags(command line, const char* format_flag);

  [[nodiscard]] std::string path() const { return output_.text("-"); }
  [[nodiscard]] file_format format() const { return parse_format(format_.text("automatic")); }

  /// With the flags' probabilities in place of its own.
  void write(network net, const chance_flags& links, const chance_flags& nodes) const;

 private:
  flag format_;
  flag output_;
};

}  // namespace netrel::cli
