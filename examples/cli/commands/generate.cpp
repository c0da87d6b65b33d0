#include <map>

#include <netrel/graph/families.hpp>
#include <netrel/graph/random_graphs.hpp>

#include "commands/common.hpp"
#include "flags/destination_flags.hpp"

namespace netrel::cli {
namespace {

graph<> generate(const std::string& wanted, const std::vector<std::string>& given, std::uint64_t seed) {
  const auto at = [&](std::size_t i) { return whole_number(given[i], "generate"); };
  const auto circulant = [&] {
    std::vector<std::size_t> jumps;
    for (std::size_t i = 1; i < given.size(); ++i) jumps.push_back(at(i));
    return circulant_graph(at(0), jumps);
  };
  struct family {
    std::vector<std::string> parameters;
    std::function<graph<>()> make;
  };
  const std::map<std::string, family> families{
      {"path", {{"N"}, [&] { return path_graph(at(0)); }}},
      {"cycle", {{"N"}, [&] { return cycle_graph(at(0)); }}},
      {"complete", {{"N"}, [&] { return complete_graph(at(0)); }}},
      {"bipartite", {{"A", "B"}, [&] { return complete_bipartite_graph(at(0), at(1)); }}},
      {"grid", {{"ROWS", "COLUMNS"}, [&] { return grid_graph(at(0), at(1)); }}},
      {"torus", {{"ROWS", "COLUMNS"}, [&] { return torus_graph(at(0), at(1)); }}},
      {"hypercube", {{"DIMENSION"}, [&] { return hypercube_graph(at(0)); }}},
      {"wheel", {{"N"}, [&] { return wheel_graph(at(0)); }}},
      {"petersen", {{}, petersen_graph}},
      {"circulant", {{"N", "JUMP..."}, circulant}},
      {"harary", {{"N", "DEGREE"}, [&] { return harary_graph(at(0), at(1)); }}},
      {"gnm", {{"N", "M"}, [&] { return gnm_random_graph(at(0), at(1), seed); }}},
      {"gnp", {{"N", "P"}, [&] {
                 return gnp_random_graph(
                     at(0), probability_cast<double>(up(parse_probability(given[1], "generate"))), seed);
               }}}};
  const auto chosen = families.find(wanted);
  if (chosen != families.end() &&
      (given.size() == chosen->second.parameters.size() || (wanted == "circulant" && given.size() > 2)))
    return chosen->second.make();
  std::string usage = chosen == families.end() ? "generate: \"" + wanted + "\" is not a family; they are"
                                               : "generate: the parameters do not fit; give";
  for (const auto& [name, known] : families) {
    if (chosen != families.end() && name != wanted) continue;
    usage += "\n  " + name;
    for (const std::string& parameter : known.parameters) usage += ' ' + parameter;
  }
  throw input_error(usage);
}

struct generate_command {
  command line;
  flag family = line.option("FAMILY", "",
                            "path, cycle, complete, bipartite, grid, torus, hypercube, wheel, petersen, "
                            "circulant, harary, gnm or gnp")
                    .required();
  flag parameters = line.option("PARAMETERS", "", "The family's numbers").repeated();
  flag seed = line.count("--seed", "S", "For gnm and gnp; 1 by default");
  chance_flags links = chance_flags::of_links(line);
  chance_flags nodes = chance_flags::of_nodes(line);
  destination_flags destination{line, "--to,--format"};

  void run() const {
    if (seed && family.text() != "gnm" && family.text() != "gnp") notice("--seed changes only gnm and gnp");
    destination.write(network::from_graph(generate(family.text(), parameters.texts(), seed.count(1))), links,
                      nodes);
  }
};

}  // namespace

void add_generate(command program) {
  program.add<generate_command>("generate", "A graph of a family, such as `grid 5 5` or `harary 10 3`");
}

}  // namespace netrel::cli
