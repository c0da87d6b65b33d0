#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <netrel/model/network.hpp>

namespace netrel::study {

class record;

/// One figure of a result, or one cell of a table.
class value {
 public:
  /// `digits` is a number that a `double` cannot hold: a big count, a fraction or a long decimal.
  enum class kind : unsigned char { none, boolean, number, digits, text, list, record };
  /// What a front end with types of its own must know beyond that. A count and a fraction are exact, and
  /// other `digits` are rounded. A node and a link are the user's ids.
  enum class sense : unsigned char { plain, count, fraction, node, link };

  // NOLINTBEGIN(google-explicit-constructor): results are built from plain values
  value() = default;
  value(bool truth) : kind_(kind::boolean), number_(truth ? 1 : 0), text_(truth ? "true" : "false") {}
  /// What is not finite becomes none.
  value(double number) : kind_(std::isfinite(number) ? kind::number : kind::none), number_(number) {}
  template <std::unsigned_integral Count>
  value(Count count)
      : kind_(kind::number),
        sense_(sense::count),
        number_(static_cast<double>(count)),
        text_(std::to_string(count)) {}
  value(std::string text) : kind_(kind::text), text_(std::move(text)) {}
  value(std::string_view text) : value(std::string(text)) {}
  value(const char* text) : value(std::string(text)) {}
  value(std::vector<value> items)
      : kind_(kind::list), more_(std::make_shared<parts>(parts{std::move(items)})) {}
  value(const record& fields);
  // NOLINTEND(google-explicit-constructor)

  [[nodiscard]] static value digits(std::string text, sense meant = sense::plain) {
    value number = named(std::move(text), meant);
    number.kind_ = kind::digits;
    return number;
  }

  [[nodiscard]] static value named(std::string id, sense meant) {
    value name(std::move(id));
    name.sense_ = meant;
    return name;
  }

  /// The same, with another look for people. A list that has one fits into one cell.
  [[nodiscard]] NETREL_DETAIL_OUTLINED value shown_as(std::string text) const {
    value changed = *this;
    changed.more_ = std::make_shared<parts>(parts{items(), keys(), std::move(text)});
    return changed;
  }

  [[nodiscard]] kind type() const { return kind_; }
  [[nodiscard]] sense stands_for() const { return sense_; }

  /// The nearest `double`; NaN for what is no number.
  template <netrel::detail::on_demand = void>
  [[nodiscard]] double number() const {
    return kind_ == kind::digits ? netrel::detail::from_rational<double>(parse_rational(text_)) : number_;
  }

  /// As in JSON, but without quotes or escapes. A `double` has the fewest digits that give it back.
  [[nodiscard]] NETREL_DETAIL_OUTLINED std::string text() const {
    if (kind_ != kind::number || !text_.empty()) return text_;
    const bool is_plain = number_ == 0 || (std::abs(number_) >= 1e-4 && std::abs(number_) < 1e15);
    std::array<char, 32> room{};
    const std::string text(room.data(),
                           std::to_chars(room.data(), room.data() + room.size(), number_,
                                         is_plain ? std::chars_format::fixed : std::chars_format::scientific)
                               .ptr);
    return is_plain && text.find('.') == std::string::npos ? text + ".0" : text;
  }

  /// For people.
  [[nodiscard]] NETREL_DETAIL_OUTLINED std::string shown() const {
    if (more_ && !more_->shown.empty()) return more_->shown;
    return kind_ == kind::boolean ? (number_ != 0 ? "yes" : "no") : text();
  }

  /// Of a list or a record.
  [[nodiscard]] const std::vector<value>& items() const { return more().items; }
  /// Of a record's items.
  [[nodiscard]] const std::vector<std::string>& keys() const { return more().keys; }

 private:
  struct parts {
    std::vector<value> items{};
    std::vector<std::string> keys{};
    std::string shown{};
  };

  [[nodiscard]] const parts& more() const {
    static const parts none;
    return more_ ? *more_ : none;
  }

  kind kind_ = kind::none;
  sense sense_ = sense::plain;
  double number_ = std::numeric_limits<double>::quiet_NaN();
  std::string text_;
  std::shared_ptr<const parts> more_;  // few have any, and a table may have millions of cells
};

/// Values by name, in the order in which they were set.
class record {
 public:
  std::vector<std::string> keys;
  std::vector<value> values;

  NETREL_DETAIL_OUTLINED record& set(std::string_view key, value field) {
    keys.emplace_back(key);
    values.push_back(std::move(field));
    return *this;
  }

  /// Null if there is none.
  [[nodiscard]] const value* find(std::string_view key) const {
    const auto place = static_cast<std::size_t>(std::find(keys.begin(), keys.end(), key) - keys.begin());
    return place < keys.size() ? &values[place] : nullptr;
  }
};

inline value::value(const record& fields)
    : kind_(kind::record), more_(std::make_shared<parts>(parts{fields.values, fields.keys})) {}

/// Rows in the order of the file, which name nodes, links and risks by the user's own ids.
struct table {
  std::string name;
  std::vector<std::string> columns{};
  std::vector<std::vector<value>> rows{};

  // How people are shown it.
  std::vector<double> badness{};  ///< for each row, if they are to be sorted: the worst come first
  static constexpr double unranked = -HUGE_VAL;  ///< the badness of a row of which too little is known
  bool is_excerpt = false;                       ///< only the first few rows, with few digits
  std::vector<std::string> hidden_columns{};

  /// All rows have the keys of the first.
  NETREL_DETAIL_OUTLINED void add(record row) {
    if (rows.empty()) columns = std::move(row.keys);
    row.values.shrink_to_fit();
    rows.push_back(std::move(row.values));
  }

  /// Throws `input_error` if there is no such cell.
  [[nodiscard]] const value& at(std::size_t row, std::string_view column) const {
    const auto place =
        static_cast<std::size_t>(std::find(columns.begin(), columns.end(), column) - columns.begin());
    if (row >= rows.size() || place == columns.size())
      netrel::detail::reject("the table ", name, " has no row ", row, " with a column ",
                             netrel::detail::quote(column));
    return rows[row][place];
  }

  /// In the first row with this `id`.
  [[nodiscard]] const value& at(std::string_view id, std::string_view column) const {
    for (std::size_t row = 0; row < rows.size(); ++row) {
      if (at(row, "id").text() == id) return at(row, column);
    }
    netrel::detail::reject("the table ", name, " has no row with the id ", netrel::detail::quote(id));
  }
};

/// What a study has found. The names are the keys of the program's JSON.
struct result {
  record figures{};
  record units{};  ///< of those figures that have one
  std::vector<table> tables{};
  std::vector<std::string> notices{};  ///< the network's, and the study's own
  bool converged = true;               ///< if not, a limit came first, and this is the best that there was
  std::optional<network> design{};     ///< of a study that designs one

  /// Throws `input_error` if there is no such figure.
  [[nodiscard]] const value& operator[](std::string_view figure) const {
    if (const value* const found = figures.find(figure)) return *found;
    netrel::detail::reject("the result has no figure ", netrel::detail::quote(figure));
  }

  /// Likewise.
  [[nodiscard]] const table& table_of(std::string_view name) const {
    for (const table& each : tables) {
      if (each.name == name) return each;
    }
    netrel::detail::reject("the result has no table ", netrel::detail::quote(name));
  }
};

}  // namespace netrel::study
