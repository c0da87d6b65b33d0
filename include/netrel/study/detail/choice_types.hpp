#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include <netrel/core/options.hpp>

namespace netrel::study {

/// How well an answer is known.
enum class method {
  automatic,  ///< as a request: the best that is cheap
  exact,
  enclosure,  ///< guaranteed bounds
  estimate    ///< sampling
};

[[nodiscard]] constexpr std::string_view to_string(method m) {
  return m == method::exact       ? "exact"
         : m == method::enclosure ? "enclosure"
         : m == method::estimate  ? "estimate"
                                  : "automatic";
}

struct choice_options {
  study::method method = method::automatic;
  std::optional<double> tolerance{};  ///< relative; by default that of the method which is taken
  std::uint64_t seed = 1;
  std::uint64_t max_samples = 100'000'000;
  double patience = 60;  ///< seconds of counted work, after which the automatic choice gives up on bounds
  options limits{};
};

/// What was chosen.
struct choice {
  study::method method = method::exact;
  bool converged = true;  ///< if not, a limit came first, and the answer is the best that there was
  double seconds = 0;     ///< of counted work for that method, where the choice was automatic
};

}  // namespace netrel::study
