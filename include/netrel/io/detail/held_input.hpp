#pragma once

#include <sstream>

namespace netrel::detail {

/// What a program holds in memory, for `read_options::open` to return: a graph as node-link JSON, or a table
/// such as a DataFrame. Its user has never seen the text, so messages name an item or a row in place of a
/// line. A graph whose nodes' `source` is certain to mean supply says so with `"declares_sources": true`.
///
/// A table is CSV with commas, and with all text in quotes. Its shape is known, so none is guessed: the first
/// line is the header, and every other is a row. A first column without a name holds the program's labels of
/// the rows.
class held_input : public std::istringstream {
 public:
  using std::istringstream::istringstream;
};

}  // namespace netrel::detail
