#include <map>

#include <netrel/exact/reliability_polynomial.hpp>
#include <netrel/lifetime/k_out_of_n.hpp>
#include <netrel/lifetime/network_lifetime.hpp>

#include "commands/common.hpp"
#include "flags/type_flags.hpp"

namespace netrel::cli {
namespace {

constexpr const char* curve_heading = "time,reliability,unreliability,hazard_rate\n";

struct lifetime_command {
  command line;
  limit_flags limits{line};
  network_flags input{line, chances::none, limits, {.directions = true}};
  question_flags question{line};
  result_flags output{line, "Print a curve as CSV"};
  lifetime_flags lifetimes{line};
  type_flags types{line};
  flag time_unit =
      line.option("--time-unit", "NAME", "Of the results, and of the file's times that name none")
          .group("Reading");

  void run() const {
    const number_format number = output.number();
    const link_law law = lifetimes.law();
    if (!lifetimes.rate() || output.is_csv()) number.require_double();
    if (types.mission() && output.is_csv())
      throw input_error("--csv prints a curve, and takes no --mission-time");
    read_options settings = types.added_to(input.settings());
    settings.lifetimes = !law;
    settings.time_unit = time_unit.text();
    input.for_each(settings, [&](const network& net) {
      value result = describe(net);
      const asked_nodes asked = question.in(net, result);
      const bool are_alike = law && !types.given_laws() && !asked.has_sources;
      if (are_alike && !output.is_csv())
        return print_with_signature(net, law, asked.chosen, std::move(result));
      number.require_double();
      const lifetime_distribution lifetime =
          network_lifetime(net, laws_of(net, law), asked.supply, asked.chosen, limits());
      if (output.is_csv()) return lifetimes.print_curve(lifetime, curve_heading);
      types.add_measures(result, lifetime, number);
      if (!law && !net.time_unit.empty()) result["time_unit"] = net.time_unit;
      output.print(std::move(result));
    });
  }

  void print_with_signature(const network& net, const link_law& law, const terminals& chosen,
                            value result) const {
    require_perfect_nodes(net);
    const number_format number = output.number();
    const network_polynomial r = reliability_polynomial(net, chosen, limits());
    const k_out_of_n_system system(r);
    if (lifetimes.rate())
      result["mean_time_to_failure"] =
          number(system.mean_time_to_failure(parse_rational(lifetimes.rate().text())));
    types.add_measures(result, lifetime_distribution([&](double time) { return r(law(time)); }), number,
                       !lifetimes.rate());
    result["signature"] = number(system.signature());
    output.print(std::move(result));
  }

  /// The law of its type comes first, then that for all links, then its own law, and then its own rate.
  [[nodiscard]] link_and_node_lifetimes<std::vector<link_law>, std::vector<link_law>> laws_of(
      const network& net, const link_law& of_links) const {
    const std::map<std::string, link_law> by_type = types.laws(net);
    const auto choose = [&](const std::string& type, const link_law& common, const std::string& own,
                            const std::optional<rational>& rate, const std::string& name) -> link_law {
      if (const auto typed = by_type.find(type); typed != by_type.end()) return typed->second;
      if (common) return common;
      if (!own.empty()) return parse_law(own, name);
      return rate && !of_links ? exponential_law(rate->convert_to<double>()) : link_law();
    };
    using detail::entry_or_empty;
    std::vector<link_law> links;
    std::vector<link_law> nodes;
    links.reserve(net.topology.edge_count());
    for (edge_id id = 0; id < net.topology.edge_count(); ++id)
      links.push_back(
          choose(entry_or_empty(net.link_types, id), of_links, entry_or_empty(net.link_lifetimes, id),
                 entry_or_empty(net.link_failure_rate, id), "the link " + detail::quote(link_name(net, id))));
    for (vertex_id v = 0; v < net.topology.vertex_count(); ++v) {
      nodes.push_back(choose(entry_or_empty(net.node_types, v), {}, entry_or_empty(net.node_lifetimes, v),
                             entry_or_empty(net.node_failure_rate, v),
                             "the node " + detail::quote(net.node_name(v))));
      if (!nodes[v] && entry_or_empty(net.node_up, v).value_or(1) != 1)
        detail::reject("the file gives the node ", detail::quote(net.node_name(v)),
                       " a probability, but it has no lifetime");
    }
    const auto lacks = [](const link_law& law) { return !law; };
    const auto perfect = static_cast<std::size_t>(std::count_if(links.begin(), links.end(), lacks));
    if (perfect == links.size() && std::all_of(nodes.begin(), nodes.end(), lacks))
      throw input_error(
          "give the links' lifetime with --rate, --weibull, --lognormal or --gamma, that of each type with "
          "--law, "
          "or columns `lifetime`, `failure_rate` or `mtbf`");
    if (perfect > 0 && perfect < links.size())
      notice(detail::concat(
          perfect, " links have no lifetime, and never fail; the first is ",
          detail::quote(link_name(
              net, static_cast<edge_id>(std::find_if(links.begin(), links.end(), lacks) - links.begin())))));
    for (std::vector<link_law>* laws : {&links, &nodes})
      std::replace_if(laws->begin(), laws->end(), lacks, exponential_law(0));
    return {std::move(links), std::move(nodes)};
  }
};

}  // namespace

void add_lifetime(command program) {
  program.add<lifetime_command>("lifetime", "The time until the terminals are cut off, without repairs");
}

}  // namespace netrel::cli
