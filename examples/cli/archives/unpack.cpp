#include <algorithm>

#include "archives/unpack.hpp"
#include "archives/workbook.hpp"

namespace netrel::cli {
namespace {

/// What an archiver adds of its own.
bool is_clutter(const std::string& name) {
  return name.starts_with("__MACOSX/") || name.ends_with(".DS_Store") || name.ends_with("Thumbs.db");
}

}  // namespace

std::vector<packed_file> unpack(archive_lister list, std::string bytes, const options& limits) {
  constexpr std::size_t most_files = 1000;
  std::vector<packed_file> files;
  std::size_t count = 0;
  list(std::move(bytes), [&](packed_file file) {
    if (++count > most_files) detail::refuse(limit::size, "the archive holds over ", most_files, " files");
    if (!is_clutter(file.name)) files.push_back(std::move(file));
  });
  const auto has = [&](const char* name) {
    return std::any_of(files.begin(), files.end(),
                       [&](const packed_file& file) { return file.name == name; });
  };
  if (has("xl/workbook.xml")) return sheets_of_workbook(std::move(files), limits);
  if (has("xl/workbook.bin") || (has("mimetype") && has("content.xml")))
    detail::reject("netrel does not read this format, which is ",
                   has("mimetype") ? "OpenDocument" : "Excel's binary workbook",
                   "; save it as .xlsx or as CSV");
  return files;
}

}  // namespace netrel::cli
