#pragma once

#include "archives/unpack.hpp"

namespace netrel::python {

/// The package's `archive_lister`, so that its wheel needs no libarchive. Any thread may call it.
void list_with_python(std::string bytes, const cli::file_visitor& visit);

}  // namespace netrel::python
