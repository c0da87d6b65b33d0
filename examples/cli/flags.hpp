#pragma once

#include <optional>
#include <string>

#include <netrel/study/catalogue.hpp>
#include <netrel/study/write.hpp>

namespace netrel::cli {

/// What a command line asks for.
struct request {
  const study::command* command = nullptr;
  study::settings settings;
  std::string file;
  std::string output;  ///< of -o
  std::string output_format = "automatic";
  study::result_format format = study::result_format::text;
  std::size_t top = 10;
  bool is_geojson = false;  ///< in place of the `format`
};

/// None if the line has asked only for help or the version. Bad usage throws `input_error`.
[[nodiscard]] std::optional<request> parse_flags(int argc, char** argv);

/// One of the library's messages, with options as flags and studies as commands.
[[nodiscard]] std::string with_flags(const std::string& message);

}  // namespace netrel::cli
