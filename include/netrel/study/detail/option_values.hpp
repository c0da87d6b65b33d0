#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include <netrel/io/format.hpp>
#include <netrel/study/settings.hpp>

namespace netrel::study::detail {

using namespace netrel::detail;

/// What a front end has given for one option.
struct option_text {
  const std::vector<std::string>& words;
  std::string place;       ///< the option, as messages name it
  bool are_apart = false;  ///< each word is one value, whatever commas or quotes it holds

  [[nodiscard]] const std::string& word() const { return words.at(0); }
};

inline std::uint64_t whole_number(const std::string& text, const std::string& place) {
  if (const auto number = try_parse_integer<std::size_t>(text)) return *number;
  const bool is_large = !text.empty() && std::all_of(text.begin(), text.end(), is_digit);
  reject(place, ": ", quote(text), is_large ? " is too large" : " is not a whole number");
}

inline double real_number(const std::string& text, const std::string& place) {
  return parse_rational(text, place).convert_to<double>();
}

// Unless an option has its own parser, a fraction is a probability, and a `double` is positive.
inline void parse_into(bool& toggle, const option_text& /*given*/) { toggle = true; }
inline void parse_into(std::string& text, const option_text& given) { text = given.word(); }
inline void parse_into(std::filesystem::path& file, const option_text& given) { file = given.word(); }
inline void parse_into(std::vector<std::string>& texts, const option_text& given) { texts = given.words; }
inline void parse_into(rational& chance, const option_text& given) {
  chance = parse_probability(given.word(), given.place);
}
inline void parse_into(file_format& format, const option_text& given) { format = parse_format(given.word()); }

inline void parse_into(std::vector<column_renaming>& all, const option_text& given) {
  for (const std::string_view word : given.words) {
    const std::size_t mark = word.rfind('=');
    if (mark == std::string_view::npos || trim(word.substr(0, mark)).empty())
      reject(given.place, ": ", quote(word), " is not like OLD=NEW");
    const std::string name(trim(word.substr(0, mark)));
    for (const column_renaming& other : all) {
      if (lower_case(other.name) == lower_case(name)) reject(given.place, " names ", quote(name), " twice");
    }
    all.push_back({name, std::string(trim(word.substr(mark + 1)))});
  }
}

inline void parse_into(double& number, const option_text& given) {
  number = require_positive(real_number(given.word(), given.place), given.place);
}

inline void parse_into(std::chrono::duration<double>& time, const option_text& given) {
  time = std::chrono::duration<double>(require_positive(real_number(given.word(), given.place), given.place));
}

template <std::unsigned_integral Count>
void parse_into(Count& count, const option_text& given) {
  count = static_cast<Count>(
      std::min<std::uint64_t>(whole_number(given.word(), given.place), std::numeric_limits<Count>::max()));
}

inline void parse_into(std::vector<double>& numbers, const option_text& given) {
  for (const std::string& word : given.words) numbers.push_back(real_number(word, given.place));
}

inline void parse_into(std::vector<std::uint64_t>& counts, const option_text& given) {
  for (const std::string& word : given.words) counts.push_back(whole_number(word, given.place));
}

inline void parse_into(cut_members& members, const option_text& given) {
  if (!is_one_of(given.word(), " links nodes both "))
    reject(given.place, ": ", quote(given.word()), " is not links, nodes or both");
  members = given.word() == "links"   ? cut_members::links
            : given.word() == "nodes" ? cut_members::nodes
                                      : cut_members::both;
}

inline constexpr std::string_view engine_names = "automatic, frontier, planar, tree, subsets or pivotal";

inline void parse_into(engine& chosen, const option_text& given) {
  for (const engine e : {engine::automatic, engine::frontier, engine::planar, engine::tree, engine::subsets,
                         engine::pivotal}) {
    if (given.word() == to_string(chosen = e)) return;
  }
  reject(given.place, ": ", quote(given.word()), " is not ", engine_names);
}

template <class Value>
void parse_into(std::optional<Value>& member, const option_text& given) {
  parse_into(member.emplace(), given);
}

inline void parse_amount(std::optional<rational>& amount, const option_text& given) {
  amount = parse_rational(given.word(), given.place);
}

/// Such as 4G, 512MiB or 1000000.
inline void parse_bytes(std::size_t& bytes, const option_text& given) {
  std::string digits = given.word();
  for (const char optional_letter : {'B', 'i'}) {
    if (digits.ends_with(optional_letter)) digits.pop_back();
  }
  const std::size_t prefix =
      digits.empty() ? std::string::npos : std::string_view("KkMmGgTt").find(digits.back());
  if (prefix != std::string::npos) digits.pop_back();
  const auto number = try_parse_rational(digits).value_or(0).convert_to<double>();
  if (!(number > 0)) reject(given.place, ": ", quote(given.word()), " is not a size such as 4G or 512M");
  const std::size_t thousands = prefix == std::string::npos ? 0 : prefix / 2 + 1;
  bytes = static_cast<std::size_t>(
      std::clamp(number * std::pow(1024, thousands), 1.0, static_cast<double>(SIZE_MAX / 2)));
}

/// A list such as `a,"b,c"`.
inline void parse_names(std::vector<std::string>& names, const option_text& given) {
  if (given.are_apart) return parse_into(names, given);
  std::string name;
  bool in_quotes = false;
  for (const char c : given.word() + ',') {
    if (c == '"') {
      in_quotes = !in_quotes;
    } else if (c == ',' && !in_quotes) {
      name.erase(name.find_last_not_of(' ') + 1);
      if (name.empty()) reject(given.place, ": ", quote(given.word()), " has an empty name");
      names.push_back(std::exchange(name, {}));
    } else if (c != ' ' || !name.empty()) {
      name += c;
    }
  }
  if (in_quotes) reject(given.place, ": a quote is opened and never closed");
}

inline void parse_name(std::string& name, const option_text& given) {
  std::vector<std::string> names;
  parse_names(names, given);
  if (names.size() > 1) reject(given.place, " takes one node");
  name = names[0];
}

/// Reaches one member of the settings, whatever its type.
struct member_access {
  option_shape shape;
  option_type type;
  bool takes_several;
  bool is_for_reading;
  bool (*is_set)(const settings&);
  void (*set)(settings&, const option_text&);
};

template <class Value>
bool is_set(const Value& member) {
  if constexpr (requires { member.empty(); }) {
    return !member.empty();
  } else {
    return static_cast<bool>(member);
  }
}

template <class Settings, class Value, class Owner>
auto& member_of(Settings& all, Value Owner::* member) {
  if constexpr (std::same_as<Owner, read_options>) {
    return all.reading.*member;
  } else if constexpr (std::same_as<Owner, options>) {
    return all.limits.*member;
  } else {
    return all.*member;
  }
}

template <class Member>
struct member_traits;

template <class Value, class Owner>
struct member_traits<Value Owner::*> {
  /// Whether it is one of these, perhaps optional, or a list of one.
  template <class... Item>
  static constexpr bool holds = ((std::same_as<Value, Item> || std::same_as<Value, std::optional<Item>> ||
                                  std::same_as<Value, std::vector<Item>>) ||
                                 ...);

