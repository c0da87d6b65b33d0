#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>
#include <cmath>

#include <netrel/io/detail/meaning/mean_times.hpp>

#include "archives/number_format.hpp"

namespace netrel::cli {
namespace {

using detail::concat;

/// A cell holds a binary number. Its 15 digits are those that were typed, and that the spreadsheet shows.
std::string typed_digits(double number) {
  std::array<char, 32> digits{};
  return {digits.data(),
          std::to_chars(digits.data(), digits.data() + digits.size(), number, std::chars_format::general, 15)
              .ptr};
}

/// Without an exponent, since such a number is an id.
std::string all_digits(double number, const std::string& stored) {
  if (std::all_of(stored.begin(), stored.end(), detail::is_digit)) return stored;
  std::array<char, 32> room{};
  std::string digits(
      room.data(),
      std::to_chars(room.data(), room.data() + room.size(), number, std::chars_format::scientific).ptr);
  const std::size_t count = std::stoul(digits.substr(digits.find('e') + 1)) + 1;
  digits.erase(digits.find('e'));
  std::erase(digits, '.');
  digits.resize(count, '0');
  return digits;
}

std::string padded(std::string digits, std::size_t width) {
  return digits.insert(0, width - std::min(width, digits.size()), '0');
}

std::string two_digits(long long number) { return padded(std::to_string(number), 2); }

/// Spreadsheets count a 29 February 1900, which never was.
std::string date_of(long long serial, bool counts_from_1904) {
  using namespace std::chrono;
  const sys_days start =
      counts_from_1904 ? sys_days(1904y / 1 / 1) : sys_days(1899y / 12 / (serial < 61 ? 31 : 30));
  const year_month_day date(start + days(serial));
  return concat(int{date.year()}, '-', two_digits(unsigned{date.month()}), '-',
                two_digits(unsigned{date.day()}));
}

}  // namespace

number_format::number_format(std::string_view code) {
  while (!code.empty() && code[0] != ';') {  // later sections are for negative numbers, zero and text
    std::size_t length = 1;
    if (code[0] == '"' || code[0] == '[') {
      length = std::min(code.find(code[0] == '"' ? '"' : ']', 1), code.size()) + 1;
      code[0] == '"' ? read_literal(code.substr(1, length - 2)) : read_bracket(code.substr(1, length - 2));
    } else if (code[0] == '\\' || code[0] == '_' || code[0] == '*') {
      length = 2;
      if (code[0] == '\\') read_literal(code.substr(1, 1));
    } else if (detail::is_word(code.substr(0, 7), "general")) {
      length = 7;
      has_digits_ = true;
    } else if (detail::is_word(code.substr(0, 5), "am/pm")) {
      length = 5;
    } else {
      read_symbol(detail::lower_case(code.substr(0, 1))[0]);
    }
    code.remove_prefix(std::min(length, code.size()));
  }
}

number_format number_format::built_in(std::size_t id) {
  if (id == 9 || id == 10) return number_format("0%");
  if ((id >= 14 && id <= 17) || (id >= 27 && id <= 31) || id == 36 || (id >= 50 && id <= 58))
    return number_format("d");
  if (id == 18 || id == 20 || id == 32) return number_format("h:mm");
  if (id == 19 || id == 21 || id == 33) return number_format("h:mm:ss");
  if (id == 45 || id == 47) return number_format("mm:ss");
  return number_format(id == 22 ? "d h:mm" : (id == 46 ? "[h]:mm:ss" : "General"));
}

/// Colours, conditions and locales are in brackets too.
void number_format::read_bracket(std::string_view inside) {
  if (!detail::is_one_of(detail::lower_case(inside), " h hh m mm s ss ")) return;
  is_elapsed_ = true;
  read_symbol(detail::lower_case(inside)[0]);
}

void number_format::read_symbol(char symbol) {
  if (symbol == '0' || symbol == '#' || symbol == '?') {
    is_plain_integer_ = is_plain_integer_ && symbol == '0' && after_.empty();
    has_digits_ = true;
    zeros_ += symbol == '0' ? 1 : 0;
    thousands_ = 0;
    after_.clear();
  } else if (symbol == ',' || symbol == '.' || symbol == 'e' || symbol == '/') {
    is_plain_integer_ = false;
    thousands_ += symbol == ',' && has_digits_ && after_.empty() ? 1 : 0;
  } else if (symbol == '%') {
    is_percent_ = true;
  } else if (symbol == 'y' || symbol == 'd') {
    has_date_ = true;
  } else if (symbol == 'h' || symbol == 'm' || symbol == 's') {
    (symbol == 'h' ? has_hours_ : (symbol == 'm' ? has_minutes_or_months_ : has_seconds_)) = true;
  } else if (symbol != '@') {
    read_literal({&symbol, 1});
  }
}

void number_format::read_literal(std::string_view text) { (has_digits_ ? after_ : before_) += text; }

std::string number_format::shown(const std::string& stored, bool counts_from_1904, std::string& doubt) const {
  double number = 0;
  const auto [end, problem] = std::from_chars(stored.data(), stored.data() + stored.size(), number);
  if (problem != std::errc() || end != stored.data() + stored.size() || !std::isfinite(number)) return stored;
  const bool has_time = has_hours_ || has_seconds_ || is_elapsed_;
  if (!has_time && !has_date_ && (!has_minutes_or_months_ || has_digits_))
    return as_amount(number, stored, doubt);
  constexpr double last_day = 2'958'465;  // of the year 9999
  if (number < 0 || number > last_day) return "#NUM!";
  // A few days are a duration, as in d "days" h:mm.
  constexpr double most_days = 32;
  if (has_time && (!has_date_ || number < most_days)) return as_time(number, doubt);
  const std::string date = date_of(static_cast<long long>(number), counts_from_1904);
  return has_time ? date + ' ' + as_time(number - std::floor(number), doubt) : date;
}

std::string number_format::as_time(double days, std::string& doubt) const {
  const long long milliseconds = std::llround(days * 86'400'000);
  const long long minutes = milliseconds / 60'000;
  const long long rest = milliseconds % 60'000;
  std::string text = concat(minutes / 60, ':', two_digits(minutes % 60));
  if (has_seconds_ || !has_hours_ || rest != 0) text += ':' + two_digits(rest / 1000);
  if (rest % 1000 != 0) text += '.' + padded(std::to_string(rest % 1000), 3);
  if (!is_elapsed_ && !has_date_ && minutes >= (has_hours_ ? 24 * 60 : 60))
    doubt = "holds a longer time than its format shows, and all of it is taken";
  return text;
}

std::string number_format::as_amount(double number, const std::string& stored, std::string& doubt) const {
  const std::string unit = detail::lower_case(detail::trim(after_));
  if (is_percent_) return typed_digits(number * 100) + '%';
  if (unit == "%") return typed_digits(number) + '%';
  const bool is_abbreviated = thousands_ > 0 && detail::is_one_of(unit, " k m mn bn mio mio. tsd tsd. ");
  if (is_abbreviated) return typed_digits(number);
  number /= std::pow(1000, static_cast<double>(thousands_));
  if (!unit.empty() && (detail::find_time_unit(unit) != nullptr || detail::kilometres_in(unit)))
    return typed_digits(number) + ' ' + unit;
  if (number < 0 || number != std::floor(number) || number >= 1e21) return typed_digits(number);
  if (number >= 1e15) {
    doubt = "holds a number of over 15 digits, and a spreadsheet rounds those; keep such ids as text";
    return all_digits(number, thousands_ == 0 ? stored : ".");
  }
  if (!is_plain_integer_ || zeros_ < 2) return typed_digits(number);
  const auto is_of_a_name = [](char c) {
    return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z') || c == '-';
  };
  const bool has_prefix = std::all_of(before_.begin(), before_.end(), is_of_a_name) && before_ != "-";
  return (has_prefix ? before_ : "") + padded(typed_digits(number), std::min<std::size_t>(zeros_, 30));
}

}  // namespace netrel::cli
