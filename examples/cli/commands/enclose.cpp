#include <netrel/service/served_terminals.hpp>

#include "commands/common.hpp"

namespace netrel::cli {
namespace {

struct enclose_command {
  command line;
  limit_flags limits{line};
  network_flags input{line, chances::links_and_nodes, limits, {.risks = true, .directions = true}};
  question_flags question{line};
  result_flags output{line};
  flag tolerance = line.option("--tolerance", "REL", "The interval's relative width; 1e-6 by default");
  flag max_states = line.count("--max-states", "N", "Stop at this budget of states");

  void run() const {
    const number_format number = output.number();
    number.require_double();
    const enclosure_options settings{tolerance.positive(1e-6), max_states.count(SIZE_MAX), limits()};
    input.for_each_to_tolerance([&](const network& net) {
      value result = describe(net);
      const asked_nodes asked = question.in(net, result);
      if (max_states &&
          (net.topology.has_one_way_edges() || (!net.risks.empty() && !line.declared("--exclusive-risks"))))
        throw input_error(
            "--max-states is for a sweep, which takes neither independent risks nor one-way links");
      const enclosure found =
          enclose_reliability(net, input.whole_model_of<double>(net), asked.supply, asked.chosen, settings);
      number.add_bounds(result, found);
      result.set("reliability_lower", found.lower.up).set("reliability_upper", found.upper.up);
      result.set("relative_width", found.relative_width)
          .set("converged", found.converged)
          .set("states", found.states);
      output.print(std::move(result));
      return found.converged;
    });
  }
};

}  // namespace

void add_enclose(command program) {
  program.add<enclose_command>("enclose", "Guaranteed digits for a network past the exact limit");
}

}  // namespace netrel::cli
