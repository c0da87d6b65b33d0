#include <netrel/service/enclosure.hpp>
#include <netrel/service/estimate.hpp>
#include <netrel/service/frequency.hpp>
#include <netrel/service/likeliest_cuts.hpp>

#include "commands/common.hpp"
#include "flags/frequency_flags.hpp"
#include "flags/method_flags.hpp"
#include "flags/ranking_flag.hpp"
#include "numbers/engines.hpp"

namespace netrel::cli {
namespace {

/// What any method finds, and what only it adds to a node's row.
template <ordered_field T>
struct served_network {
  std::vector<outages<T>> nodes;
  std::function<void(value&, std::size_t)> add_doubt = [](value&, std::size_t) {};
};

template <ordered_field T>
std::vector<outages<T>> without_frequencies(const std::vector<probability<T>>& nodes) {
  std::vector<outages<T>> all;
  all.reserve(nodes.size());
  for (const probability<T>& node : nodes) all.push_back({node});
  return all;
}

struct service_command {
  command line;
  limit_flags limits{line};
  network_flags input{
      line, chances::links_and_nodes, limits, {.risks = true, .directions = true, .needs_sources = true}};
  sources_flag supply{line};
  result_flags output{line};
  ranking_flag ranking{line, output};
  frequency_flags frequency{line};
  method_flags method{line};
  flag sampled = line.toggle("--estimate", "Sample, where bounds do not converge; the tolerance is then 0.01")
                     .excludes({"--exact", "--frequency"});
  flag seed = line.count("--seed", "S", "1 by default").needs("--estimate");
  flag max_samples = line.count("--max-samples", "N", "100000000 by default").needs("--estimate");
  flag cut_off = line.option("--cuts", "NODE", "Also the likeliest cuts between the sources and this node")
                     .excludes({"--csv"});
  flag cut_count = line.count("--count", "K", "So many cuts; 10 by default").needs("--cuts");

  void run() const {
    const number_format number = output.number();
    if (sampled || cut_off) number.require_double();
    input.for_each_to_tolerance([&](const network& net) {
      std::ignore =
          std::pair(net.node_demands(), net.node_customers());  // bad ones are refused before the work
      const sources from = supply.required(net);
      const std::vector<vertex_id> named = cut_off ? named_nodes(cut_off, net) : std::vector<vertex_id>();
      if (named.size() > 1) throw input_error("--cuts takes one node");
      value result = describe(net);
      add_model(result, net, from);
      const auto exactly = [&](const options& settings) {
        number.with_type([&]<class T>(const T&) { add_exact<T>(net, from, settings, result); });
      };
      const auto within = [&](const service_options& settings) {
        return add_enclosure(net, from, settings, result);
      };
      const bool converged =
          sampled ? add_estimate(net, from, result) : method.run(number, limits(), exactly, within);
      if (cut_off) add_cuts(net, from, named[0], result);
      output.print(std::move(result));
      return converged;
    });
  }

  template <ordered_field T>
  void add_exact(const network& net, const sources& from, const options& settings, value& result) const {
    const served_network<T> found{
        frequency
            ? service_outages(net, input.whole_model_of<T>(net), frequency.rates<T>(net), from, settings)
            : without_frequencies(service(net, input.whole_model_of<T>(net), from, settings).nodes)};
    add_totals(net, found, result.set("method", "exact"));
    add_nodes(net, found, result);
  }

  bool add_enclosure(const network& net, const sources& from, const service_options& settings,
                     value& result) const {
    const whole_model<double> failures = input.whole_model_of<double>(net);
    const service_enclosure bounds =
        frequency ? enclose_service(net, failures, frequency.rates<double>(net), from, settings)
                  : enclose_service(net, failures, from, settings);
    served_network<double> found{without_frequencies(bounds.nodes), [&](value& row, std::size_t v) {
                                   if (output.is_table() && bounds.converged) return;
                                   output.number().add_bounds(row, bounds.bounds[v], "unavailability");
                                   if (frequency)
                                     row["failure_frequency_error"] = bounds.failure_frequency_errors[v];
                                 }};
    for (std::size_t v = 0; v < bounds.failure_frequencies.size(); ++v)
      found.nodes[v].failure_frequency = bounds.failure_frequencies[v];
    result.set("method", "enclosure")
        .set("relative_width", bounds.relative_width)
        .set("converged", bounds.converged);
    add_totals(net, found, result);
    const demand_bounds total = unserved_bounds(bounds, net.node_demands<double>());
    result.set("expected_unserved_demand_lower", total.lower)
        .set("expected_unserved_demand_upper", total.upper);
    add_nodes(net, found, result);
    if (!bounds.converged)
      notice("the bounds did not converge; --estimate gives an estimate for a network of any width");
    return bounds.converged;
  }

