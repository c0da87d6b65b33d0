#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>

#include <netrel/core/detail/utf8.hpp>
#include <netrel/core/error.hpp>
#include <netrel/core/parse.hpp>
#include <netrel/io/detail/text/code_pages.hpp>
#include <netrel/model/detail/near_matches.hpp>

namespace netrel::detail {

inline std::uint32_t character_of(char byte, const code_page& page) {
  const std::uint32_t code = static_cast<unsigned char>(byte);
  return code >= page.first && code - page.first < page.characters.size() ? page.characters[code - page.first]
                                                                          : code;
}

/// Keeps what is valid UTF-8, and reads each other byte as Windows-1252. A file that two programs wrote to
/// may hold both, and a name must stay one node.
inline std::string from_mixed_bytes(std::string_view bytes) {
  std::string text;
  for (std::size_t at = 0; at < bytes.size();) {
    const char byte = bytes[at];
    const std::uint32_t code = next_utf8(bytes, at);
    append_utf8(text, code == invalid_character ? character_of(byte, code_pages[0]) : code);
  }
  return text;
}

/// What `<?xml ... encoding="..."?>` says, in small letters; empty for Unicode, which shows itself.
inline std::string declared_encoding(std::string_view bytes) {
  const std::string_view declaration = bytes.starts_with("<?xml") ? bytes.substr(0, bytes.find('>')) : "";
  const std::size_t open =
      declaration.find_first_of("\"'", std::min(declaration.find("encoding"), declaration.size()));
  if (open == std::string_view::npos) return "";
  const std::string name =
      lower_case(declaration.substr(open + 1, declaration.find(declaration[open], open + 1) - open - 1));
  return name.starts_with("utf") || name.ends_with("ascii") ? "" : name;
}

inline std::string from_declared(std::string_view bytes, const std::string& encoding,
                                 const std::string& name) {
  for (const code_page& page : code_pages) {
    if (page.names.find(' ' + encoding + ' ') == std::string_view::npos) continue;
    std::string text;
    for (const char byte : bytes) append_utf8(text, character_of(byte, page));
    return text;
  }
  reject(name, ": the encoding ", quote(encoding), " is not one that netrel reads; save the file as UTF-8");
}

inline bool is_ascii(std::string_view bytes) {
  unsigned char all = 0;
  for (const char byte : bytes) all |= static_cast<unsigned char>(byte);
  return all < 0x80;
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

/// By the byte-order mark; without one, by the zero bytes of ASCII in UTF-16, and then by what XML declares
/// or what is valid.
inline std::string to_utf8(std::string bytes, const std::string& name) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv))
    return from_wide(bytes, 4, bytes[0] == 0, name);
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF"))
    return from_wide(bytes, 2, bytes[0] == '\xFE', name);
  if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0))
    return from_wide(bytes, 2, bytes[0] == 0, name);
  if (is_ascii(bytes)) return bytes;
  if (const std::string encoding = declared_encoding(bytes); !encoding.empty())
    return from_declared(bytes, encoding, name);
  if (is_utf8(bytes)) return bytes;
  return from_mixed_bytes(bytes);
}

/// Any file as UTF-8, with "\n" for every line ending and no byte-order marks, which files that were joined
/// also have in the middle.
inline std::string decode_text(std::string bytes, const std::string& name) {
  std::string text = to_utf8(std::move(bytes), name);
  if (text.find('\0') != std::string::npos) reject(name, ": the file has NUL characters, and so is not text");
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
