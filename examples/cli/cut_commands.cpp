#include <algorithm>
#include <iostream>

#include <netrel/bounds/tightest_bounds.hpp>
#include <netrel/graph/vertex_connectivity.hpp>

#include "input.hpp"
#include "output.hpp"

namespace netrel::cli {
namespace {

void list_cuts(const arguments& args, const network& net) {
  std::vector<std::string> names;  // of the links, ready to print: a list may have millions of lines
  for (const edge& e : net.topology.edges()) {
    const auto word = [&](vertex_id v) {
      return record(args.json ? net.topology.label(v) : net.node_name(v))
          .dump(-1, ' ', false, record::error_handler_t::replace);
    };
    names.push_back(args.json ? '[' + word(e.u) + ',' + word(e.v) + ']' : word(e.u) + '-' + word(e.v));
  }
  const char* const separator = args.json ? "," : " ";
  for (const std::vector<edge_id>& cut :
       minimal_cuts(net, terminals_of(args, net), {args.max_size, limits_of(args)})) {
    if (args.json) std::cout << R"({"links":)" << record(cut) << R"(,"ends":[)";
    for (std::size_t i = 0; i < cut.size(); ++i) std::cout << (i == 0 ? "" : separator) << names[cut[i]];
    if (!(std::cout << (args.json ? "]}\n" : "\n"))) throw input_error("the output cannot be written");
  }
}

void add_measures(const network& net, const options& limits, record& result) {
  const std::optional<std::size_t> longest = diameter(net, limits);
  result["vertex_connectivity"] = vertex_connectivity(net, limits);
  result["diameter"] = longest ? record(*longest) : record();
  result["spanning_trees"] = count_spanning_trees(net, limits).str();
  result["max_lambda"] = is_max_lambda(net);
  result["super_lambda"] = is_super_lambda(net, limits);
  result["max_chi"] = is_max_chi(net, limits);
  result["super_chi"] = is_super_chi(net, limits);
}

/// The flag's probability, or the one that all the file's links share.
probability<rational> common_link(const arguments& args, const network& net) {
  require_perfect_nodes(net);
  if (link_flag(args) || net.link_up.empty()) return required_link_flag(args);
  const std::vector<probability<rational>> links = net.link_probabilities<rational>();
  if (std::adjacent_find(links.begin(), links.end(), std::not_equal_to<>()) == links.end()) return links[0];
  throw input_error(
      "these bounds need one probability for all links; give --up P or --down Q, or use `netrel enclose`");
}

}  // namespace

void run_cuts(const arguments& args) {
  for_each_input(args, link_data::unused, [&](const network& net) {
    if (args.list) return list_cuts(args, net);
    const terminals chosen = terminals_of(args, net);
    record result = describe(net);
    result["edge_connectivity"] = edge_connectivity(net, chosen);
    if (args.measures) add_measures(net, limits_of(args), result);
    try {
      result["minimal_cuts_by_size"] =
          strings(count_minimal_cuts(net, chosen, {args.max_size, limits_of(args)}));
    } catch (const limit_error& reached) {
      throw limit_error(reached.cause(),
                        reached.what() + std::string("\n--max-size counts the small cuts alone"));
    }
    print(args, result);
  });
}

void run_bounds(const arguments& args) {
  const number_format number(args);
  for_each_input(args, link_data::used, [&](const network& net) {
    record result = describe(net);
    number.with_type([&]<class T>(const T&) {
      const combined_bounds<T> best = tightest_bounds(net, probability_cast<T>(common_link(args, net)),
                                                      terminals_of(args, net), limits_of(args));
      number.add_bounds(result, best);
      result["unreliability_lower_source"] = best.upper_source;
      result["unreliability_upper_source"] = best.lower_source;
      for (const named_bounds<T>& candidate : best.candidates) {
        number.add_bounds(result["bounds"].emplace_back(record{{"name", candidate.name}}), candidate);
      }
    });
    print(args, result);
  });
}

}  // namespace netrel::cli
