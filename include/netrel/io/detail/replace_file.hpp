#pragma once

#include <cerrno>
#include <chrono>
#include <cstdio>
#include <filesystem>
#include <string_view>
#include <system_error>

#include <netrel/core/error.hpp>

#if __has_include(<unistd.h>) && !defined(_WIN32)
#include <sys/stat.h>
#include <unistd.h>
#define NETREL_DETAIL_OWNERS
#define NETREL_DETAIL_CREATE "wbx"
#else
#define NETREL_DETAIL_CREATE "wb"  // MinGW's C library has no exclusive mode
#endif

namespace netrel::detail {

[[noreturn]] inline void cannot_write(const std::filesystem::path& file, std::error_code reason) {
  reject(file.string(), ": the file cannot be written: ", reason.message());
}

inline std::error_code last_system_error() { return {errno, std::generic_category()}; }

inline std::FILE* open_file(const std::filesystem::path& file, const char* mode) {
#ifdef _WIN32
  return _wfopen(file.c_str(), std::filesystem::path(mode).c_str());
#else
  return std::fopen(file.c_str(), mode);
#endif
}

/// Closes the file. Returns the system's reason if anything failed, also its opening.
inline std::error_code write_and_close(std::FILE* out, std::string_view content) {
  if (out == nullptr) return last_system_error();
  const bool written = std::fwrite(content.data(), 1, content.size(), out) == content.size();
  const std::error_code reason = written ? std::error_code() : last_system_error();
  return std::fclose(out) != 0 && written ? last_system_error() : reason;
}

/// Where the links lead, whether or not there is a file yet. Empty if they lead through the system's names
/// for what the process has open, as /dev/stdout does: the file behind those belongs to whoever opened it.
inline std::filesystem::path final_target(const std::filesystem::path& file) {
  namespace fs = std::filesystem;
  fs::path target = file;
  for (int links = 0; links < 40; ++links) {
    std::error_code problem;
    const fs::path folder = fs::canonical(fs::absolute(target, problem).parent_path(), problem);
    if (folder.filename() == "fd" && (folder == "/dev/fd" || folder.generic_string().starts_with("/proc/")))
      return {};
    if (!fs::is_symlink(target, problem)) return target;
    target = target.parent_path() / fs::read_symlink(target, problem);
  }
  cannot_write(file, std::make_error_code(std::errc::too_many_symbolic_link_levels));
}

/// Whether the draft could be given all that the old file has besides its content.
inline bool take_identity([[maybe_unused]] const std::filesystem::path& old,
                          const std::filesystem::path& draft) {
  std::error_code problem;
#ifdef NETREL_DETAIL_OWNERS
  struct stat facts{};
  if (stat(old.c_str(), &facts) != 0 || facts.st_nlink > 1 ||
      chown(draft.c_str(), facts.st_uid, facts.st_gid) != 0)
    return false;
#endif
  permissions(draft, status(old, problem).permissions(), problem);
  return !problem;
}

/// Writes beside the file and then renames, so that a failure leaves an existing file as it was. Where a new
/// file could not stand for the old one, with its owner and its other names, the old one is overwritten
/// instead.
inline void replace_file(const std::filesystem::path& file, std::string_view content) {
  namespace fs = std::filesystem;
  const auto write_in_place = [&](const char* mode) {
    if (const std::error_code reason = write_and_close(open_file(file, mode), content))
      cannot_write(file, reason);
  };
  std::error_code problem;
  const fs::path target = final_target(file);
  const fs::file_status old = fs::status(file, problem);
  if (target.empty() || (exists(old) && !is_regular_file(old))) return write_in_place("ab");
  if (exists(old)) {
    // The superuser could write anyway, but the mark says that somebody wants the file kept.
    if ((old.permissions() & (fs::perms::owner_write | fs::perms::group_write | fs::perms::others_write)) ==
        fs::perms::none)
      reject(file.string(), ": the file cannot be written: it is read-only");
    if ((problem = write_and_close(open_file(target, "ab"), ""))) cannot_write(file, problem);
  }
  const fs::path draft =
      target.parent_path() / concat(".netrel-", std::chrono::steady_clock::now().time_since_epoch().count());
  std::FILE* const out = open_file(draft, NETREL_DETAIL_CREATE);
  if (out == nullptr && exists(old) && errno == EACCES) return write_in_place("wb");
  if (out == nullptr) cannot_write(file, last_system_error());
  const bool can_stand_in = !exists(old) || take_identity(target, draft);
  problem = write_and_close(out, content);
  if (!problem && can_stand_in) rename(draft, target, problem);
  if (std::error_code ignored; problem || !can_stand_in) remove(draft, ignored);
  if (problem) cannot_write(file, problem);
  if (!can_stand_in) write_in_place("wb");  // the draft has shown that there is room
}

}  // namespace netrel::detail

#undef NETREL_DETAIL_OWNERS
#undef NETREL_DETAIL_CREATE
