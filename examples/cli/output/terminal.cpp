#include <algorithm>
#include <chrono>
#include <iostream>
#include <utility>

#include "output/terminal.hpp"

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

namespace netrel::cli {
namespace {

bool progress_is_shown = false;
std::vector<std::string> notices;

bool errors_go_to_a_terminal() {
#if __has_include(<unistd.h>)
  static const bool is_terminal = isatty(STDERR_FILENO) != 0;
  return is_terminal;
#else
  return false;
#endif
}

}  // namespace

std::function<void(const progress_report&)> terminal_progress() {
  if (!errors_go_to_a_terminal()) return {};
  using clock = std::chrono::steady_clock;
  return [due = clock::now() + std::chrono::milliseconds(500)](const progress_report& report) mutable {
    if (clock::now() < due) return;
    due = clock::now() + std::chrono::milliseconds(100);
    progress_is_shown = true;
    std::cerr << "\r\033[K" << report.stage << ": " << static_cast<int>(100 * report.fraction) << '%'
              << std::flush;
  };
}

void clear_progress() {
  if (std::exchange(progress_is_shown, false)) std::cerr << "\r\033[K" << std::flush;
}

void tell(std::string_view message) {
  clear_progress();
  std::cout.flush();
  std::cerr << "netrel: " << message << '\n';
}

void notice(const std::string& message) {
  if (std::find(notices.begin(), notices.end(), message) != notices.end()) return;
  notices.push_back(message);
  tell("note: " + message);
}

std::vector<std::string> take_notices() { return std::exchange(notices, {}); }

std::string inert(std::string_view text) {
  std::string result(text);
  std::replace_if(result.begin(), result.end(), [](unsigned char c) { return c < ' ' || c == 127; }, '?');
  return result;
}

}  // namespace netrel::cli
