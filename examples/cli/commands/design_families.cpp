#include <netrel/design/best_circulant.hpp>
#include <netrel/design/topology.hpp>
#include <netrel/io/write.hpp>

#include "commands/common.hpp"

namespace netrel::cli {
namespace {

flag graph_output(command line) { return line.option("-o,--output", "FILE", "Also write the graph here"); }

void save_if_asked(const flag& path, const graph<>& g) {
  if (!path.text().empty() && processes().writes())
    write_network(std::filesystem::path(path.text()), network::from_graph(g));
}

struct topology_command {
  command line;
  flag vertices = line.count("--vertices", "N", "").required();
  target_flag target{line};
  flag worst_pair = line.toggle("--worst-pair", "The target is for each pair of nodes");
  chance_flags links = chance_flags::of_links(line);
  result_flags output{line};
  limit_flags limits{line};
  flag path = graph_output(line);

  void run() const {
    output.number().require_double();
    const std::optional<topology_design> design = design_topology(
        vertices.count(), probability_cast<double>(links.required()), probability_cast<double>(target()),
        worst_pair ? requirement::worst_pair : requirement::all_terminal, limits());
    value result;
    result.set("vertices", vertices.count()).set("feasible", design.has_value());
    if (design) {
      result.set("edges", design->topology.edge_count()).set("degree", design->degree);
      result.set("family", design->jumps.empty() ? "harary" : "circulant")
          .set("jumps", describe_jumps(design->jumps));
      result.set("reliability_lower", design->guaranteed.up)
          .set("unreliability_upper", design->guaranteed.down);
      result.set("evidence", design->evidence)
          .set("proved_fewest_in_families", design->proved_fewest_in_families);
      save_if_asked(path, design->topology);
    }
    output.print(std::move(result));
  }
};

struct circulant_command {
  command line;
  flag vertices = line.count("--vertices", "N", "").required();
  flag degree = line.count("--degree", "D", "").required();
  flag frequent =
      line.toggle("--frequent-failures", "For links that rarely work, not for those that rarely fail");
  result_flags output{line};
  limit_flags limits{line};
  flag path = graph_output(line);

  void run() const {
    const std::size_t n = vertices.count();
    const std::vector<std::size_t> jumps = best_circulant(
        n, degree.count(), frequent ? failure_regime::frequent : failure_regime::rare, limits());
    save_if_asked(path, circulant_graph(n, jumps));
    value result;
    result.set("vertices", n).set("degree", degree.count()).set("jumps", describe_jumps(jumps));
    result["spanning_trees"] = describe(count_circulant_spanning_trees(n, jumps));
    output.print(std::move(result));
  }
};

}  // namespace

void add_design_families(command design) {
  design.add<topology_command>("topology",
                               "The Harary graph or circulant with the fewest links that meets a target");
  design.add<circulant_command>("circulant", "The most reliable circulant of a size and degree");
}

}  // namespace netrel::cli
