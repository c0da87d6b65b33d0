#pragma once

#include <vector>

#include "output/value.hpp"

namespace netrel::cli {

/// Names are written so that a spreadsheet takes them as text.
void print_csv_row(const std::vector<value>& cells);

/// A record's lists as one table, or else its plain fields as one row. The header is repeated only where it
/// changes, or where another graph's table starts.
void print_csv(const value& result);

}  // namespace netrel::cli
