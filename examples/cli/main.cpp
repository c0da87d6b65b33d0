#include <exception>
#include <iostream>
#include <new>

#include <netrel/core/error.hpp>

#include "command_builder.hpp"

namespace netrel::cli {
namespace {

constexpr int bad_input = 2;
constexpr int limit_reached = 3;

void add_network_commands(CLI::App& app, arguments& args) {
  command_builder reliability(app, "reliability", "The exact probability that the terminals stay connected",
                              run_reliability, args);
  reliability.network().engine().result();
  reliability.flag("--worst-pair", args.worst_pair, "For the least reliable pair of nodes")
      ->excludes("--terminals");
  reliability.flag("--survivors", args.survivors, "Only the nodes that are up need stay connected")
      ->excludes("--terminals", "--worst-pair", "--engine");
  reliability
      .flag("--empty-is-disconnected", args.empty_is_disconnected,
            "Count it as a failure if all nodes are down")
      ->needs("--survivors");

  command_builder polynomial(app, "polynomial",
                             "The reliability polynomial, for equal links and perfect nodes", run_polynomial,
                             args);
  polynomial.file().terminals().links().engine().result();
  polynomial.option("--form", args.forms, "N,C,H,power", "Other forms, beside F")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->check(CLI::IsMember({"F", "N", "C", "H", "power"}).description(""));

  command_builder(app, "importance", "How much each link and node matters", run_importance, args)
      .network()
      .result();

  command_builder cuts(app, "cuts", "Edge connectivity, and the minimal cuts by size", run_cuts, args);
  cuts.file().terminals().result();
  cuts.flag("--list", args.list, "Stream the cuts, one a line");
  cuts.option("--max-size", args.max_size, "K", "Only cuts of at most K links");
  cuts.flag("--measures", args.measures,
            "Also vertex connectivity, diameter, spanning trees, super-lambda and so on")
      ->excludes("--list", "--terminals");

  command_builder(app, "bounds", "Guaranteed bounds from cuts, trees and paths, for equal links", run_bounds,
                  args)
      .file()
      .links_of_file()
      .terminals()
      .result();

  command_builder enclose(app, "enclose", "Guaranteed digits for a network past the exact limit", run_enclose,
                          args);
  enclose.network().result();
  enclose.option("--tolerance", args.tolerance, "REL", "The interval's relative width; 1e-6 by default");
  enclose.option("--max-states", args.max_states, "N", "Stop at this budget of states");

  command_builder estimate(app, "estimate", "A Monte Carlo estimate for a network of any width", run_estimate,
                           args);
  estimate.network().result();
  estimate.option("--tolerance", args.tolerance, "REL", "The relative standard error; 0.01 by default");
  estimate.option("--seed", args.seed, "S", "1 by default");
  estimate.option("--max-samples", args.max_samples, "N", "100000000 by default");
  estimate.flag("--plain", args.plain, "Plain sampling, for comparison");

  command_builder(app, "lifetime", "The signature, and the time until the terminals are disconnected",
                  run_lifetime, args)
      .file()
      .terminals()
      .result()
      .lifetimes();
  command_builder(app, "percolation", "The threshold, and estimates of the giant component", run_percolation,
                  args)
      .file()
      .links_of_file()
      .result()
      .lifetimes();
  command_builder(app, "report", "One HTML page: map, figures, curve, cuts and links worth adding",
                  run_report, args)
      .network()
      .limits()
      .output("Where to write the page; standard output by default");
}

void add_model_commands(CLI::App& app, arguments& args) {
  command_builder complete(app, "complete", "P, Q, R and S of Frank and Gaul for the complete graph",
                           run_complete, args);
  complete.option("--vertices", args.vertices, "N", "")->required();
  complete.links().nodes().result();
  complete.flag("--table", args.table, "Also for every smaller number of vertices");
  complete.flag("--empty-is-disconnected", args.empty_is_disconnected,
                "Count it as a failure for R if all nodes are down");

  command_builder ensemble(app, "ensemble", "The mean over all graphs of a size, exact up to 100 vertices",
                           run_ensemble, args);
  ensemble.option("--vertices", args.vertices, "K", "")->required();
  ensemble.option("--edges", args.edges, "N", "")->required();
  ensemble.links().result();
  ensemble.flag("--bounds-only", args.bounds_only, "Skip the exact values");
}

void add_design_commands(CLI::App& app, arguments& args) {
  CLI::App& design = *app.add_subcommand("design", "Choose a topology, add links, or compare two networks")
                          ->require_subcommand(1);

  command_builder topology(design, "topology",
                           "The Harary graph or circulant with the fewest links that meets a target",
                           run_design_topology, args);
  topology.option("--vertices", args.vertices, "N", "")->required();
  topology.option("--target", args.target, "R", "The reliability to meet")->required();
  topology.flag("--worst-pair", args.worst_pair, "The target is for each pair of nodes");
  topology.links().result().output("Also write the graph here");

  command_builder circulant(design, "circulant", "The most reliable circulant of a size and degree",
                            run_design_circulant, args);
  circulant.option("--vertices", args.vertices, "N", "")->required();
  circulant.option("--degree", args.degree, "D", "")->required();
  circulant.flag("--frequent-failures", args.frequent_failures,
                 "For links that rarely work, not for those that rarely fail");
  circulant.result().output("Also write the graph here");

  command_builder links(design, "links", "The links to add, chosen greedily", run_design_links, args);
  links.network().result();
  links
      .option("--candidates", args.second_file, "FILE",
              "Links that could be built, perhaps with a column `cost`")
      ->required();
  links.option("--count", args.count, "K", "How many to add; 1 by default");

  command_builder availability(design, "availability", "The probability that all links need to meet a target",
                               run_design_availability, args);
  availability.file().terminals().result();
  availability.option("--target", args.target, "R", "The reliability to meet")->required();

  command_builder compare(design, "compare",
                          "Which of two networks is more reliable, or where their curves cross",
                          run_design_compare, args);
  compare.file().terminals().result();
  compare.option("SECOND", args.second_file, "", "The other network")->required();
}

void add_file_commands(CLI::App& app, arguments& args) {
  const std::string formats = "edges, gml, graphml, graph6, sparse6 or dot; else by the output's extension";
  const std::string destination = "Where to write; standard output by default";
  command_builder generate(app, "generate", "A graph of a family, such as `grid 5 5` or `harary 10 3`",
                           run_generate, args);
  generate
      .option("FAMILY", args.family, "",
              "path, cycle, complete, bipartite, grid, torus, hypercube, wheel, petersen, circulant, harary, "
              "gnm or gnp")
      ->required();
  generate.option("PARAMETERS", args.parameters, "", "The family's numbers");
  generate.option("--seed", args.seed, "S", "For gnm and gnp; 1 by default");
  generate.option("--to,--format", args.output_format, "NAME", formats);
  generate.links().nodes().output(destination);

  command_builder convert(app, "convert", "The same network in another format", run_convert, args);
  convert.file().links_of_file().nodes().output(destination);
  convert.option("--to", args.output_format, "NAME", formats);
}

int fail(int status, const std::string& message) {
  clear_progress();
  std::cout.flush();
  std::cerr << "netrel: " << message << '\n';
  return status;
}

int run(int argc, char** argv) {
  arguments args;
  CLI::App app("How likely is a network to stay connected, why, and for how long?", "netrel");
  app.set_version_flag("--version", NETREL_PROGRAM_VERSION);
  app.require_subcommand(1);
  add_network_commands(app, args);
  add_model_commands(app, args);
  add_design_commands(app, args);
  add_file_commands(app, args);
  try {
    app.parse(argc, argv);
    clear_progress();
    return std::cout.flush() ? 0 : fail(bad_input, "the output cannot be written");
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& problem) {
    if (!app.get_subcommands().empty())
      return fail(bad_input, problem.what() + std::string("\nRun with --help for the flags."));
    return fail(bad_input,
                (argc > 1 ? '"' + std::string(argv[1]) + "\" is not a command" : "give a command") + "\n\n" +
                    app.help());
  } catch (const limit_error& reached) {
    // The library knows only what was left of the time when it was called.
    std::string message = reached.what();
    if (reached.cause() == limit::time)
      message.replace(0, message.find('\n'),
                      "the time limit of " + args.time_limit.value_or("") + " s was reached");
    return fail(limit_reached, message);
  }
}

}  // namespace
}  // namespace netrel::cli

int main(int argc, char** argv) {
  using namespace netrel::cli;
  std::ios::sync_with_stdio(false);
  try {
    return run(argc, argv);
  } catch (const std::bad_alloc&) {
    return fail(limit_reached, "the memory is exhausted");
  } catch (const std::exception& problem) {
    return fail(bad_input, problem.what());
  }
}
