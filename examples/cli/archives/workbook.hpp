#pragma once

#include <vector>

#include <netrel/io/read_options.hpp>

namespace netrel::cli {

/// The sheets of an Office Open XML workbook (ECMA-376), from the files of its zip. Each opens as CSV whose
/// lines have the numbers of the sheet's rows.
[[nodiscard]] std::vector<packed_file> sheets_of_workbook(std::vector<packed_file> parts,
                                                          const options& limits);

}  // namespace netrel::cli
