#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include <netrel/core/parse.hpp>

namespace netrel::detail {

/// The character that "&name;" stands for: a number, or one of the names of ISO 8859-1 that GML allows.
inline std::optional<std::uint32_t> entity(std::string_view name) {
  if (name.starts_with('#')) {
    const bool hexadecimal = name.starts_with("#x") || name.starts_with("#X");
    const std::optional<std::uint32_t> code =
        try_parse_integer<std::uint32_t>(name.substr(hexadecimal ? 2 : 1), hexadecimal ? 16 : 10);
    return code == 0U ? std::nullopt : code;
  }
  constexpr std::array<std::pair<std::string_view, std::uint32_t>, 5> ascii{
      {{"amp", '&'}, {"lt", '<'}, {"gt", '>'}, {"quot", '"'}, {"apos", '\''}}};
  for (const auto& [known, code] : ascii) {
    if (name == known) return code;
  }
  std::string_view from_0xa0 =
      "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn sup2 "
      "sup3 "
      "acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde "
      "Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute "
      "Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde "
      "auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute "
      "ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml ";
  for (std::uint32_t code = 0xA0; !from_0xa0.empty();
       ++code, from_0xa0.remove_prefix(from_0xa0.find(' ') + 1)) {
    if (name == from_0xa0.substr(0, from_0xa0.find(' '))) return code;
  }
  return std::nullopt;
}

/// An "&" that starts no entity stays, as in "AT&T".
inline std::string decode_entities(std::string_view text) {
  if (text.find('&') == std::string_view::npos) return std::string(text);
  std::string result;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::size_t length = text[at] == '&' ? text.substr(at + 1, 10).find(';') : std::string_view::npos;
    const auto code = length == std::string_view::npos ? std::nullopt : entity(text.substr(at + 1, length));
    if (code) {
      append_utf8(result, *code);
      at += length + 1;
    } else {
      result += text[at];
    }
  }
  return result;
}

}  // namespace netrel::detail
