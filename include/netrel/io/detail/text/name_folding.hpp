#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include <netrel/core/detail/utf8.hpp>
#include <netrel/core/parse.hpp>

namespace netrel::detail {

/// Unicode's canonical decompositions of the small Latin, Greek and Cyrillic letters, and of the kana.
struct accented_letters {
  char16_t mark;
  std::u16string_view pairs;  ///< each letter with the mark, and then without
};

inline constexpr std::array<accented_letters, 24> accents{
    {{0x300,
      u"\u00E0a\u00E8e\u00ECi\u00F2o\u00F9u\u01DC\u00FC\u01F9n\u0450\u0435\u045D\u0438\u1E15\u0113\u1E51"
      u"\u014D\u1E81w\u1EA7\u00E2\u1EB1\u0103\u1EC1\u00EA\u1ED3\u00F4\u1EDD\u01A1\u1EEB\u01B0\u1EF3y"},
     {0x301,
      u"\u00E1a\u00E9e\u00EDi\u00F3o\u00FAu\u00FDy\u0107c\u013Al\u0144n\u0155r\u015Bs\u017Az\u01D8\u00FC"
      u"\u01F5g\u01FB\u00E5\u01FD\u00E6\u01FF\u00F8\u0390\u03CA\u03AC\u03B1\u03AD\u03B5\u03AE\u03B7"
      u"\u03AF\u03B9\u03B0\u03CB\u03CC\u03BF\u03CD\u03C5\u03CE\u03C9\u0453\u0433\u045C\u043A\u1E09\u00E7"
      u"\u1E17\u0113\u1E2F\u00EF\u1E31k\u1E3Fm\u1E4D\u00F5\u1E53\u014D\u1E55p\u1E79\u0169\u1E83w\u1EA5"
      u"\u00E2\u1EAF\u0103\u1EBF\u00EA\u1ED1\u00F4\u1EDB\u01A1\u1EE9\u01B0"},
     {0x302,
      u"\u00E2a\u00EAe\u00EEi\u00F4o\u00FBu\u0109c\u011Dg\u0125h\u0135j\u015Ds\u0175w\u0177y\u1E91z"
      u"\u1EAD\u1EA1\u1EC7\u1EB9\u1ED9\u1ECD"},
     {0x303,
      u"\u00E3a\u00F1n\u00F5o\u0129i\u0169u\u1E7Dv\u1EAB\u00E2\u1EB5\u0103\u1EBDe\u1EC5\u00EA\u1ED7"
      u"\u00F4\u1EE1\u01A1\u1EEF\u01B0\u1EF9y"},
     {0x304,
      u"\u0101a\u0113e\u012Bi\u014Do\u016Bu\u01D6\u00FC\u01DF\u00E4\u01E1\u0227\u01E3\u00E6\u01ED\u01EB"
      u"\u022B\u00F6\u022D\u00F5\u0231\u022F\u0233y\u04E3\u0438\u04EF\u0443\u1E21g\u1E39\u1E37\u1E5D"
      u"\u1E5B"},
     {0x306,
      u"\u0103a\u0115e\u011Fg\u012Di\u014Fo\u016Du\u0439\u0438\u045E\u0443\u04C2\u0436\u04D1\u0430\u04D7"
      u"\u0435\u1E1D\u0229\u1EB7\u1EA1"},
     {0x307,
      u"\u010Bc\u0117e\u0121g\u017Cz\u0227a\u022Fo\u1E03b\u1E0Bd\u1E1Ff\u1E23h\u1E41m\u1E45n\u1E57p"
      u"\u1E59r\u1E61s\u1E65\u015B\u1E67\u0161\u1E69\u1E63\u1E6Bt\u1E87w\u1E8Bx\u1E8Fy\u1E9B\u017F"},
     {0x308,
      u"\u00E4a\u00EBe\u00EFi\u00F6o\u00FCu\u00FFy\u03CA\u03B9\u03CB\u03C5\u0451\u0435\u0457\u0456\u04D3"
      u"\u0430\u04DB\u04D9\u04DD\u0436\u04DF\u0437\u04E5\u0438\u04E7\u043E\u04EB\u04E9\u04ED\u044D\u04F1"
      u"\u0443\u04F5\u0447\u04F9\u044B\u1E27h\u1E4F\u00F5\u1E7B\u016B\u1E85w\u1E8Dx\u1E97t"},
     {0x309,
      u"\u1EA3a\u1EA9\u00E2\u1EB3\u0103\u1EBBe\u1EC3\u00EA\u1EC9i\u1ECFo\u1ED5\u00F4\u1EDF\u01A1\u1EE7u"
      u"\u1EED\u01B0\u1EF7y"},
     {0x30A, u"\u00E5a\u016Fu\u1E98w\u1E99y"},
     {0x30B, u"\u0151o\u0171u\u04F3\u0443"},
     {0x30C,
      u"\u010Dc\u010Fd\u011Be\u013El\u0148n\u0159r\u0161s\u0165t\u017Ez\u01CEa\u01D0i\u01D2o\u01D4u"
      u"\u01DA\u00FC\u01E7g\u01E9k\u01EF\u0292\u01F0j\u021Fh"},
     {0x30F, u"\u0201a\u0205e\u0209i\u020Do\u0211r\u0215u\u0477\u0475"},
     {0x311, u"\u0203a\u0207e\u020Bi\u020Fo\u0213r\u0217u"},
     {0x31B, u"\u01A1o\u01B0u"},
     {0x323,
      u"\u1E05b\u1E0Dd\u1E25h\u1E33k\u1E37l\u1E43m\u1E47n\u1E5Br\u1E63s\u1E6Dt\u1E7Fv\u1E89w\u1E93z"
      u"\u1EA1a\u1EB9e\u1ECBi\u1ECDo\u1EE3\u01A1\u1EE5u\u1EF1\u01B0\u1EF5y"},
     {0x326, u"\u0219s\u021Bt"},
     {0x327, u"\u00E7c\u0123g\u0137k\u013Cl\u0146n\u0157r\u015Fs\u0163t\u0229e\u1E11d\u1E29h"},
     {0x328, u"\u0105a\u0119e\u012Fi\u0173u\u01EBo"},
     {0x32D, u"\u1E13d\u1E19e\u1E3Dl\u1E4Bn\u1E71t\u1E77u"},
     {0x330, u"\u1E1Be\u1E2Di\u1E75u"},
     {0x331, u"\u1E07b\u1E0Fd\u1E35k\u1E3Bl\u1E49n\u1E5Fr\u1E6Ft\u1E95z\u1E96h"},
     {0x3099,
      u"\u304C\u304B\u304E\u304D\u3050\u304F\u3052\u3051\u3054\u3053\u3056\u3055\u3058\u3057\u305A\u3059"
      u"\u305C\u305B\u305E\u305D\u3060\u305F\u3062\u3061\u3065\u3064\u3067\u3066\u3069\u3068\u3070\u306F"
      u"\u3073\u3072\u3076\u3075\u3079\u3078\u307C\u307B\u3094\u3046\u309E\u309D\u30AC\u30AB\u30AE\u30AD"
      u"\u30B0\u30AF\u30B2\u30B1\u30B4\u30B3\u30B6\u30B5\u30B8\u30B7\u30BA\u30B9\u30BC\u30BB\u30BE\u30BD"
      u"\u30C0\u30BF\u30C2\u30C1\u30C5\u30C4\u30C7\u30C6\u30C9\u30C8\u30D0\u30CF\u30D3\u30D2\u30D6\u30D5"
      u"\u30D9\u30D8\u30DC\u30DB\u30F4\u30A6\u30F7\u30EF\u30F8\u30F0\u30F9\u30F1\u30FA\u30F2\u30FE\u30FD"},
     {0x309A,
      u"\u3071\u306F\u3074\u3072\u3077\u3075\u307A\u3078\u307D\u307B\u30D1\u30CF\u30D4\u30D2\u30D7\u30D5"
      u"\u30DA\u30D8\u30DD\u30DB"}}};

/// For the scripts above.
constexpr std::uint32_t small_letter(std::uint32_t c) {
  const auto within = [c](std::uint32_t first, std::uint32_t last) { return first <= c && c <= last; };
  if (within('A', 'Z') || (within(0xC0, 0xDE) && c != 0xD7) || within(0x391, 0x3AB) || within(0x410, 0x42F))
    return c + 32;
  if (within(0x400, 0x40F)) return c + 80;
  if (within(0x100, 0x12F) || within(0x132, 0x137) || within(0x14A, 0x177) || within(0x1DE, 0x1EF) ||
      within(0x1F8, 0x21F) || within(0x1A0, 0x1A1) || within(0x48A, 0x4BF) || within(0x4D0, 0x4FF) ||
      within(0x1E00, 0x1E95) || within(0x1EA0, 0x1EFF))
    return c | 1;
  if (within(0x139, 0x148) || within(0x179, 0x17E) || within(0x1AF, 0x1B0) || within(0x1CD, 0x1DC))
    return c + c % 2;
  if (within(0x388, 0x38A)) return c + 37;
  if (within(0x38E, 0x38F)) return c + 63;
  return c == 0x386 ? 0x3AC : (c == 0x38C ? 0x3CC : (c == 0x3C2 ? 0x3C3 : c));
}

constexpr std::uint32_t usual_width(std::uint32_t c) {
  constexpr std::u16string_view from_0xff61 =
      u"\u3002\u300C\u300D\u3001\u30FB\u30F2\u30A1\u30A3\u30A5\u30A7\u30A9\u30E3\u30E5\u30E7\u30C3\u30FC"
      u"\u30A2\u30A4\u30A6\u30A8\u30AA\u30AB\u30AD\u30AF\u30B1\u30B3\u30B5\u30B7\u30B9\u30BB\u30BD\u30BF"
      u"\u30C1\u30C4\u30C6\u30C8\u30CA\u30CB\u30CC\u30CD\u30CE\u30CF\u30D2\u30D5\u30D8\u30DB\u30DE\u30DF"
      u"\u30E0\u30E1\u30E2\u30E4\u30E6\u30E8\u30E9\u30EA\u30EB\u30EC\u30ED\u30EF\u30F3\u3099\u309A";
  if (c >= 0xFF01 && c <= 0xFF5E) return c - 0xFEE0;
  return c >= 0xFF61 && c <= 0xFF9F ? from_0xff61[c - 0xFF61] : c;
}

constexpr bool is_blank(std::uint32_t c) {
  return c <= ' ' || c == 0xA0 || c == 0xAD || (c >= 0x2000 && c <= 0x200F) || c == 0x202F || c == 0x2060 ||
         c == 0x3000;
}

inline void append_decomposed(std::string& text, std::uint32_t c) {
  if (c >= 0xAC00 && c <= 0xD7A3) {  // a Hangul syllable is two or three letters
    append_utf8(text, 0x1100 + (c - 0xAC00) / 588);
    append_utf8(text, 0x1161 + (c - 0xAC00) % 588 / 28);
    if ((c - 0xAC00) % 28 != 0) append_utf8(text, 0x11A7 + (c - 0xAC00) % 28);
    return;
  }
  std::string marks;
  for (std::size_t i = 0; i < accents.size() && c >= 0xE0 && c < 0x3100; ++i) {
    const std::size_t at = accents[i].pairs.find(static_cast<char16_t>(c));
    if (at == std::u16string_view::npos || at % 2 != 0) continue;
    std::string mark;
    append_utf8(mark, accents[i].mark);
    marks.insert(0, mark);
    c = accents[i].pairs[at + 1];
    i = static_cast<std::size_t>(-1);  // the letter may have another mark
  }
  append_utf8(text, c);
  text += marks;
}

/// What is left of a name without its case, its spacing, a final full stop, its Unicode form and width, and a
/// whole number's leading zeros and ".0".
inline std::string folded_name(std::string_view name) {
  std::string text;
  for (std::size_t at = 0; at < name.size();) {
    const std::uint32_t c = usual_width(next_utf8(name, at));
    if (is_blank(c)) continue;
    if (c < 0x80) {
      text += static_cast<char>(small_letter(c));
    } else {
      append_decomposed(text, small_letter(c));
    }
  }
  if (text.size() > 1 && text.back() == '.') text.pop_back();
  const std::size_t end = std::min(text.find_first_not_of("0123456789"), text.size());
  if (end > 0 && (end == text.size() ||
                  (text[end] == '.' && text.find_first_not_of('0', end + 1) == std::string::npos))) {
    text.resize(end);
    text.erase(0, std::min(text.find_first_not_of('0'), end - 1));
  }
  return text;
}

}  // namespace netrel::detail
