#include <array>
#include <memory>
#include <streambuf>

#include <archive.h>
#include <archive_entry.h>

#include "archives/libarchive.hpp"

namespace netrel::cli {
namespace {

/// Inflates as it is read, so the reader's limits stop a small file that would become a huge one.
class archive_stream : private std::streambuf, public std::istream {
 public:
  explicit archive_stream(std::shared_ptr<const std::string> bytes)
      : std::istream(this), bytes_(std::move(bytes)) {
    exceptions(badbit);  // lets the cause of a failure through
    if (is_zip()) {
      archive_read_support_format_zip_seekable(archive_.get());
    } else {
      archive_read_support_filter_gzip(archive_.get());
      archive_read_support_filter_xz(archive_.get());
      archive_read_support_filter_bzip2(archive_.get());
      archive_read_support_format_tar(archive_.get());
      archive_read_support_format_raw(archive_.get());
      archive_read_support_format_empty(archive_.get());
    }
    require(archive_read_open_memory(archive_.get(), bytes_->data(), bytes_->size()));
  }

  /// Goes to the next file. Its name is empty if the bytes are one compressed stream.
  std::optional<std::string> next_file() {
    archive_entry* entry = nullptr;
    do {
      if (require(archive_read_next_header(archive_.get(), &entry)) == ARCHIVE_EOF) return std::nullopt;
    } while (archive_entry_filetype(entry) != AE_IFREG);
    if (archive_format(archive_.get()) == ARCHIVE_FORMAT_RAW) return "";
    const char* name = archive_entry_pathname_utf8(entry);
    if (name == nullptr) name = archive_entry_pathname(entry);
    return name == nullptr ? "?" : name;
  }

 private:
  [[nodiscard]] bool is_zip() const { return bytes_->starts_with("PK"); }

  la_ssize_t require(la_ssize_t status) const {
    if (status >= 0 || status == ARCHIVE_WARN) return status;
    const char* cause = archive_error_string(archive_.get());
    detail::reject("the compressed data cannot be read: ", cause == nullptr ? "it is damaged" : cause);
  }

  std::streambuf::int_type underflow() override {
    // A warning here is a wrong checksum.
    const la_ssize_t count = archive_read_data(archive_.get(), part_.data(), part_.size());
    require(count < 0 ? ARCHIVE_FATAL : count);
    setg(part_.data(), part_.data(), part_.data() + count);
    return count == 0 ? std::char_traits<char>::eof() : std::char_traits<char>::to_int_type(part_[0]);
  }

  std::shared_ptr<const std::string> bytes_;
  std::unique_ptr<archive, int (*)(archive*)> archive_{archive_read_new(), archive_read_free};
  std::array<char, 1 << 16> part_{};
};

}  // namespace

void list_with_libarchive(std::string bytes, const file_visitor& visit) {
  const auto shared = std::make_shared<const std::string>(std::move(bytes));
  archive_stream listing(shared);
  for (std::size_t place = 0; const std::optional<std::string> name = listing.next_file(); ++place) {
    visit({*name, [shared, place] {
             auto in = std::make_unique<archive_stream>(shared);
             for (std::size_t i = 0; i <= place; ++i) in->next_file();
             return in;
           }});
    if (name->empty()) break;
  }
}

}  // namespace netrel::cli
