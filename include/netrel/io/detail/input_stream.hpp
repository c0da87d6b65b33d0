#pragma once

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <istream>
#include <memory>
#include <string>
#include <vector>

#include <netrel/core/detail/supervisor.hpp>
#include <netrel/io/detail/foreign_formats.hpp>
#include <netrel/io/detail/held_input.hpp>
#include <netrel/io/detail/text/encoding.hpp>
#include <netrel/io/read_options.hpp>

namespace netrel::detail {

inline std::unique_ptr<std::istream> open_file(const std::filesystem::path& file) {
  std::error_code problem;
  const std::filesystem::file_status status = std::filesystem::status(file, problem);
  if (problem) reject(file.string(), ": ", problem.message());
  if (is_directory(status)) reject(file.string(), ": this is a directory, not a file");
  auto in = std::make_unique<std::ifstream>(file, std::ios::binary);
  if (!*in) reject(file.string(), ": the file cannot be opened: ", std::generic_category().message(errno));
  return in;
}

/// A file's bytes, taken in as far as they are needed, within the limits.
class input_stream {
 public:
  input_stream(std::istream& in, std::string name, supervisor& guard)
      : in_(&in), name_(std::move(name)), guard_(guard) {
    read_more();
  }

  input_stream(const std::filesystem::path& file, const read_options& settings, supervisor& guard)
      : owned_(settings.open ? settings.open(file) : open_file(file)),
        in_(owned_.get()),
        name_(file.string()),
        guard_(guard) {
    if (std::error_code unknown; !settings.open && is_regular_file(file, unknown))
      expected_bytes_ = file_size(file);
    read_more();
  }

  [[nodiscard]] const std::string& name() const { return name_; }
  /// Of a workbook, or the file of an archive.
  [[nodiscard]] const std::string& sheet() const { return sheet_; }

  [[nodiscard]] const std::vector<std::string>& notices() const { return notices_; }
  /// What has been read, and not yet taken away.
  std::string& bytes() { return bytes_; }
  [[nodiscard]] bool has_more() const { return in_->good(); }

  /// In small letters, and without that of a compression.
  [[nodiscard]] std::string extension() const {
    const std::size_t dot = name_.find_last_of("./\\");
    return dot == std::string::npos || name_[dot] != '.' ? "" : lower_case(name_.substr(dot + 1));
  }

  void read_more() {
    constexpr std::size_t part = 1 << 16;
    const std::size_t before = bytes_.size();
    if (before + part > bytes_.capacity())
      guard_.require_memory(before == 0 ? 0 : 3 * static_cast<double>(before), {"reading ", name_});
    bytes_.resize(before + part);
    try {
      in_->read(&bytes_[before], part);
    } catch (const input_error& problem) {  // of a stream that unpacks
      reject(name_, ": ", problem.what());
    }
    bytes_.resize(before + static_cast<std::size_t>(in_->gcount()));
    if (in_->bad()) reject(name_, ": the file cannot be read");
    require_size(bytes_.size());
    guard_.check();
  }

  /// All that is left, decoded.
  source_text take_text() {
    return {name_, decode_text(take_all(), name_), 1, dynamic_cast<const held_input*>(in_) != nullptr};
  }

  std::string take_all() {
    require_size(expected_bytes_);
    if (has_more()) guard_.require_memory(static_cast<double>(expected_bytes_), {"reading ", name_});
    if (has_more()) bytes_.reserve(static_cast<std::size_t>(expected_bytes_) + (1 << 17));
    while (has_more()) read_more();
    return std::move(bytes_);
  }

  /// Goes on with the content of a compressed file, an archive or a workbook. Of several, that is the one
  /// called `wanted`, or else the only one whose start `suits`.
  void unpack(const read_options& settings, const std::string& wanted, const char* flag,
              function_ref<bool(const source_text&)> suits) {
    if (!is_packed(bytes_) && !wanted.empty())
      reject(name_, ": this is no workbook or archive, so ", flag, " does not apply");
    for (int depth = 0; is_packed(bytes_); ++depth) {
      if (!settings.unpack || depth == 3)
        reject(name_, ": the file is compressed, or is a workbook; unpack it, or save it as CSV");
      const std::vector<packed_file> files = list_files(settings);
      if (const foreign_format* foreign = wanted.empty() ? foreign_by_sheets(files) : nullptr)
        reject(name_, ": ", foreign->refusal(), "; ", flag, " reads one of its tables alone");
      const packed_file& chosen = files.size() == 1 && (wanted.empty() || files[0].name.empty())
                                      ? files[0]
                                      : choose(files, wanted, flag, suits);

      if (!chosen.name.empty()) sheet_ = chosen.name;
      name_ = chosen.name.empty()
                  ? name_.substr(0, name_.size() - (extension().empty() ? 0 : extension().size() + 1))
                  : name_ + '/' + chosen.name;
      in_ = (owned_ = chosen.open()).get();
      for (const std::string& text : chosen.notices ? chosen.notices() : std::vector<std::string>())
        notices_.push_back(inert(name_ + ": " + text));
      if (chosen.is_hidden && wanted.empty())
        notices_.push_back(inert(name_ + ": the sheet that is read is a hidden one"));
      expected_bytes_ = 0;
      bytes_.clear();
      read_more();
    }
  }

 private:
  void require_size(std::uintmax_t bytes) const {
    if (bytes > max_file_bytes)
      refuse(limit::size, name_, ": the file is over the limit of ", max_file_bytes, " bytes");
  }

  std::vector<packed_file> list_files(const read_options& settings) {
    try {
      return settings.unpack(take_all());
    } catch (const input_error& problem) {
      reject(name_, ": ", problem.what());
    }
  }

  const packed_file& choose(const std::vector<packed_file>& files, const std::string& wanted,
                            const char* flag, function_ref<bool(const source_text&)> suits) {
    const auto is_meant = [&](const packed_file& file) {
      if (!wanted.empty()) return lower_case(file.name) == lower_case(wanted);
      const std::unique_ptr<std::istream> in = file.open();
      input_stream start(*in, name_, guard_);
      try {
        return suits({file.name, decode_text(std::move(start.bytes()), name_)});
      } catch (const input_error&) {
        return false;
      }
    };
    std::vector<const packed_file*> meant;
    std::string names;
    for (const packed_file& file : files) {
      if (is_meant(file)) meant.push_back(&file);
      if (names.size() < 400) names += (names.empty() ? "" : ", ") + quote(file.name);
    }
    const auto is_hidden = [](const packed_file* file) { return file->is_hidden; };
    if (const auto hidden = std::find_if(meant.begin(), meant.end(), is_hidden);
        hidden != meant.end() && !std::all_of(meant.begin(), meant.end(), is_hidden)) {
      notices_.push_back(inert(
          concat(name_, ": the hidden sheet ", quote((*hidden)->name), " is not read; ", flag, " names it")));
      std::erase_if(meant, is_hidden);
    }
    if (meant.size() != 1)
      reject(name_,
             files.empty() ? ": there is no file in it" : concat(": choose one with ", flag, ": ", names));
    return *meant[0];
  }

  std::unique_ptr<std::istream> owned_;
  std::istream* in_ = nullptr;
  std::string name_;
  std::string sheet_;

  std::vector<std::string> notices_;
  supervisor& guard_;
  std::string bytes_;
  std::uintmax_t expected_bytes_ = 0;
};

}  // namespace netrel::detail
