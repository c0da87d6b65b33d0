#include <array>
#include <charconv>
#include <cmath>

#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>

#include "cells.hpp"

namespace netrel::python {
namespace {

void append_quoted(std::string_view text, std::string& out) {
  out += '"';
  for (const char c : text) out.append(c == '"' ? 2 : 1, c);
  out += '"';
}

template <class Number>
  requires std::is_arithmetic_v<Number>
void append_number(Number number, std::string& out) {
  std::array<char, 32> room{};
  out.append(room.data(), std::to_chars(room.data(), room.data() + room.size(), number).ptr);
}

/// A gap in a column of whole numbers makes floats of them, and the node 7.0 must still be the node 7.
void append_cell(nb::handle cell, nb::handle text_of, std::string& out) {
  constexpr double largest_whole = 0x1p53;
  if (cell.is_none()) return;
  if (long long whole = 0; PyLong_CheckExact(cell.ptr()) && nb::try_cast(cell, whole))
    return append_number(whole, out);
  if (PyFloat_Check(cell.ptr())) {
    const double x = PyFloat_AsDouble(cell.ptr());
    if (x == std::trunc(x) && std::abs(x) <= largest_whole)
      return append_number(static_cast<long long>(x), out);
    if (!std::isnan(x)) append_number(x, out);
    return;
  }
  const nb::object text = PyUnicode_CheckExact(cell.ptr()) ? nb::borrow(cell) : text_of(cell);
  Py_ssize_t size = 0;
  const char* const letters = PyUnicode_AsUTF8AndSize(text.ptr(), &size);
  if (letters == nullptr) throw nb::python_error();
  append_quoted({letters, static_cast<std::size_t>(size)}, out);
}

}  // namespace

nb::bytes table_text(const std::vector<std::string>& header, const std::vector<nb::list>& columns,
                     nb::handle text_of) {
  std::string text;
  for (const std::string& name : header) append_quoted(name, text.empty() ? text : text += ',');
  for (std::size_t row = 0; !columns.empty() && row < columns[0].size(); ++row) {
    for (const nb::list& column : columns)
      append_cell(column[row], text_of, text += &column == columns.data() ? '\n' : ',');
  }
  text += '\n';
  return nb::bytes(text.data(), text.size());
}

// NOLINTBEGIN(misc-no-recursion): a cell is nested two deep at most
nb::object converter::operator()(const study::value& x) {
  using enum study::value::kind;
  const bool is_plain = x.stands_for() == study::value::sense::plain;
  switch (x.type()) {
    case none:
      return nb::none();
    case boolean:
      return nb::bool_(x.number() != 0);
    case number:
      return is_plain ? nb::float_(x.number()) : number_of(x);
    case digits:
      return number_of(x);
    case text:
      return is_plain ? nb::cast(x.text()) : name_of(x);
    case record:
      return (*this)(x.keys(), x.items());
    case list:
      break;
  }
  nb::list items;
  for (const study::value& item : x.items()) items.append((*this)(item));
  return items;
}

nb::dict converter::operator()(const std::vector<std::string>& keys,
                               const std::vector<study::value>& values) {
  nb::dict fields;
  for (std::size_t k = 0; k < keys.size(); ++k) fields[keys[k].c_str()] = (*this)(values[k]);
  return fields;
}
// NOLINTEND(misc-no-recursion)

nb::dict converter::operator()(const study::table& rows) {
  nb::dict columns;
  for (std::size_t k = 0; k < rows.columns.size(); ++k) {
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    nb::list cells;
    for (const std::vector<study::value>& row : rows.rows) cells.append((*this)(row[k]));
    columns[rows.columns[k].c_str()] = cells;
  }
  return columns;
}

nb::object converter::name_of(const study::value& x) {
  if (!nodes_and_links_.is_valid()) nodes_and_links_ = names_();
  const nb::object id = nb::cast(x.text());
  const nb::dict objects(nodes_and_links_[x.stands_for() == study::value::sense::node ? 0 : 1]);
  return objects.get(id, id);
}

nb::object converter::number_of(const study::value& x) {
  using enum study::value::sense;
  constexpr std::size_t short_count = 100;  // Python refuses to read an integer of thousands of digits
  const std::string text = x.text();
  if (x.stands_for() == count && text.size() < short_count)
    return nb::steal(PyLong_FromString(text.c_str(), nullptr, 10));
  if (!numbers_.is_valid()) numbers_ = nb::module_::import_("netrel._texts");
  return numbers_.attr(x.stands_for() == count      ? "read_count"
                       : x.stands_for() == fraction ? "read_fraction"
                                                    : "Decimal")(text);
}

}  // namespace netrel::python
