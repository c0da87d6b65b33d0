#include <array>

#include <netrel/random/complete_graph_bounds.hpp>

#include "commands/common.hpp"

namespace netrel::cli {
namespace {

/// By the paper's letters.
template <class Value>
std::array<std::pair<std::string, const Value*>, 4> lettered(const complete_graph_measures<Value>& m) {
  return {{{"P", &m.all_connected},
           {"Q", &m.pair_connected},
           {"R", &m.survivors_connected},
           {"S", &m.surviving_pair_connected}}};
}

template <ring T>
value describe_measures(std::size_t n, const complete_graph_measures<probability<T>>& m,
                        const number_format& number) {
  value result;
  result["vertices"] = n;
  const auto measures = lettered(m);
  for (const auto& [name, measure] : measures) result[name] = number.side(measure->up, measure->down);
  for (const auto& [name, measure] : measures)
    result["not_" + name] = number.side(measure->down, measure->up);
  return result;
}

struct complete_bound {
  complete_graph_formula formula;
  const char* measure;
  const char* name;
  bool takes_root = false;  // for an odd number of vertices
};

constexpr std::array<complete_bound, 7> complete_bounds{
    {{complete_graph_formula::all_upper, "P", "all_upper"},
     {complete_graph_formula::all_lower, "P", "all_lower"},
     {complete_graph_formula::all_lower_closed_form, "P", "all_lower_closed_form", true},
     {complete_graph_formula::all_upper_by_edge_count, "P", "all_upper_by_edge_count"},
     {complete_graph_formula::all_lower_by_edge_count, "P", "all_lower_by_edge_count"},
     {complete_graph_formula::pair_upper, "Q", "pair_upper"},
     {complete_graph_formula::pair_lower, "Q", "pair_lower", true}}};

template <field T>
void add_complete_bounds(value& result, std::size_t n, const probability<T>& link,
                         const number_format& number) {
  for (const complete_bound& bound : complete_bounds) {
    if (bound.takes_root && n % 2 != 0 && !real<T>) {
      notice(std::string(bound.name) + " is left out: for an odd number of vertices it is no fraction");
      continue;
    }
    const reliability_bounds<T> sides = complete_graph_bounds(n, link, bound.formula);
    number.add_bounds(result["bounds"].push_back({}).set("measure", bound.measure).set("name", bound.name),
                      sides);
  }
}

/// The errors' orders take a square root, and are only a scale, so an exact type gets them in a long float.
template <field T>
void add_complete_approximations(value& result, std::size_t n, const probability<rational>& link,
                                 const probability<rational>& node, const number_format& number) {
  using scale = std::conditional_t<real<T>, T, long_float>;
  const number_format of_scale = real<T> ? number : number_format("17");
  const complete_graph_measures<approximation<T>> rough =
      complete_graph_approximation(n, probability_cast<T>(link), probability_cast<T>(node));
  const complete_graph_errors<scale> errors =
      complete_graph_approximation_errors(n, probability_cast<scale>(link), probability_cast<scale>(node));
  result["error_decay"] = of_scale(errors.decay);
  const auto measures = lettered(rough);
  const auto orders = lettered(errors.order);
  for (std::size_t i = 0; i < measures.size(); ++i) {
    result["approximations"]
        .push_back({})
        .set("measure", measures[i].first)
        .set("reliability", number(measures[i].second->up))
        .set("unreliability", number(measures[i].second->down))
        .set("error_order", of_scale(*orders[i].second));
  }
}

template <field T>
value describe_law(const std::vector<T>& chances, const number_format& number) {
  value list = value::list();
  for (const T& chance : chances) list.push_back(number(chance));
  return list;
}

struct complete_command {
  command line;
  flag vertices = line.count("--vertices", "N", "").required();
  chance_flags links = chance_flags::of_links(line);
  chance_flags nodes = chance_flags::of_nodes(line);
  result_flags output{line};
  limit_flags limits{line};
  flag table = line.toggle("--table", "Also for every smaller number of vertices");
  flag empty_is_disconnected =
      line.toggle("--empty-is-disconnected", "Count it as a failure for R if all nodes are down");
  flag bounds = line.toggle("--bounds", "Add the guaranteed bounds on P and Q");
  flag approximations =
      line.toggle("--approximations", "Add the formulas for many vertices, and their errors' orders");
  flag distributions =
      line.toggle("--distributions",
                  "Add the chance of each number of working links and nodes, and of each component size")
          .excludes({"--table", "--bounds", "--approximations"});
  flag bounds_only = line.toggle("--bounds-only", "As --bounds, and skip the exact values")
                         .excludes({"--table", "--empty-is-disconnected", "--distributions"});

  void run() const {
    const number_format number = output.number();
    number.with_type([&]<class T>(const T&) { print_measures<T>(number); });
  }

  template <field T>
  void print_measures(const number_format& number) const {
    const std::size_t n = vertices.count();
    const probability<T> link = probability_cast<T>(links.required());
    const probability<T> node = probability_cast<T>(nodes.given().value_or(probability<rational>()));
    if (bounds_only && nodes && !approximations)
      throw input_error("--bounds-only: P and Q ignore the nodes, so it takes no --node-up or --node-down");
    constexpr std::size_t most_in_fractions =
        60;  // the formulas read no clock, and their fractions grow fast
    if (!real<T> && n > most_in_fractions && (bounds || bounds_only || approximations)) {
      detail::refuse(limit::size, "--number: in fractions, the bounds and approximations have a limit of ",
                     most_in_fractions, " vertices; ask for up to ", most_float_digits, " digits");
    }
    value added;  // first, so that what these refuse is refused at once
    if (bounds || bounds_only) add_complete_bounds(added, n, link, number);
    if (approximations)
      add_complete_approximations<T>(added, n, links.required(),
                                     nodes.given().value_or(probability<rational>()), number);
    if (distributions) {
      added["working_links"] = describe_law(complete_graph_working_links(n, link), number);
      added["working_nodes"] = describe_law(complete_graph_working_nodes(n, node), number);
      added["component_sizes"] = describe_law(complete_graph_component_sizes(n, link, node), number);
    }
    value result = bounds_only ? value().set("vertices", n) : describe_exactly(n, link, node, number);
    for (const value& field : added.items()) result[field.key()] = field;
    output.print(std::move(result));
  }

  template <field T>
  [[nodiscard]] value describe_exactly(std::size_t n, const probability<T>& link, const probability<T>& node,
                                       const number_format& number) const {
    const empty_network convention =
        empty_is_disconnected ? empty_network::disconnected : empty_network::connected;
    value result =
        describe_measures(n, complete_graph_reliability(n, link, node, convention, limits()), number);
    const mean_and_variance<T> surviving = complete_graph_surviving_links(n, link, node);
    result.set("surviving_links_mean", number(surviving.mean))
        .set("surviving_links_variance", number(surviving.variance));
    if (table) {
      const auto rows = complete_graph_table(n, link, node, convention, limits());
      for (std::size_t k = 1; k <= n; ++k)
        result["table"].push_back(describe_measures(k, rows[k - 1], number));
    }
    return result;
  }
};

}  // namespace

void add_complete(command program) {
  program.add<complete_command>("complete", "P, Q, R and S of Frank and Gaul for the complete graph");
}

}  // namespace netrel::cli
