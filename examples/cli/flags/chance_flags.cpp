#include <netrel/core/parse.hpp>

#include "flags/chance_flags.hpp"

namespace netrel::cli {

chance_flags chance_flags::of_links(command line) {
  chance_flags flags;
  flags.up_ = line.option("--up", "P", "Every link works with this probability: 0.99, 99%, 99/100");
  flags.down_ =
      line.option("--down", "Q", "Every link fails with this probability: 0.01, 1e-9").excludes({"--up"});
  return flags;
}

chance_flags chance_flags::of_nodes(command line) {
  chance_flags flags;
  flags.up_ =
      line.option("--node-up", "P", "Every node works with this probability; nodes are perfect by default");
  flags.down_ =
      line.option("--node-down", "Q", "Every node fails with this probability").excludes({"--node-up"});
  return flags;
}

std::optional<probability<rational>> chance_flags::given() const {
  if (up_) return up(parse_probability(up_.text(), up_.name()));
  if (down_) return down(parse_probability(down_.text(), down_.name()));
  return std::nullopt;
}

probability<rational> chance_flags::required() const {
  if (const std::optional<probability<rational>> link = given()) return *link;
  throw input_error("give the links' probability with --up P or --down Q");
}

target_flag::target_flag(command line)
    : target_(line.option("--target", "R", "The reliability to meet").required()) {}

probability<rational> target_flag::operator()() const {
  return up(parse_probability(target_.text(), "--target"));
}

}  // namespace netrel::cli
