#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include <netrel/io/detail/network_sink.hpp>
#include <netrel/io/format.hpp>

namespace netrel::detail {

/// A decoded file. Readers note places as offsets, and lines are counted only for an error.
struct source_text {
  std::string name;
  std::string text;
  std::size_t first_line = 1;

  [[nodiscard]] std::size_t offset_of(std::string_view part) const {
    return static_cast<std::size_t>(part.data() - text.data());
  }

  [[nodiscard]] std::string place(std::size_t offset) const {
    const std::string_view before = std::string_view(text).substr(0, offset);
    return concat(name, ":",
                  first_line + static_cast<std::size_t>(std::count(before.begin(), before.end(), '\n')));
  }

  template <printable... Parts>
  [[noreturn]] void fail(std::size_t offset, const Parts&... parts) const {
    reject(place(offset), ": ", parts...);
  }

  void require_depth(std::size_t depth, std::size_t offset) const {
    if (depth > max_nesting) {
      refuse(limit::size, place(offset), ": the nesting is deeper than the limit of ", max_nesting);
    }
  }
};

/// Takes the first line off `rest`.
inline std::string_view take_line(std::string_view& rest) {
  const std::string_view line = rest.substr(0, rest.find('\n'));
  rest.remove_prefix(std::min(rest.size(), line.size() + 1));
  return line;
}

inline bool is_comment(std::string_view trimmed_line) {
  return trimmed_line.starts_with('#') || trimmed_line.starts_with('%') || trimmed_line.starts_with("//");
}

}  // namespace netrel::detail
