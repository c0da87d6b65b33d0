#include <netrel/cuts/cut_counts.hpp>
#include <netrel/cuts/element_cuts.hpp>
#include <netrel/cuts/minimal_paths.hpp>
#include <netrel/graph/spanning_trees.hpp>
#include <netrel/graph/vertex_connectivity.hpp>

#include "commands/common.hpp"
#include "output/set_printer.hpp"

namespace netrel::cli {
namespace {

struct cuts_command {
  command line;
  limit_flags limits{line};
  network_flags input{line, chances::none, limits, {.directions = true}};
  terminals_flag chosen{line};
  sources_flag supply{line};
  result_flags output{line};
  flag list = line.toggle("--list", "Stream the cuts, one a line");
  flag max_size = line.count("--max-size", "K", "Only cuts of at most K members");
  flag members = line.option("--of", "WHAT", "Cuts of links, of nodes or of both; links by default")
                     .one_of({"links", "nodes", "both"});
  flag measures =
      line.toggle("--measures", "Also vertex connectivity, diameter, spanning trees, super-lambda and so on")
          .excludes({"--list", "--terminals", "--sources", "--of", "--directed"});
  flag weights = line.toggle("--weights", "Also all cuts by size, minimal or not: the B_i of the papers")
                     .excludes({"--list", "--max-size", "--sources", "--of", "--directed"});

  void run() const {
    const edge_set_options settings{max_size.count(SIZE_MAX), limits()};
    input.for_each([&](const network& net) {
      const std::optional<sources> from = measures || weights ? std::nullopt : supply.declared(net);
      if (from || members.text("links") != "links") return print_element_cuts(net, from, settings);
      list ? print_list(net, settings) : print_counts(net, settings);
    });
  }

  void print_element_cuts(const network& net, const std::optional<sources>& from,
                          const edge_set_options& settings) const {
    const std::string wanted = members.text("links");
    const cut_members kind =
        wanted == "links" ? cut_members::links : (wanted == "nodes" ? cut_members::nodes : cut_members::both);
    const terminals ends = chosen.in(net, from);
    if (list) {
      set_printer print(net, output, "cut", kind != cut_members::links);
      const auto visit = [&](const element_cut& cut) { print(cut.links, cut.nodes); };
      return from ? for_each_minimal_cut(net, kind, *from, ends, visit, settings)
                  : for_each_minimal_cut(net, kind, ends, visit, settings);
    }
    value result = describe(net);
    add_model(result, net, from);
    add_counts(result, [&] {
      return from ? count_minimal_cuts(net, kind, *from, ends, settings)
                  : count_minimal_cuts(net, kind, ends, settings);
    });
    output.print(std::move(result));
  }

  static void add_counts(value& result, const std::function<std::vector<big_int>()>& count) {
    try {
      result["minimal_cuts_by_size"] = describe(count());
    } catch (const limit_error& reached) {
      throw limit_error(reached.cause(),
                        reached.what() + std::string("\n--max-size counts the small cuts alone"));
    }
  }

  void print_list(const network& net, const edge_set_options& settings) const {
    set_printer print(net, output, "cut", false);
    for (const std::vector<edge_id>& cut : minimal_cuts(net, chosen.in(net), settings)) print(cut, {});
  }

  void print_counts(const network& net, const edge_set_options& settings) const {
    const terminals ends = chosen.in(net);
    value result = describe(net);
    result["edge_connectivity"] = edge_connectivity(net, ends);
    if (measures) add_measures(net, settings.limits, result);
    if (weights) {
      result["cuts_by_size"] = describe(count_cuts(net, ends, settings.limits));
      result["cut_space_by_size"] = describe(cut_weight_distribution(net, settings.limits));
    }
    add_counts(result, [&] { return count_minimal_cuts(net, ends, settings); });
    output.print(std::move(result));
  }

  static void add_measures(const network& net, const options& settings, value& result) {
    const std::optional<std::size_t> longest = diameter(net, settings);
    result["vertex_connectivity"] = vertex_connectivity(net, settings);
    result["diameter"] = longest ? value(*longest) : value();
    result["spanning_trees"] = describe(count_spanning_trees(net, settings));
    result["max_lambda"] = is_max_lambda(net);
    result["super_lambda"] = is_super_lambda(net, settings);
    result["max_chi"] = is_max_chi(net, settings);
    result["super_chi"] = is_super_chi(net, settings);
  }
};

struct paths_command {
  command line;
  limit_flags limits{line};
  network_flags input{line, chances::none, limits, {.directions = true, .needs_sources = true}};
  flag from = line.option("--from", "NODE", "Where the paths start").required();
  flag to = line.option("--to", "NODE", "Where they end").required();
  flag max_size = line.count("--max-size", "K", "Only paths of at most K links");
  result_flags output{line};

  void run() const {
    input.for_each([&](const network& net) {
      set_printer print(net, output, "path", false);
      for (const std::vector<edge_id>& path : minimal_paths(net, net.node(from.text()), net.node(to.text()),
                                                            {max_size.count(SIZE_MAX), limits()}))
        print(path, {});
    });
  }
};

}  // namespace

void add_paths(command program) {
  program.add<paths_command>("paths", "The minimal paths between two nodes, one a line");
}

void add_cuts(command program) {
  program.add<cuts_command>("cuts", "The minimal cuts of links or nodes, counted or listed");
}

}  // namespace netrel::cli
