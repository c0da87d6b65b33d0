#include <netrel/service/served_terminals.hpp>

#include "commands/common.hpp"

namespace netrel::cli {
namespace {

struct estimate_command {
  command line;
  limit_flags limits{line};
  network_flags input{line, chances::links_and_nodes, limits, {.risks = true, .directions = true}};
  question_flags question{line};
  result_flags output{line};
  flag tolerance = line.option("--tolerance", "REL", "The relative standard error; 0.01 by default");
  flag seed = line.count("--seed", "S", "1 by default");
  flag max_samples = line.count("--max-samples", "N", "100000000 by default");
  flag plain = line.toggle("--plain", "Plain sampling, for comparison");

  void run() const {
    output.number().require_double();
    const estimate_options settings{tolerance.positive(0.01), seed.count(1), max_samples.count(100'000'000),
                                    plain ? sampler::plain : sampler::merge_process, limits()};
    input.for_each_to_tolerance([&](const network& net) {
      value result = describe(net);
      const asked_nodes asked = question.in(net, result);
      const estimate found =
          estimate_reliability(net, input.whole_model_of<double>(net), asked.supply, asked.chosen, settings);
      output.number().add_sides(result, probability<double>::from_sides(found.up, found.down));
      result["standard_error"] = found.standard_error;
      result["unreliability_confidence_lower"] = found.unreliability_confidence_lower;
      result["unreliability_confidence_upper"] = found.unreliability_confidence_upper;
      result["reliability_confidence_lower"] = found.reliability_confidence_lower;
      result["reliability_confidence_upper"] = found.reliability_confidence_upper;
      result.set("samples", found.samples).set("converged", found.converged);
      output.print(std::move(result));
      return found.converged;
    });
  }
};

}  // namespace

void add_estimate(command program) {
  program.add<estimate_command>("estimate", "A Monte Carlo estimate for a network of any width");
}

}  // namespace netrel::cli
