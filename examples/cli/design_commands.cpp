#include <array>

#include <netrel/design/best_circulant.hpp>
#include <netrel/design/compare.hpp>
#include <netrel/design/improve.hpp>
#include <netrel/design/topology.hpp>
#include <netrel/design/link_candidates.hpp>
#include <netrel/io/write.hpp>

#include "input.hpp"
#include "output.hpp"

namespace netrel::cli {
namespace {

probability<double> target_of(const arguments& args) {
  return probability_cast<double>(up(parse_probability(args.target.value_or(""), "--target")));
}

void save_if_asked(const arguments& args, const graph<>& g) {
  if (!args.output.empty()) write_network(std::filesystem::path(args.output), network::from_graph(g));
}

/// The candidates' probabilities are found as the network's are. `--up` or `--down` is only for those without
/// one.
network read_offers(const arguments& args) {
  read_options settings = link_flag(args) ? read_options{} : reading_of(args, link_data::used);
  settings.format = file_format::automatic;
  settings.ignore_directions = args.ignore_directions;
  settings.cost_attribute = "cost";
  return only_input(args.second_file, settings);
}

}  // namespace

void run_design_topology(const arguments& args) {
  number_format(args).require_double();
  const std::optional<topology_design> design =
      design_topology(args.vertices, probability_cast<double>(required_link_flag(args)), target_of(args),
                      args.worst_pair ? requirement::worst_pair : requirement::all_terminal, limits_of(args));
  record result{{"vertices", args.vertices}, {"feasible", design.has_value()}};
  if (design) {
    result.update({{"edges", design->topology.edge_count()},
                   {"degree", design->degree},
                   {"family", design->jumps.empty() ? "harary" : "circulant"},
                   {"jumps", design->jumps},
                   {"reliability_lower", design->guaranteed.up},
                   {"unreliability_upper", design->guaranteed.down},
                   {"evidence", design->evidence},
                   {"proved_fewest_in_families", design->proved_fewest_in_families}});
    save_if_asked(args, design->topology);
  }
  print(args, result);
}

void run_design_circulant(const arguments& args) {
  const failure_regime regime = args.frequent_failures ? failure_regime::frequent : failure_regime::rare;
  const std::vector<std::size_t> jumps = best_circulant(args.vertices, args.degree, regime, limits_of(args));
  save_if_asked(args, circulant_graph(args.vertices, jumps));
  print(args, {{"vertices", args.vertices},
               {"degree", args.degree},
               {"jumps", jumps},
               {"spanning_trees", count_circulant_spanning_trees(args.vertices, jumps).str()}});
}

void run_design_links(const arguments& args) {
  const number_format number(args);
  const network net = only_input(args.file, reading_of(args, link_data::used));
  const network offers = read_offers(args);
  const terminals chosen = terminals_of(args, net);
  record result = describe(net);
  number.with_type([&]<class T>(const T&) {
    const model<T> chances = model_of<T>(args, net);
    std::vector<link_candidate<T>> candidates;
    try {
      candidates = link_candidates<T>(net, offers, link_flag(args));
    } catch (const input_error& problem) {
      throw input_error(args.second_file + ": " + problem.what());
    }
    number.add_sides(result, reliability(net, chances, chosen, limits_of(args)));
    result["method"] = "greedy";
    result["additions"] = record::array();
    for (const link_addition<T>& addition :
         greedy_link_additions(net, chances, candidates, args.count, chosen, limits_of(args))) {
      const link_candidate<T>& link = candidates[addition.candidate];
      record& row = result["additions"].emplace_back(describe_link(net, {link.u, link.v}));
      row["cost"] = number(link.cost);
      number.add_sides(row, addition.reliability);
    }
  });
  print(args, result);
}

void run_design_availability(const arguments& args) {
  number_format(args).require_double();
  for_each_input(args, link_data::unused, [&](const network& net) {
    require_perfect_nodes(net);
    const std::optional<probability<double>> link =
        required_link_probability(net, target_of(args), terminals_of(args, net), limits_of(args));
    record result = describe(net);
    result["feasible"] = link.has_value();
    if (link) result.update({{"link_up", link->up}, {"link_down", link->down}});
    print(args, result);
  });
}

void run_design_compare(const arguments& args) {
  const number_format number(args);
  const auto polynomial_of = [&](const std::string& file) {
    const network net = only_input(file, reading_of(args, link_data::unused));
    require_perfect_nodes(net);
    return reliability_polynomial(net, terminals_of(args, net), limits_of(args));
  };
  const network_polynomial first = polynomial_of(args.file);
  const comparison found = compare_reliability(first, polynomial_of(args.second_file), limits_of(args));
  constexpr std::array<const char*, 4> names{"equal", "first", "second", "depends"};
  record result{{"more_reliable", names.at(static_cast<std::size_t>(found.verdict))},
                {"crossings", record::array()}};
  for (const crossing_point& crossing : found.crossings) {
    result["crossings"].push_back({{"link_up_lower", number(crossing.lower)},
                                   {"link_up_upper", number(crossing.upper)},
                                   {"better_above", crossing.first_is_better_above ? "first" : "second"}});
  }
  print(args, result);
}

}  // namespace netrel::cli
