#include "flags/method_flags.hpp"
#include "output/terminal.hpp"

namespace netrel::cli {

method_flags::method_flags(command line)
    : exact_(line.toggle("--exact", "Whatever it costs; by default only where that is cheap")),
      tolerance_(line.option("--tolerance", "REL",
                             "Guaranteed bounds of this relative width; 1e-3 where exact is not cheap")
                     .excludes({"--exact"})) {}

bool method_flags::run(const number_format& number, const options& limits,
                       const std::function<void(const options&)>& exactly,
                       const std::function<bool(const service_options&)>& within) const {
  constexpr const char* wider_way = "--tolerance gives guaranteed bounds for wider networks";
  constexpr double cheap_seconds = 3;  // by the plan's estimate, so the choice is the same on every machine
  if (tolerance_) number.require_double();
  const bool must_be_exact = exact_ || !number.is_double();
  options settings = limits;
  settings.progress = [&, show = terminal_progress(wider_way)](const progress_report& report) {
    if (!must_be_exact && report.expected_seconds > cheap_seconds) throw limit_error(limit::size, "too slow");
    show(report);
  };
  try {
    if (!tolerance_) {
      exactly(settings);
      return true;
    }
  } catch (const limit_error& reached) {
    if (must_be_exact || reached.cause() == limit::time)
      throw limit_error(reached.cause(), detail::concat(reached.what(), "\n", wider_way));
  }
  try {
    return within({.tolerance = tolerance_.positive(1e-3), .limits = limits});
  } catch (const limit_error& reached) {
    throw limit_error(
        reached.cause(),
        detail::concat(reached.what(), "\n`netrel service --estimate` takes a network of any width"));
  }
}

}  // namespace netrel::cli