  static constexpr option_type type = holds<bool>                                   ? option_type::toggle
                                      : holds<unsigned, std::size_t, std::uint64_t> ? option_type::count
                                      : holds<double, rational, std::chrono::duration<double>>
                                          ? option_type::number
                                      : holds<std::filesystem::path> ? option_type::file
                                                                     : option_type::text;
  static constexpr bool is_list = requires(Value list) { list.emplace_back(); };
  static constexpr bool is_for_reading = std::same_as<Owner, read_options>;

  static constexpr option_shape shape(auto how) {
    if constexpr (std::same_as<decltype(how), option_shape>) return how;
    return holds<bool> ? option_shape::toggle : option_shape::one;
  }
};

/// Of a member of `settings`, or of its `reading` or its `limits`. `How` is its shape or its parser, and
/// `Type` what it holds, where those do not follow from the member.
template <auto Member, auto How = nullptr, option_type Type = member_traits<decltype(Member)>::type,
          class Traits = member_traits<decltype(Member)>>
inline constexpr member_access at{Traits::shape(How),
                                  Type,
                                  Traits::is_list,
                                  Traits::is_for_reading,
                                  [](const settings& all) { return is_set(member_of(all, Member)); },
                                  [](settings& all, const option_text& given) {
                                    if constexpr (std::is_pointer_v<decltype(How)>) {
                                      How(member_of(all, Member), given);
                                    } else {
                                      parse_into(member_of(all, Member), given);
                                    }
                                  }};

}  // namespace netrel::study::detail
