#pragma once

#include "archives/unpack.hpp"

namespace netrel::cli {

/// The program's `archive_lister`.
void list_with_libarchive(std::string bytes, const file_visitor& visit);

}  // namespace netrel::cli
