#pragma once

#include <map>
#include <numeric>
#include <string>
#include <vector>

#include <netrel/exact/reliability_polynomial.hpp>
#include <netrel/graph/connectivity.hpp>
#include <netrel/lifetime/growing_graph.hpp>
#include <netrel/lifetime/k_out_of_n.hpp>
#include <netrel/lifetime/network_lifetime.hpp>
#include <netrel/study/detail/lifetimes.hpp>

namespace netrel::study {

namespace detail {

/// The mean is left to a caller that knows it exactly.
template <on_demand = void>
void add_lifetime_measures(inquiry<>& run, const lifetime_distribution& lifetime) {
  if (run.figures.find("mean_time_to_failure") == nullptr)
    run.figures.set("mean_time_to_failure", lifetime.mean());
  run.figures.set("median_time_to_failure", lifetime.quantile(down(0.5)));
  if (const std::optional<double>& time = run.given.mission_time)
    run.number.add_sides(run.figures.set("mission_time", *time), lifetime(*time));
}

/// The law of its type comes first, then that for all links, then its own law, and then its own rate.
template <on_demand = void>
link_and_node_lifetimes<std::vector<any_law>, std::vector<any_law>> laws_of(inquiry<>& run,
                                                                            const any_law& of_links) {
  const network& net = run.net;
  const std::map<std::string, any_law> by_type = laws_by_type(net, run.given);
  std::size_t with_own_law = 0;
  std::string first_with_own_law;
  const auto choose = [&](const std::string& type, const any_law& common, const std::string& own,
                          const std::optional<rational>& rate, const std::string& name) -> any_law {
    if (const auto typed = by_type.find(type); typed != by_type.end()) return typed->second;
    if (common) return common;
    if (!by_type.empty() && (!own.empty() || (rate && !of_links)) && with_own_law++ == 0)
      first_with_own_law = name;
    if (!own.empty()) return parse_law(own, name);
    return rate && !of_links ? exponential_law(rate->convert_to<double>()) : any_law();
  };

  std::vector<any_law> links;
  std::vector<any_law> nodes;
  links.reserve(net.topology.edge_count());
  for (edge_id id = 0; id < net.topology.edge_count(); ++id)
    links.push_back(choose(entry_or_empty(net.link_types, id), of_links,
                           entry_or_empty(net.link_lifetimes, id), entry_or_empty(net.link_failure_rate, id),
                           "the link " + quote(link_name(net, id))));
  for (vertex_id v = 0; v < net.topology.vertex_count(); ++v) {
    nodes.push_back(choose(entry_or_empty(net.node_types, v), {}, entry_or_empty(net.node_lifetimes, v),
                           entry_or_empty(net.node_failure_rate, v), "the node " + quote(net.node_name(v))));
    if (!nodes[v] && entry_or_empty(net.node_up, v).value_or(1) != 1)
      reject("the file gives the node ", quote(net.node_name(v)), " a probability, but it has no lifetime");
  }
  if (with_own_law > 0)
    run.notice(concat("no {.law} covers ", with_own_law,
                      " of the links and nodes, so they keep the file's own lifetime or rate, which "
                      "{signature} would not use; the first is ",
                      first_with_own_law));
  const auto lacks = [](const any_law& law) { return !law; };
  const auto perfect = static_cast<std::size_t>(std::count_if(links.begin(), links.end(), lacks));
  if (perfect == links.size() && std::all_of(nodes.begin(), nodes.end(), lacks))
    reject(
        "give the links' lifetime with {.rate}, {.weibull}, {.lognormal} or {.gamma}, that of each type with "
        "{.law}, or columns `lifetime`, `failure_rate` or `mtbf`");
  if (perfect > 0 && perfect < links.size())
    run.notice(concat(
        perfect, " links have no lifetime, and never fail; the first is ",
        quote(link_name(
            net, static_cast<edge_id>(std::find_if(links.begin(), links.end(), lacks) - links.begin())))));
  for (std::vector<any_law>* laws : {&links, &nodes})
    std::replace_if(laws->begin(), laws->end(), lacks, exponential_law(0));
  return {std::move(links), std::move(nodes)};
}

/// The types get numbers in the order of their names.
inline component_types number_types(const network& net, std::map<std::string, std::size_t>& numbers) {
  for (const std::vector<std::string>* names : {&net.link_types, &net.node_types}) {
    for (const std::string& name : *names) numbers[name];
  }
  numbers.erase("");
  if (numbers.empty())
    reject("no link or node has a type; name the attribute or column with {.type_attribute}");
  std::size_t count = 0;
  for (auto& [name, number] : numbers) number = count++;
  component_types typed;
  for (const auto& [names, list] :
       {std::pair(&net.link_types, &typed.links), std::pair(&net.node_types, &typed.nodes)}) {
    for (const std::string& name : *names)
      list->push_back(name.empty() ? std::nullopt : std::optional(numbers[name]));
  }
  return typed;
}

/// A node is meant to be perfect unless the file says how it fails.
inline void give_notice_of_untyped(inquiry<>& run) {
  const network& net = run.net;
  std::vector<std::string> names;
  for (edge_id id = 0; id < net.topology.edge_count(); ++id) {
    if (entry_or_empty(net.link_types, id).empty()) names.push_back("the link " + quote(link_name(net, id)));
  }
  for (vertex_id v = 0; v < net.topology.vertex_count(); ++v) {
    const bool fails = entry_or_empty(net.node_up, v).value_or(1) != 1 ||
                       entry_or_empty(net.node_failure_rate, v) ||
                       !entry_or_empty(net.node_lifetimes, v).empty();
    if (fails && entry_or_empty(net.node_types, v).empty())
      names.push_back("the node " + quote(net.node_name(v)));
  }
  if (!names.empty())
    run.notice(concat(
        "what has no type never fails here, though {lifetime} would use its own rate or lifetime; that is ",
        names.size(), " of the links and nodes, and the first is ", names[0]));
}

}  // namespace detail

/// The time until the terminals are cut off, without repairs. Read the network with
/// `read_options::lifetimes`, if its own laws are to count.
template <detail::on_demand = void>
[[nodiscard]] result lifetime(const network& net, const settings& given = {}) {
  detail::inquiry<> run("lifetime", net, given);
  const any_law law = detail::common_law(given);
  const question asked = run.whole_question();
  const bool are_alike = law && given.law.empty() && !asked.sources && !given.curve;
  if (!are_alike || !given.rate || given.mission_time) run.number.require_double();
  if (are_alike) {
    run.require_perfect_nodes(net);
    const network_polynomial r = reliability_polynomial(net, asked.terminals, run.limits);
    const k_out_of_n_system system(r);
    if (given.rate)
      run.figures.set("mean_time_to_failure", run.number(system.mean_time_to_failure(*given.rate)));
    detail::add_lifetime_measures(run, lifetime_distribution([&](double time) { return r(law(time)); }));
    run.figures.set("signature", run.number(system.signature()));
    return run.finish();
  }
  const lifetime_distribution life = network_lifetime(
      run.topology(asked.sources.has_value()), detail::laws_of(run, law),
      asked.sources ? *asked.sources : detail::first_of(net, asked.terminals), asked.terminals, run.limits);
  given.curve ? detail::add_curve(run, life, "reliability", "unreliability")
              : detail::add_lifetime_measures(run, life);
  if (!law && !net.time_unit.empty()) run.figures.set("time_unit", net.time_unit);
  return run.finish();
}
NETREL_DETAIL_PRECOMPILED(lifetime<>);

/// The survival signature, for components of several types. Its entries are fractions by default.
template <detail::on_demand = void>
[[nodiscard]] result signature(const network& net, const settings& given = {}) {
  detail::inquiry<> run("signature", net, given);
  if (given.mission_time && given.law.empty()) detail::reject("{.mission_time} needs a {.law} for each type");
  std::map<std::string, std::size_t> numbers;
  const component_types typed = detail::number_types(net, numbers);
  const std::map<std::string, any_law> by_type = detail::laws_by_type(net, given);
  detail::give_notice_of_untyped(run);
  std::vector<value> names;
  std::vector<any_law> laws;
  for (const auto& [name, number] : numbers) {
    names.emplace_back(name);
    if (by_type.empty()) continue;
    if (!by_type.contains(name)) detail::reject("{.law}: the type ", detail::quote(name), " has none");
    laws.push_back(by_type.at(name));
  }
  const question asked = run.whole_question();
  const typed_signature found = survival_signature(
      run.topology(asked.sources.has_value()), typed,
      asked.sources ? *asked.sources : detail::first_of(net, asked.terminals), asked.terminals, run.limits);
  if (!laws.empty()) detail::add_lifetime_measures(run, network_lifetime(found, laws));
  run.figures.set("types", detail::in_one_cell(names))
      .set("type_sizes", detail::in_one_cell(detail::list_of(found.type_sizes())));
  const detail::number_format<> number(given.number.empty() ? "rational" : given.number);
  table& rows = run.add_table("survival_signature");
  for (std::size_t i = 0; i < found.size(); ++i)
    rows.add(record()
                 .set("working", detail::list_of(found.working(i)))
                 .set("probability", number(found.survival(i))));
  return run.finish();
}
NETREL_DETAIL_PRECOMPILED(signature<>);

/// Link by link, the chance that k failures disconnect what has been built. Each step takes the file's first
/// link that touches what has grown.
template <detail::on_demand = void>
[[nodiscard]] result growth(const network& net, const settings& given = {}) {
  detail::inquiry<> run("growth", net, given);
  constexpr std::size_t most_links = 500;  // each step gives a number for every link so far
  const std::span<const edge> links = net.topology.edges();
  if (links.size() > most_links)
    detail::refuse(limit::size, "growth: ", links.size(), " links are past the limit of ", most_links);
  if (!is_connected(net.topology)) detail::reject("growth: the network is not connected");
  std::vector<vertex_id> grown_as(net.topology.vertex_count(), detail::none);
  if (!links.empty()) grown_as[links[0].u] = 0;
  std::vector<edge_id> waiting(links.size());
  std::iota(waiting.begin(), waiting.end(), edge_id{0});
  growing_graph grown;
  table& rows = run.add_table("steps");
  while (!waiting.empty()) {
    const auto next = std::find_if(waiting.begin(), waiting.end(), [&](edge_id id) {
      return std::min(grown_as[links[id].u], grown_as[links[id].v]) != detail::none;
    });
    vertex_id& u = grown_as[links[*next].u];
    vertex_id& v = grown_as[links[*next].v];
    const bool is_chord = std::max(u, v) != detail::none;
    const value mended =
        is_chord ? detail::in_one_cell(detail::counts_of(grown.mended_by_chord(u, v, run.limits)), " ")
                 : value();
    if (is_chord) grown.add_chord(u, v, run.limits);
    if (!is_chord) (u == detail::none ? u : v) = grown.add_pendant(std::min(u, v));
    record row;
    rows.add(detail::add_link(row, net, *next)
                 .set("added_as", is_chord ? "chord" : "pendant")
                 .set("failure_distribution",
                      detail::in_one_cell(run.number(grown.system().failure_distribution()), " "))
                 .set("mended_by_chord", mended));
    waiting.erase(next);
  }
  return run.finish();
}
NETREL_DETAIL_PRECOMPILED(growth<>);

}  // namespace netrel::study
