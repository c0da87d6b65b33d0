#include <numeric>

#include <netrel/design/link_candidates.hpp>
#include <netrel/io/read.hpp>
#include <netrel/service/served_terminals.hpp>

#include "commands/common.hpp"
#include "numbers/engines.hpp"

namespace netrel::cli {
namespace {

struct links_command {
  command line;
  limit_flags limits{line};
  network_flags input{line, chances::links_and_nodes, limits, {.risks = true, .directions = true}};
  question_flags question{line};
  result_flags output{line};
  flag candidates =
      line.option("--candidates", "FILE", "Links that could be built, perhaps with a column `cost`")
          .required();
  flag count = line.count("--count", "K", "How many to add; 1 by default");
  flag for_service =
      line.toggle("--unserved-demand", "Lower the expected unserved demand, not the unreliability")
          .excludes({"--terminals"});

  void run() const {
    const number_format number = output.number();
    const network net = input.only();
    const network offers = read_offers(net);
    value result = describe(net);
    number.with_type([&]<class T>(const T&) { add_choices<T>(net, offers, number, result); });
    output.print(std::move(result));
  }

  /// The candidates' probabilities are found as the network's are. One from the flags is only for those
  /// without their own.
  [[nodiscard]] network read_offers(const network& net) const {
    const read_options own = input.settings();
    read_options settings{.ignore_directions = own.ignore_directions,
                          .cost_attribute = "cost",
                          .unpack = own.unpack,
                          .open = own.open,
                          .limits = own.limits};
    if (!input.links()) {
      settings.up_attribute = own.up_attribute;
      settings.down_attribute = own.down_attribute;
      settings.down_per_length = own.down_per_length;
      settings.length_attribute = own.length_attribute;
      settings.time_unit = own.time_unit;
      if (own.mtbf.empty() != own.mttr.empty())
        std::tie(settings.mtbf, settings.mttr) = std::tie(own.mtbf, own.mttr);
    }
    if (line.declared("--sources") || net.sources_are_declared) settings.directions = link_directions::kept;
    if (own.directed) notice("--directed does not apply to the candidates, which work both ways");
    if (!own.risk_attribute.empty()) require_none_in_a_risk(settings, own.risk_attribute);
    network offers = network_flags::read(candidates.text(), settings);
    if (offers.topology.has_one_way_edges())
      throw input_error(candidates.text() +
                        ": a candidate cannot be one-way; add it to the network, and compare");
    return offers;
  }

  void require_none_in_a_risk(read_options settings, const std::string& attribute) const {
    if (candidates.text() == "-") throw input_error("with --risk-attribute, --candidates must name a file");
    settings.risk_attribute = attribute;
    settings.risk_down = 0;
    network offers;
    try {
      offers = read_network(candidates.text(), settings);
    } catch (const input_error&) {
      return;  // none has the attribute; any other fault shows when the file is read again
    }
    if (!offers.risks.empty())
      detail::reject(candidates.text(), ": a candidate cannot share the risk ",
                     detail::quote(offers.risks[0].name), "; add it to the network, and compare");
  }

  [[nodiscard]] std::optional<probability<rational>> chance_by_flags(const network& net) const {
    const bool has_times =
        !input.settings().mtbf.empty() && !input.settings().mttr.empty() && net.topology.edge_count() > 0;
    return has_times ? net.link_probabilities<rational>()[0] : input.links().given();
  }

  template <ordered_field T>
  void add_choices(const network& net, const network& offers, const number_format& number,
                   value& result) const {
    const whole_model<T> failures = input.whole_model_of<T>(net);
    std::vector<link_candidate<T>> offered;
    try {
      offered = link_candidates<T>(net, offers, chance_by_flags(net));
    } catch (const input_error& problem) {
      throw input_error(candidates.text() + ": " + problem.what());
    }
    const auto add_row = [&](const link_addition<T>& addition) -> value& {
      const link_candidate<T>& link = offered[addition.candidate];
      return add_ends(result["additions"].push_back({}), net, {link.u, link.v})
          .set("cost", number(link.cost));
    };
    if (for_service) {
      const sources supply = question.supply().required(net);
      add_model(result, net, supply);
      const std::vector<T> demands = net.node_demands<T>();
      const T all = demands.empty() ? T(net.topology.vertex_count())
                                    : std::accumulate(demands.begin(), demands.end(), T(0));
      result["expected_unserved_demand"] =
          number(unserved(service(net, failures, supply, limits()).nodes, demands).expected);
      result.set("method", "greedy").set("additions", value::list());
      for (const link_addition<T>& addition :
           greedy_service_additions(net, failures, offered, count.count(1), supply, demands, limits()))
        add_row(addition).set("expected_unserved_demand", number(T(all * addition.reliability.down)));
      return;
    }
    const asked_nodes asked = question.in(net, result);
    number.add_sides(result, reliability(net, failures, asked.supply, asked.chosen, limits()));
    result.set("method", "greedy").set("additions", value::list());
    for (const link_addition<T>& addition :
         greedy_link_additions(net, failures, offered, count.count(1), asked.supply, asked.chosen, limits()))
      number.add_sides(add_row(addition), addition.reliability);
  }
};

struct availability_command {
  command line;
  limit_flags limits{line};
  network_flags input{line, chances::none, limits};
  terminals_flag chosen{line};
  result_flags output{line};
  target_flag target{line};

  void run() const {
    output.number().require_double();
    input.for_each([&](const network& net) {
      require_perfect_nodes(net);
      const std::optional<probability<double>> link =
          required_link_probability(net, probability_cast<double>(target()), chosen.in(net), limits());
      value result = describe(net);
      result["feasible"] = link.has_value();
      if (link) result.set("link_up", link->up).set("link_down", link->down);
      output.print(std::move(result));
    });
  }
};

}  // namespace

void add_design_links(command design) {
  design.add<links_command>("links", "The links to add, chosen greedily");
  design.add<availability_command>("availability", "The probability that all links need to meet a target");
}

}  // namespace netrel::cli
