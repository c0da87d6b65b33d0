#pragma once

#include <array>
#include <charconv>
#include <string>
#include <string_view>

#include <netrel/core/big_number.hpp>
#include <netrel/core/parse.hpp>
#include <netrel/io/detail/text/encoding.hpp>

namespace netrel::detail {

inline bool is_xml_character(std::uint32_t code) {
  if (code < ' ') return code == '\t' || code == '\n' || code == '\r';
  return code != invalid_character && code != 0xFFFE && code != 0xFFFF;
}

/// Text for GML, XML and HTML, inside quotes or outside. The result is ASCII. What XML cannot hold becomes
/// U+FFFD.
inline std::string escape_markup(std::string_view text) {
  std::string result;
  for (std::size_t at = 0; at < text.size();) {
    std::uint32_t code = next_utf8(text, at);
    if (!is_xml_character(code)) code = 0xFFFD;
    if (code >= ' ' && code < 127 &&
        std::string_view("&<>\"'").find(static_cast<char>(code)) == std::string_view::npos) {
      result += static_cast<char>(code);
    } else {
      result.append("&#").append(std::to_string(code)).append(";");
    }
  }
  return result;
}

/// For a file that is to be read again, where two names that lost a character might become one.
inline std::string escape_markup_exactly(std::string_view text) {
  for (std::size_t at = 0; at < text.size();) {
    if (is_xml_character(next_utf8(text, at))) continue;
    reject("GML and GraphML cannot hold the name ", quote(text),
           ", which has a control character or is not UTF-8");
  }
  return escape_markup(text);
}

/// In a label, Graphviz gives a meaning to backslashes and to entities.
inline std::string escape_dot(std::string_view text) {
  std::string result;
  for (const char c : text) {
    if (c == '"' || c == '\\') result += '\\';
    if (c == '&' || c == '\n') {
      result += c == '&' ? "&amp;" : "\\n";
    } else if (c != '\t' && static_cast<unsigned char>(c) < ' ') {
      result.append("&#").append(std::to_string(static_cast<int>(c))).append(";");
    } else {
      result += c;
    }
  }
  return result;
}

inline bool is_control(std::uint32_t code) { return code < ' ' || (code >= 0x7F && code < 0xA0); }

inline void append_escape(std::uint32_t code, std::string& out) {
  out.append("\\u00").append(1, "0123456789abcdef"[code / 16]).append(1, "0123456789abcdef"[code % 16]);
}

/// JSON allows U+007F to U+009F in a string, but a terminal would obey them.
inline void append_json_string(std::string_view text, std::string& out) {
  out += '"';
  for (std::size_t at = 0; at < text.size();) {
    const std::uint32_t code = next_utf8(text, at);
    if (code == '"' || code == '\\') out += '\\';
    is_control(code) ? append_escape(code, out) : append_utf8(out, code);
  }
  out += '"';
}

/// The shortest text that reads back as the same number, with the point that GML demands of a real.
inline std::string real_text(double value) {
  std::array<char, 32> buffer{};
  std::string text(buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr);
  if (text.find('.') == std::string::npos) text.insert(std::min(text.find('e'), text.size()), ".0");
  return text;
}

/// A probability without loss: as a decimal if it has one, and otherwise as a fraction.
inline std::string exact_text(const rational& value) {
  const big_int bottom = denominator(value);
  const std::size_t places = msb(bottom) + 1;
  const big_int scale = power(big_int(10), places);
  if (scale % bottom != 0) return to_text(value);
  std::string digits = to_text(big_int(numerator(value) * (scale / bottom)));
  digits.insert(0, places + 1 - std::min(digits.size(), places + 1), '0');
  digits.insert(digits.size() - places, ".");
  digits.erase(std::max(digits.find_last_not_of('0') + 1, digits.find('.') + 2));
  return digits;
}

}  // namespace netrel::detail
