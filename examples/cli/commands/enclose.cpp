#include <netrel/bounds/enclosure.hpp>

#include "commands/common.hpp"

namespace netrel::cli {
namespace {

struct enclose_command {
  command line;
  limit_flags limits{line};
  network_flags input{line, chances::links_and_nodes, limits};
  question_flags question{line};
  result_flags output{line};
  flag tolerance = line.option("--tolerance", "REL", "The interval's relative width; 1e-6 by default");
  flag max_states = line.count("--max-states", "N", "Stop at this budget of states");

  void run() const {
    const number_format number = output.number();
    number.require_double();
    const enclosure_options settings{tolerance.positive(1e-6), max_states.count(SIZE_MAX), limits()};
    bool converged = true;
    input.for_each([&](const network& net) {
      value result = describe(net);
      const auto asked = question.in(net, input.model_of<double>(net), result);
      const enclosure found = enclose_reliability(asked.g, asked.model, asked.chosen, settings);
      number.add_bounds(result, found);
      result.set("reliability_lower", found.lower.up).set("reliability_upper", found.upper.up);
      result.set("relative_width", found.relative_width)
          .set("converged", found.converged)
          .set("states", found.states);
      output.print(std::move(result));
      converged = converged && found.converged;
    });
    require_convergence(converged);
  }
};

}  // namespace

void add_enclose(command program) {
  program.add<enclose_command>("enclose", "Guaranteed digits for a network past the exact limit");
}

}  // namespace netrel::cli
