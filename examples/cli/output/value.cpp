#include <algorithm>
#include <cmath>
#include <utility>

#include <nlohmann/json.hpp>

#include "output/value.hpp"

namespace netrel::cli {
namespace {

/// JSON allows U+007F to U+009F in a string, but a terminal would obey them.
void append_string(const std::string& text, std::string& out) {
  const auto is_plain = [](char c) { return c >= ' ' && c < 127 && c != '"' && c != '\\'; };
  if (std::all_of(text.begin(), text.end(), is_plain)) {
    out.append(1, '"').append(text).append(1, '"');
    return;
  }
  const std::string quoted =
      nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  for (std::size_t i = 0; i < quoted.size(); ++i) {
    const bool is_c1 = quoted[i] == '\xC2' && static_cast<unsigned char>(quoted[i + 1]) < 0xA0;
    if (is_c1 || quoted[i] == '\x7F') {
      const auto code = static_cast<unsigned char>(quoted[i += is_c1 ? 1 : 0]);
      out.append("\\u00").append(1, "0123456789abcdef"[code / 16]).append(1, "0123456789abcdef"[code % 16]);
    } else {
      out += quoted[i];
    }
  }
}

}  // namespace

// NOLINTBEGIN(misc-no-recursion): a result is nested three deep at most
value::value() = default;
value::value(kind type, std::string text) : kind_(type), text_(std::move(text)) {}
value::value(bool truth)
    : kind_(kind::boolean), text_(truth ? "true" : "false"), shown_(truth ? "yes" : "no") {}
value::value(std::string text) : kind_(kind::text), text_(std::move(text)) {}
value::value(const value& other) = default;
value::value(value&& other) noexcept = default;
value::~value() = default;

value::value(double number) {
  if (std::isfinite(number)) *this = value(kind::number, nlohmann::json(number).dump());
}

/// A field keeps its key.
value& value::operator=(value other) noexcept {
  kind_ = other.kind_;
  text_.swap(other.text_);
  shown_.swap(other.shown_);
  items_.swap(other.items_);
  return *this;
}

value value::shown_as(std::string text) && {
  shown_ = std::move(text);
  return std::move(*this);
}

value& value::operator[](std::string_view key) {
  kind_ = kind::record;
  for (value& field : items_) {
    if (field.key_ == key) return field;
  }
  items_.emplace_back().key_ = key;
  return items_.back();
}

value& value::set(std::string_view key, value field) {
  (*this)[key] = std::move(field);
  return *this;
}

value& value::push_back(value item) {
  kind_ = kind::list;
  return items_.emplace_back(std::move(item));
}

std::string value::json() const {
  std::string out;
  append_json(out);
  return out;
}

void value::append_json(std::string& out) const {
  if (kind_ == kind::digits || kind_ == kind::text) return append_string(text_, out);
  if (kind_ != kind::list && kind_ != kind::record) {
    out += kind_ == kind::none ? "null" : text_;
    return;
  }
  out += kind_ == kind::list ? '[' : '{';
  for (const value& item : items_) {
    if (&item != items_.data()) out += ',';
    if (kind_ == kind::record) out.append(1, '"').append(item.key_).append("\":");
    item.append_json(out);
  }
  out += kind_ == kind::list ? ']' : '}';
}
// NOLINTEND(misc-no-recursion)

}  // namespace netrel::cli
