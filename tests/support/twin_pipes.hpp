#pragma once

#include "support/reading.hpp"

namespace netrel::test {

/// Two pipes in one duct, from a spring to a town that needs 5. Each pipe is down with 0.1, and the duct with
/// 0.2.
inline network twin_pipes() {
  read_options settings =
      with_files({{"nodes.csv", "id,source,demand\nSpring,yes,0\nTown,no,5\n"},
                  {"risks.csv", "risk,link,mtbf (h),mttr (h)\nDuct,P1,4,1\nDuct,P2,4,1\n"}});
  settings.nodes = "nodes.csv";
  settings.risks = "risks.csv";
  return parse("id,from,to,mtbf (h),mttr (h)\nP1,Spring,Town,9,1\nP2,Spring,Town,9,1\n", settings);
}

inline constexpr double town_down = 0.2 + 0.8 * 0.1 * 0.1;
/// In an hour: the duct fails while a pipe works, or either pipe while it is the last.
inline constexpr double town_frequency = 0.2 * 0.99 + 2 * 0.1 * 0.1 * 0.8;

}  // namespace netrel::test
