#include <charconv>
#include <iostream>
#include <map>

#include <netrel/graph/families.hpp>
#include <netrel/graph/random_graphs.hpp>
#include <netrel/io/write.hpp>

#include "input.hpp"

namespace netrel::cli {
namespace {

std::size_t whole_number(const std::string& text) {
  std::size_t value = 0;
  const auto [end, problem] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (problem != std::errc() || end != text.data() + text.size())
    throw input_error("generate: \"" + text + "\" is not a whole number");
  return value;
}

graph<> generate(const arguments& args) {
  const std::vector<std::string>& given = args.parameters;
  const auto at = [&](std::size_t i) { return whole_number(given[i]); };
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
      {"gnm", {{"N", "M"}, [&] { return gnm_random_graph(at(0), at(1), args.seed); }}},
      {"gnp", {{"N", "P"}, [&] {
                 return gnp_random_graph(
                     at(0), probability_cast<double>(up(parse_probability(given[1], "generate"))), args.seed);
               }}}};
  const auto chosen = families.find(args.family);
  if (chosen != families.end() &&
      (given.size() == chosen->second.parameters.size() || (args.family == "circulant" && given.size() > 2)))
    return chosen->second.make();
  std::string usage = chosen == families.end() ? "generate: \"" + args.family + "\" is not a family; they are"
                                               : "generate: the parameters do not fit; give";
  for (const auto& [name, known] : families) {
    if (chosen != families.end() && name != args.family) continue;
    usage += "\n  " + name;
    for (const std::string& parameter : known.parameters) usage += ' ' + parameter;
  }
  throw input_error(usage);
}

/// With the flags' probabilities in place of its own.
void write_out(const arguments& args, network net, file_format format) {
  if (const auto link = link_flag(args)) net.link_up.assign(net.topology.edge_count(), link->up);
  if (const auto node = node_flag(args)) net.node_up.assign(net.topology.vertex_count(), node->up);
  args.output.empty() || args.output == "-" ? write_network(std::cout, net, format)
                                            : write_network(std::filesystem::path(args.output), net, format);
}

}  // namespace

void run_generate(const arguments& args) {
  const file_format format = parse_format(args.output_format);
  write_out(args, network::from_graph(generate(args)), format);
}

void run_convert(const arguments& args) {
  if (std::error_code unknown; std::filesystem::equivalent(args.file, args.output, unknown)) {
    throw input_error("--output: this is the input file, whose other attributes would be lost");
  }
  write_out(args, only_input(args.file, reading_of(args, link_data::used)), parse_format(args.output_format));
}

}  // namespace netrel::cli
