#include <algorithm>
#include <cmath>

#include <netrel/core/error.hpp>

#include "flags/limit_flags.hpp"
#include "output/terminal.hpp"
#include "processes/processes.hpp"

namespace netrel::cli {
namespace {

constexpr const char* engine_names = "automatic, frontier, planar, tree, subsets or pivotal";

/// Such as 4G, 512MiB or 1000000.
std::size_t parse_bytes(const std::string& text) {
  std::string digits = text;
  for (const char optional_letter : {'B', 'i'}) {
    if (digits.ends_with(optional_letter)) digits.pop_back();
  }
  const std::size_t prefix =
      digits.empty() ? std::string::npos : std::string_view("KkMmGgTt").find(digits.back());
  if (prefix != std::string::npos) digits.pop_back();
  const std::size_t thousands = prefix == std::string::npos ? 0 : prefix / 2 + 1;
  try {
    return static_cast<std::size_t>(
        std::clamp(positive(digits, "") * std::pow(1024, thousands), 1.0, static_cast<double>(SIZE_MAX / 2)));
  } catch (const input_error&) {
    throw input_error("--max-memory: \"" + text + "\" is not a size such as 4G or 512M");
  }
}

engine parse_engine(const std::string& name) {
  for (const engine e : {engine::automatic, engine::frontier, engine::planar, engine::tree, engine::subsets,
                         engine::pivotal}) {
    if (name == to_string(e)) return e;
  }
  throw input_error("--engine: \"" + name + "\" is not " + engine_names);
}

}  // namespace

limit_flags::limit_flags(command line)
    : threads_(line.count("--threads", "N", "One for each core that this process may use, by default")
                   .group("Limits")),
      max_memory_(
          line.option("--max-memory", "SIZE", "Such as 4G; three quarters of what is available by default")
              .group("Limits")),
      time_limit_(line.option("--time-limit", "SECONDS", "None by default").group("Limits")) {}

options limit_flags::operator()(flag chosen_engine) const {
  options limits{.threads = static_cast<unsigned>(std::min<std::uint64_t>(threads_.count(), 1 << 20)),
                 .progress = terminal_progress(),
                 .engine = parse_engine(chosen_engine.text("automatic")),
                 .time_limit_start = start_};
  if (max_memory_) limits.max_memory = parse_bytes(max_memory_.text());
  if (time_limit_) limits.time_limit = std::chrono::duration<double>(time_limit_.positive());
  return processes().within(std::move(limits));
}

flag engine_flag(command line) { return line.option("--engine", "NAME", engine_names); }

}  // namespace netrel::cli
