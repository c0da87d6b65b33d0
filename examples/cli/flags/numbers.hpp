#pragma once

#include <cstdint>
#include <string>

namespace netrel::cli {

/// A number above 0. The error names `place`.
[[nodiscard]] double positive(const std::string& text, const std::string& place);
[[nodiscard]] std::uint64_t whole_number(const std::string& text, const std::string& place);

}  // namespace netrel::cli
