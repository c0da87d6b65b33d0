#pragma once

#include <string>

#include "output/value.hpp"

namespace netrel::cli {

/// A record's plain fields side by side with their names, and then a table for each of its lists.
void print_tables(const value& result);
void print_line(const std::string& line);

}  // namespace netrel::cli
