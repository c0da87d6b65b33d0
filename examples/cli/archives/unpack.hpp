#pragma once

#include <functional>
#include <string>
#include <vector>

#include <netrel/io/read_options.hpp>

namespace netrel::cli {

using file_visitor = std::function<void(packed_file)>;

/// Visits each file of a zip or a tar, or else one compressed stream, as a file without a name. The program
/// does that with libarchive, and the Python package with Python's own modules.
using archive_lister = void (*)(std::string bytes, const file_visitor& visit);

/// For `read_options::unpack`: the content of gzip, xz, bzip2 or zip, or the sheets of an .xlsx as CSV.
[[nodiscard]] std::vector<packed_file> unpack(archive_lister list, std::string bytes, const options& limits);

}  // namespace netrel::cli
