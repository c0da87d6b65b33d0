#include <netrel/cuts/cut_counts.hpp>
#include <netrel/graph/spanning_trees.hpp>
#include <netrel/graph/vertex_connectivity.hpp>

#include "commands/common.hpp"

namespace netrel::cli {
namespace {

struct cuts_command {
  command line;
  limit_flags limits{line};
  network_flags input{line, chances::none, limits};
  terminals_flag chosen{line};
  result_flags output{line};
  flag list = line.toggle("--list", "Stream the cuts, one a line");
  flag max_size = line.count("--max-size", "K", "Only cuts of at most K links");
  flag measures =
      line.toggle("--measures", "Also vertex connectivity, diameter, spanning trees, super-lambda and so on")
          .excludes({"--list", "--terminals"});

  void run() const {
    const edge_set_options settings{max_size.count(SIZE_MAX), limits()};
    input.for_each(
        [&](const network& net) { list ? print_list(net, settings) : print_counts(net, settings); });
  }

  void print_list(const network& net, const edge_set_options& settings) const {
    if (output.is_csv()) return print_list_as_csv(net, settings);
    const bool json = output.is_json();
    std::vector<std::string> names;  // of the links, ready to print: a list may have millions of lines
    for (const edge& e : net.topology.edges()) {
      const auto word = [&](vertex_id v) {
        return value(json ? net.topology.label(v) : net.node_name(v)).json();
      };
      names.push_back(json ? '[' + word(e.u) + ',' + word(e.v) + ']' : word(e.u) + '-' + word(e.v));
    }
    for (const std::vector<edge_id>& cut : minimal_cuts(net, chosen.in(net), settings)) {
      std::string ids;
      std::string ends;
      for (const edge_id id : cut) {
        ids.append(ids.empty() ? "" : ",").append(std::to_string(id));
        ends.append(ends.empty() ? "" : (json ? "," : " ")).append(names[id]);
      }
      print_line(json ? R"({"links":[)" + ids + R"(],"ends":[)" + ends + "]}" : ends);
    }
  }

  void print_list_as_csv(const network& net, const edge_set_options& settings) const {
    print_line("cut,link,id,source,target");
    std::size_t number = 0;
    for (const std::vector<edge_id>& cut : minimal_cuts(net, chosen.in(net), settings)) {
      ++number;
      for (const edge_id id : cut) {
        const edge e = net.topology.edges()[id];
        print_csv_row({number, id, detail::entry_or_empty(net.link_ids, id), net.topology.label(e.u),
                       net.topology.label(e.v)});
      }
    }
  }

  void print_counts(const network& net, const edge_set_options& settings) const {
    const terminals ends = chosen.in(net);
    value result = describe(net);
    result["edge_connectivity"] = edge_connectivity(net, ends);
    if (measures) add_measures(net, settings.limits, result);
    try {
      result["minimal_cuts_by_size"] = describe(count_minimal_cuts(net, ends, settings));
    } catch (const limit_error& reached) {
      throw limit_error(reached.cause(),
                        reached.what() + std::string("\n--max-size counts the small cuts alone"));
    }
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

}  // namespace

void add_cuts(command program) {
  program.add<cuts_command>("cuts", "Edge connectivity, and the minimal cuts by size");
}

}  // namespace netrel::cli
