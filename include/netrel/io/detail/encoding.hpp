#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include <netrel/core/detail/utf8.hpp>
#include <netrel/core/error.hpp>

namespace netrel::detail {

/// Keeps what is valid UTF-8, and reads each other byte as Windows-1252. A file that two programs wrote to
/// may hold both, and a name must stay one node.
inline std::string from_mixed_bytes(std::string_view bytes) {
  constexpr std::u16string_view from_0x80 =
      u"\u20AC\uFFFD\u201A\u0192\u201E\u2026\u2020\u2021\u02C6\u2030\u0160\u2039\u0152\uFFFD\u017D\uFFFD"
      u"\uFFFD\u2018\u2019\u201C\u201D\u2022\u2013\u2014\u02DC\u2122\u0161\u203A\u0153\uFFFD\u017E\u0178";
  std::string text;
  for (std::size_t at = 0; at < bytes.size();) {
    const std::uint32_t byte = static_cast<unsigned char>(bytes[at]);
    std::uint32_t code = next_utf8(bytes, at);
    if (code == invalid_character) code = byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
    append_utf8(text, code);
  }
  return text;
}

/// UTF-16 or UTF-32, by the size of a unit.
inline std::string from_wide(std::string_view bytes, std::size_t unit, bool big_endian,
                             const std::string& name) {
  if (bytes.size() % unit != 0)
    reject(name, ": the file ends in the middle of a UTF-", 8 * unit, " character");
  const auto unit_at = [&](std::size_t at) {
    std::uint32_t code = 0;
    for (std::size_t i = 0; i < unit; ++i)
      code = code << 8 | static_cast<unsigned char>(bytes[at + (big_endian ? i : unit - 1 - i)]);
    return code;
  };
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += unit) {
    std::uint32_t code = unit_at(at);
    if (code >> 10 == 0x36 && at + unit < bytes.size() && unit_at(at + unit) >> 10 == 0x37) {
      code = 0x10000 + ((code & 0x3FF) << 10 | (unit_at(at += unit) & 0x3FF));
    }
    append_utf8(text, code);
  }
  return text;
}

/// By the byte-order mark; without one, by the zero bytes of ASCII in UTF-16, and then by what is valid.
inline std::string to_utf8(std::string bytes, const std::string& name) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv))
    return from_wide(bytes, 4, bytes[0] == 0, name);
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF"))
    return from_wide(bytes, 2, bytes[0] == '\xFE', name);
  if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0))
    return from_wide(bytes, 2, bytes[0] == 0, name);
  if (bytes.starts_with("\x1F\x8B") || bytes.starts_with("PK\x03\x04")) {
    reject(name, ": the file is compressed, or is a workbook; unpack it, or save it as CSV");
  }
  if (is_utf8(bytes)) return bytes;
  return from_mixed_bytes(bytes);
}

/// Any file as UTF-8, with "\n" for every line ending and no byte-order marks, which files that were joined
/// also have in the middle.
inline std::string decode_text(std::string bytes, const std::string& name) {
  std::string text = to_utf8(std::move(bytes), name);
  if (text.find('\0') != std::string::npos) reject(name, ": the file holds zero bytes, and so is not text");
  if (text.ends_with('\x1A')) text.pop_back();  // DOS's end of file
  if (text.find('\r') == std::string::npos && text.find("\xEF\xBB\xBF") == std::string::npos) return text;
  std::size_t kept = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '\xEF' && text.compare(at, 3, "\xEF\xBB\xBF") == 0) {
      at += 2;
    } else if (text[at] != '\r' || text[at + 1] != '\n') {
      text[kept++] = text[at] == '\r' ? '\n' : text[at];
    }
  }
  text.resize(kept);
  return text;
}

}  // namespace netrel::detail
