#pragma once

#include <array>
#include <chrono>
#include <iostream>
#include <set>

#include <netrel/core/options.hpp>
#include <netrel/study/write.hpp>

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

// All that goes to standard error.

namespace netrel::cli {

inline bool progress_is_shown = false;

/// In a unit that suits it, and no more exactly than a plan knows it.
inline std::string rough_time(double seconds) {
  constexpr std::array<std::pair<double, const char*>, 4> units{
      {{3.156e7, " years"}, {86400, " days"}, {3600, " hours"}, {60, " minutes"}}};
  if (seconds > 1e11) return "thousands of years";
  for (const auto& [length, name] : units) {
    if (seconds >= 2 * length) return "about " + std::to_string(std::llround(seconds / length)) + name;
  }
  return "about " + std::to_string(10 * std::llround(seconds / 10)) + " seconds";
}

inline bool is_terminal([[maybe_unused]] int descriptor) {
#if __has_include(<unistd.h>)
  return isatty(descriptor) != 0;
#else
  return false;
#endif
}

/// Takes the line of progress off the terminal, if there is one.
inline void clear_progress() {
  if (std::exchange(progress_is_shown, false)) std::cerr << "\r\033[K" << std::flush;
}

/// One message, after the program's name.
inline void tell(std::string_view message) {
  clear_progress();
  std::cout.flush();
  std::cerr << "netrel: " << study::for_terminal(message) << '\n';
}

/// What to tell of a plan that is going to take long, and of the `quicker_way`; empty for any other.
inline std::string about_a_long_plan(const progress_report& report,
                                     std::chrono::steady_clock::time_point start,
                                     const std::string& quicker_way) {
  // The search for an order may take many seconds itself, and its first bids are too high to go by.
  const bool is_final = report.stage == "planned";
  if (report.expected_seconds <= 10 ||
      (!is_final && std::chrono::steady_clock::now() <= start + std::chrono::seconds(1)))
    return "";
  return "this is expected to take " + rough_time(report.expected_seconds) + " on one core" +
         (is_final ? "" : ", unless the search finds a better order") +
         (quicker_way.empty() ? "" : ". " + quicker_way);
}

/// On a terminal, draws a line once work has taken half a second. Anywhere, tells once of a long plan.
inline std::function<void(const progress_report&)> terminal_progress(const std::string& quicker_way) {
  using namespace std::chrono_literals;
  using clock = std::chrono::steady_clock;
  static const bool is_watched = is_terminal(2);
  static bool has_warned = false;
  return
      [start = clock::now(), due = clock::now() + 500ms, quicker_way](const progress_report& report) mutable {
        if (const std::string text = about_a_long_plan(report, start, quicker_way);
            !text.empty() && !std::exchange(has_warned, true))
          tell("note: " + text);
        if (!is_watched || clock::now() < due) return;
        due = clock::now() + 100ms;
        progress_is_shown = true;
        std::cerr << "\r\033[K" << report.stage << ": " << static_cast<int>(100 * report.fraction) << '%'
                  << std::flush;
      };
}

/// Tells of a doubt about the input or the result. A stream of graphs may have the same one a million times.
inline void notice(const std::string& message) {
  constexpr std::size_t most_told = 50;
  static std::set<std::string> told;
  if (told.size() > most_told || !told.insert(message).second) return;
  tell("note: " + (told.size() > most_told ? "further notes are only in the output of --json" : message));
}

}  // namespace netrel::cli
