#pragma once

#include <initializer_list>
#include <string>

#include "output/value.hpp"

namespace netrel::cli {

/// A record's plain fields side by side with their names, and then a table for each of its lists.
void print_tables(const value& result);
void print_line(const std::string& line);
void print_csv_row(std::initializer_list<value> cells);

}  // namespace netrel::cli
