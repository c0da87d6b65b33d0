#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include <netrel/core/detail/compiler.hpp>

namespace netrel::detail {

inline void append_utf8(std::string& text, std::uint32_t code) {
  if (code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) code = 0xFFFD;
  const unsigned tail = (code >= 0x80 ? 1U : 0U) + (code >= 0x800 ? 1U : 0U) + (code >= 0x10000 ? 1U : 0U);
  text += static_cast<char>(tail == 0 ? code : 0xFF80U >> tail | code >> (6 * tail));
  for (unsigned i = tail; i-- > 0;) text += static_cast<char>(0x80 | (code >> (6 * i) & 0x3F));
}

inline constexpr std::uint32_t invalid_character = UINT32_MAX;

/// Reads the character at `at` and moves past it, or past one byte that is not valid UTF-8.
inline std::uint32_t next_utf8(std::string_view text, std::size_t& at) {
  const std::uint32_t lead = static_cast<unsigned char>(text[at++]);
  if (lead < 0x80) return lead;
  const unsigned tail = 1U + (lead >= 0xE0 ? 1U : 0U) + (lead >= 0xF0 ? 1U : 0U);
  if (lead < 0xC2 || lead > 0xF4 || text.size() - at < tail) return invalid_character;
  std::uint32_t code = lead & (0x3FU >> tail);
  for (const char c : text.substr(at, tail)) {
    if ((c & 0xC0) != 0x80) return invalid_character;
    code = code << 6 | static_cast<std::uint32_t>(c & 0x3F);
  }
  const std::uint32_t least = tail == 1 ? 0x80 : (tail == 2 ? 0x800 : 0x10000);
  if (code < least || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) return invalid_character;
  at += tail;
  return code;
}

inline bool is_utf8(std::string_view text) {
  for (std::size_t at = 0; at < text.size();) {
    if (next_utf8(text, at) == invalid_character) return false;
  }
  return true;
}

/// With "?" for all that a terminal would obey or that reorders a line: control characters but the tab, the
/// overrides of the writing direction, and bytes that are not UTF-8.
NETREL_DETAIL_COLD inline std::string inert(std::string_view text, bool keep_line_breaks = false) {
  std::string result;
  for (std::size_t at = 0, from = 0; at < text.size(); from = at) {
    const std::uint32_t code = next_utf8(text, at);
    const bool is_control =
        (code < ' ' && code != '\t' && !(code == '\n' && keep_line_breaks)) || (code >= 0x7F && code < 0xA0);
    const bool reorders = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    result.append(is_control || reorders || code == invalid_character ? "?" : text.substr(from, at - from));
  }
  return result;
}

}  // namespace netrel::detail
