#include <algorithm>

#include <netrel/bounds/tightest_bounds.hpp>

#include "commands/common.hpp"

namespace netrel::cli {
namespace {

struct bounds_command {
  command line;
  limit_flags limits{line};
  network_flags input{line, chances::links, limits};
  terminals_flag chosen{line};
  result_flags output{line};

  void run() const {
    const number_format number = output.number();
    input.for_each([&](const network& net) {
      value result = describe(net);
      number.with_type([&]<class T>(const T&) {
        const combined_bounds<T> best =
            tightest_bounds(net, probability_cast<T>(common_link(net)), chosen.in(net), limits());
        number.add_bounds(result, best);
        result.set("unreliability_lower_source", best.upper_source)
            .set("unreliability_upper_source", best.lower_source);
        for (const named_bounds<T>& candidate : best.candidates)
          number.add_bounds(result["bounds"].push_back({}).set("name", candidate.name), candidate);
      });
      output.print(std::move(result));
    });
  }

  /// The flag's probability, or the one that all the file's links share.
  [[nodiscard]] probability<rational> common_link(const network& net) const {
    require_perfect_nodes(net);
    if (input.links() || !net.has_link_probabilities()) return input.links().required();
    const std::vector<probability<rational>> links = input.model_of<rational>(net).links;
    if (std::adjacent_find(links.begin(), links.end(), std::not_equal_to<>()) == links.end()) return links[0];
    throw input_error(
        "these bounds need one probability for all links; give --up P or --down Q, or use `netrel enclose`");
  }
};

}  // namespace

void add_bounds(command program) {
  program.add<bounds_command>("bounds", "Guaranteed bounds from cuts, trees and paths, for equal links");
}

}  // namespace netrel::cli
