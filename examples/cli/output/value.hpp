#pragma once

#include <concepts>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace netrel::cli {

/// What a command prints: a number, a text, a list or a record. Unlike JSON's own values it tells a number in
/// a string from a user's name, and may look different in a table.
class value {
 public:
  enum class kind { none, boolean, number, digits, text, list, record };

  // NOLINTBEGIN(google-explicit-constructor): results are built from plain values
  value();
  value(bool truth);
  /// What is not finite becomes none.
  value(double number);
  value(std::string text);
  value(std::string_view text) : value(std::string(text)) {}
  value(const char* text) : value(std::string(text)) {}
  template <std::unsigned_integral Count>
  value(Count count) : value(kind::number, std::to_string(count)) {}
  // NOLINTEND(google-explicit-constructor)

  value(const value& other);
  value(value&& other) noexcept;
  value& operator=(value other) noexcept;
  ~value();

  /// A number that JSON must hold in a string.
  [[nodiscard]] static value digits(std::string text) { return {kind::digits, std::move(text)}; }
  [[nodiscard]] static value list() { return {kind::list, ""}; }
  /// For a table, in place of the text that JSON has.
  [[nodiscard]] value shown_as(std::string text) &&;

  /// Makes this a record if it was none, and returns its field, which is added if it is new.
  value& operator[](std::string_view key);
  value& set(std::string_view key, value field);
  /// Makes this a list if it was none, and returns the item.
  value& push_back(value item);

  [[nodiscard]] kind type() const { return kind_; }
  /// As in JSON, but without quotes or escapes.
  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] const std::string& shown() const { return shown_.empty() ? text_ : shown_; }
  /// Of a list or a record.
  [[nodiscard]] const std::vector<value>& items() const { return items_; }
  /// Of an item of a record.
  [[nodiscard]] const std::string& key() const { return key_; }

  [[nodiscard]] std::string json() const;

 private:
  value(kind type, std::string text);
  void append_json(std::string& out) const;

  kind kind_ = kind::none;
  std::string text_;
  std::string shown_;
  std::string key_;
  std::vector<value> items_;
};

}  // namespace netrel::cli
