#pragma once

#include <string>
#include <vector>

#include <netrel/io/read_options.hpp>

namespace netrel::cli {

/// For `read_options::unpack`: the content of gzip, xz, bzip2 or zip, or the sheets of an .xlsx as CSV.
[[nodiscard]] std::vector<packed_file> unpack(std::string bytes, const options& limits);

}  // namespace netrel::cli
