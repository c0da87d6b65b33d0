#include <netrel/random/ensemble.hpp>

#include "commands/common.hpp"

namespace netrel::cli {
namespace {

struct ensemble_command {
  command line;
  flag vertices = line.count("--vertices", "K", "").required();
  flag edges = line.count("--edges", "N", "").required();
  chance_flags links = chance_flags::of_links(line);
  result_flags output{line};
  limit_flags limits{line};
  flag bounds_only = line.toggle("--bounds-only", "Skip the exact values");

  void run() const {
    constexpr std::size_t most_exact_vertices = 100;  // takes about a second, and grows as the sixth power
    const number_format number = output.number();
    const graph_ensemble ensemble(vertices.count(), edges.count());
    const bool exact = !bounds_only && ensemble.vertex_count() <= most_exact_vertices;
    value result;
    result.set("vertices", ensemble.vertex_count()).set("edges", ensemble.edge_count());
    number.with_type([&]<class T>(const T&) {
      const probability<T> link = probability_cast<T>(links.required());
      result["unconnected"] = exact ? number(ensemble.connectedness<T>(limits()).down) : value();
      number.add_bounds(result, ensemble.connectedness_bounds<T>(limits()), "unconnected");
      const probability<T> mean = exact ? ensemble.mean_reliability(link, limits()) : probability<T>();
      result["unreliability"] = exact ? number.side(mean.down, mean.up) : value();
      number.add_bounds(result, ensemble.mean_reliability_bounds(link, limits()));
    });
    output.print(std::move(result));
  }
};

}  // namespace

void add_ensemble(command program) {
  program.add<ensemble_command>("ensemble", "The mean over all graphs of a size, exact up to 100 vertices");
}

}  // namespace netrel::cli
