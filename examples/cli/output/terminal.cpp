#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <iostream>
#include <utility>

#include <netrel/core/error.hpp>

#include "output/terminal.hpp"

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

namespace netrel::cli {
namespace {

bool progress_is_shown = false;
std::vector<std::string> notices;

/// In a unit that suits it, and no more exactly than a plan knows it.
std::string rough_time(double seconds) {
  constexpr std::array<std::pair<double, const char*>, 4> units{
      {{3.156e7, " years"}, {86400, " days"}, {3600, " hours"}, {60, " minutes"}}};
  if (seconds > 1e11) return "thousands of years";
  for (const auto& [length, name] : units) {
    if (seconds >= 2 * length) return detail::concat("about ", std::round(seconds / length), name);
  }
  return detail::concat("about ", 10 * std::round(seconds / 10), " seconds");
}

}  // namespace

bool is_terminal([[maybe_unused]] int descriptor) {
#if __has_include(<unistd.h>)
  return isatty(descriptor) != 0;
#else
  return false;
#endif
}

std::function<void(const progress_report&)> terminal_progress(const std::string& quicker_way) {
  using namespace std::chrono_literals;
  using clock = std::chrono::steady_clock;
  static const bool is_watched = is_terminal(2);
  static bool has_warned = false;
  return
      [start = clock::now(), due = clock::now() + 500ms, quicker_way](const progress_report& report) mutable {
        // The search for an order may take many seconds itself, and its first bids are too high to go by.
        const bool is_final = report.stage == "planned";
        if (report.expected_seconds > 10 && (is_final || clock::now() > start + 1s) &&
            !std::exchange(has_warned, true)) {
          tell("note: this is expected to take " + rough_time(report.expected_seconds) + " on one core" +
               (is_final ? "" : ", unless the search finds a better order") +
               (quicker_way.empty() ? "" : ". " + quicker_way));
        }
        if (!is_watched || clock::now() < due) return;
        due = clock::now() + 100ms;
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
  std::cerr << "netrel: " << detail::inert(message, true) << '\n';
}

void notice(const std::string& message) {
  if (std::find(notices.begin(), notices.end(), message) != notices.end()) return;
  notices.push_back(message);
  // A stream of graphs may have the same doubt a million times.
  constexpr std::size_t most_told = 50;
  static std::vector<std::string> told;
  if (told.size() > most_told || std::find(told.begin(), told.end(), message) != told.end()) return;
  told.push_back(message);
  tell("note: " +
       (told.size() > most_told ? "further notes are only in the output of --json" : detail::inert(message)));
}

std::vector<std::string> take_notices() { return std::exchange(notices, {}); }

}  // namespace netrel::cli
