#pragma once

#include <string>
#include <vector>

#include <nanobind/nanobind.h>

#include <netrel/study/result.hpp>

// The cells of tables, in both directions. The loops are here, since a table may have millions of rows.

namespace netrel::python {

namespace nb = nanobind;

/// As a `held_input`, from lists of equal length. `text_of` is asked for all but strings, integers, floats
/// and None.
[[nodiscard]] nb::bytes table_text(const std::vector<std::string>& header,
                                   const std::vector<nb::list>& columns, nb::handle text_of);

/// Makes Python's objects of a result's values.
class converter {
 public:
  /// `names()` gives the user's nodes and links, in two dictionaries by their ids. It is called only if they
  /// are needed.
  explicit converter(nb::object names) : names_(std::move(names)) {}

  [[nodiscard]] nb::object operator()(const study::value& x);
  [[nodiscard]] nb::dict operator()(const std::vector<std::string>& keys,
                                    const std::vector<study::value>& values);
  /// A list for each column.
  [[nodiscard]] nb::dict operator()(const study::table& rows);

 private:
  nb::object name_of(const study::value& x);
  nb::object number_of(const study::value& x);

  nb::object names_;
  nb::object nodes_and_links_;
  nb::object numbers_;
};

}  // namespace netrel::python
