#pragma once

#include <string>
#include <string_view>

namespace netrel::cli {

/// A cell's number format, as far as it changes what the number means: 0.1875 may be shown as 4:30, and 0.999
/// as 99.9%. Rounding changes no meaning, so all digits are kept.
class number_format {
 public:
  /// `code` is as in ECMA-376, such as "0.00%" or "[h]:mm".
  explicit number_format(std::string_view code = "General");

  /// One that workbooks name by its number alone.
  [[nodiscard]] static number_format built_in(std::size_t id);

  /// The cell's text. Where that may not be what the user sees, `doubt` says why.
  [[nodiscard]] std::string shown(const std::string& stored, bool counts_from_1904, std::string& doubt) const;

 private:
  void read_bracket(std::string_view inside);
  void read_symbol(char symbol);
  void read_literal(std::string_view text);
  [[nodiscard]] std::string as_time(double days, std::string& doubt) const;
  [[nodiscard]] std::string as_amount(double number, const std::string& stored, std::string& doubt) const;

  std::string before_;  // the literal text before the digits, and after them
  std::string after_;
  std::size_t zeros_ = 0;      // of the whole part
  std::size_t thousands_ = 0;  // commas after the last digit, of which each divides
  bool has_digits_ = false;
  bool is_plain_integer_ = true;
  bool is_percent_ = false;
  bool has_date_ = false;
  bool has_hours_ = false;
  bool has_minutes_or_months_ = false;
  bool has_seconds_ = false;
  bool is_elapsed_ = false;  // so it does not start again at midnight
};

}  // namespace netrel::cli