  bool add_estimate(const network& net, const sources& from, value& result) const {
    const service_estimate drawn = estimate_service(
        net, input.whole_model_of<double>(net), from, net.node_demands<double>(),
        {method.tolerance().positive(0.01), seed.count(1), max_samples.count(100'000'000), limits()});
    served_network<double> found{
        {}, [&](value& row, std::size_t v) {
          row["unavailability_confidence_lower"] = drawn.nodes[v].unreliability_confidence_lower;
          row["unavailability_confidence_upper"] = drawn.nodes[v].unreliability_confidence_upper;
        }};
    for (const estimate& node : drawn.nodes)
      found.nodes.push_back({probability<double>::from_sides(node.up, node.down)});
    result.set("method", "estimate").set("samples", drawn.samples).set("converged", drawn.converged);
    add_totals(net, found, result);
    result.set("standard_error", drawn.standard_error)
        .set("expected_unserved_demand_confidence_lower", drawn.confidence_lower)
        .set("expected_unserved_demand_confidence_upper", drawn.confidence_upper);
    add_nodes(net, found, result);
    return drawn.converged;
  }

  template <ordered_field T>
  void add_totals(const network& net, const served_network<T>& found, value& result) const {
    const number_format number = output.number();
    const unserved_demand<T> total =
        unserved(std::vector<probability<T>>(found.nodes.begin(), found.nodes.end()), net.node_demands<T>());
    if (frequency) add_indices(net, found.nodes, result);
    if (!net.demand_unit.empty()) result["demand_unit"] = net.demand_unit;
    result["unserved_share"] = number.side(total.share.down, total.share.up);
    result["expected_unserved_demand"] = number(total.expected);
  }

  /// For a year and in hours, as utilities report them, if the unit of time is known.
  template <ordered_field T>
  void add_indices(const network& net, const std::vector<outages<T>>& nodes, value& result) const {
    const number_format number = output.number();
    const std::vector<std::optional<rational>>& loads = net.customers.empty() ? net.demands : net.customers;
    if (!loads.empty() && std::all_of(loads.begin(), loads.end(),
                                      [](const std::optional<rational>& x) { return x.value_or(0) == 0; }))
      return notice("no node has a customer, so there are no indices");
    const std::optional<rational> hours = hours_in_unit(net);
    const auto scale = hours.value_or(1).convert_to<T>();
    const supply_indices<T> found =
        indices_of(nodes, hours ? T(T(8760) / scale) : T(1), net.node_demands<T>(), net.node_customers<T>());
    const std::string time = hours ? "hours" : "units of time";
    const std::string period = hours ? " a year" : " in a unit of time";
    if (!net.time_unit.empty()) result["time_unit"] = net.time_unit;
    const auto add = [&](const char* key, value figure, const std::string& unit) {
      const std::string shown = brief(figure).shown();
      result[key] = std::move(figure).shown_as(shown.empty() ? "" : shown + ' ' + unit);
      if (output.is_json()) result["units"][key] = unit;
    };
    add("saifi", number(found.saifi), "interruptions for each customer" + period);
    add("saidi", number(T(found.saidi * scale)), time + " for each customer" + period);
    add("caidi", found.caidi ? number(T(*found.caidi * scale)) : value(), time + " for each interruption");
    result["asai"] = number.side(found.asai.up, found.asai.down);
    add("energy_not_supplied", number(T(found.energy_not_supplied * scale)),
        (net.demand_unit.empty() ? "demand" : net.demand_unit) + " times " + time + period);
  }

  template <ordered_field T>
  void add_nodes(const network& net, const served_network<T>& found, value& result) const {
    const number_format number = output.number();
    const std::vector<T> demands = net.node_demands<T>();
    std::vector<double> badness;
    badness.reserve(found.nodes.size());
    for (const outages<T>& node : found.nodes) badness.push_back(static_cast<double>(node.down));
    ranking.add_rows(result, "nodes", badness, [&](value& row, std::size_t v) {
      const outages<T>& node = found.nodes[v];
      add_node(row, net, static_cast<vertex_id>(v));
      if (output.is_table()) add_down_time(row, badness[v], number.side(node.down, node.up));
      if (!output.is_table()) number.add_sides(row, node, "availability");
      if (!demands.empty()) row["demand"] = number(demands[v]);
      if (frequency) {
        row.set("failure_frequency", number(node.failure_frequency))
            .set("mean_up_time", number(node.mean_up_time()))
            .set("mean_down_time", number(node.mean_down_time()));
      }
      found.add_doubt(row, v);
    });
  }

  void add_cuts(const network& net, const sources& from, vertex_id node, value& result) const {
    const service_cuts found =
        likeliest_cuts(net, input.whole_model_of<double>(net), from, node, cut_count.count(10), limits());
    result.set("unlisted_chance_at_most", found.unlisted_chance_at_most).set("cuts", value::list());
    for (const service_cut& cut : found.cuts) {
      value& row =
          add_cut(result["cuts"].push_back({}).set("chance", brief(cut.chance)), net, cut.links, cut.nodes);
      value risks = value::list();
      for (const std::size_t i : cut.risks) risks.push_back(net.risks[i].name);
      if (!net.risks.empty()) row["risks"] = in_one_cell(std::move(risks));
    }
  }
};

}  // namespace

void add_service(command program) {
  program.add<service_command>("service",
                               "Each node's availability from the sources, and the unserved demand");
}

}  // namespace netrel::cli
