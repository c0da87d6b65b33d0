#include <netrel/io/detail/meaning/attributes.hpp>

#include "flags/frequency_flags.hpp"
#include "numbers/model.hpp"

namespace netrel::cli {

frequency_flags::frequency_flags(command line)
    : wanted_(line.toggle("--frequency", "Also how often, and for how long, from MTBF and MTTR")) {
  wanted_.excludes({"--up", "--down", "--node-up", "--node-down", "--down-per-length"});
}

template <field T>
failure_rates<T> frequency_flags::rates(const network& net) const {
  constexpr const char* advice =
      "; --frequency needs `mtbf` and `mttr`, or `failure_rate` and `repair_time`, or --mtbf and --mttr";
  if (net.link_failure_rate.empty() && net.node_failure_rate.empty() && net.risks.empty())
    detail::reject("the file gives no failure rates", advice);
  const std::vector<probability<double>> links = net.link_probabilities();
  for (edge_id id = 0; id < links.size(); ++id) {
    if (links[id].down > 0 && links[id].up > 0 && !detail::entry_or_empty(net.link_failure_rate, id))
      detail::reject(detail::describe_link(net, id), " can be down, but has no failure rate", advice);
  }
  for (vertex_id v = 0; v < net.node_up.size(); ++v) {
    if (net.node_up[v].value_or(1) != 1 && net.node_up[v] != 0 &&
        !detail::entry_or_empty(net.node_failure_rate, v))
      detail::reject("node ", detail::quote(net.node_name(v)), " can be down, but has no failure rate",
                     advice);
  }
  failure_rates<T> all{numbers_of<T>(net.link_failure_rate, links.size()),
                       numbers_of<T>(net.node_failure_rate, net.topology.vertex_count())};
  all.links.resize(links.size(), T(0));
  for (const named_risk& risk : net.risks) {
    if (risk.chance.up != 0 && risk.chance.down != 0 && !risk.failure_rate)
      detail::reject("the risk ", detail::quote(risk.name), " can strike, but has no failure rate", advice);
    all.risks.push_back(risk.failure_rate.value_or(0).convert_to<T>());
  }
  return all;
}

std::optional<rational> hours_in_unit(const network& net) {
  const detail::time_unit* const known =
      net.time_unit.empty() ? nullptr : detail::find_time_unit(net.time_unit);
  return known == nullptr ? std::nullopt : std::optional(rational(known->seconds, 3600));
}

void require_no_negative_load(const network& net) {
  for (const auto& [loads, name] :
       {std::pair(&net.demands, "demand"), std::pair(&net.customers, "count of customers")}) {
    for (vertex_id v = 0; v < loads->size(); ++v) {
      if (const std::optional<rational>& load = (*loads)[v]; load && *load < 0)
        detail::reject("node ", detail::quote(net.node_name(v)), " has a negative ", name, ", ",
                       load->convert_to<double>(), "; a node that supplies others is a source");
    }
  }
}

template <field T>
std::vector<T> numbers_of(const std::vector<std::optional<rational>>& given, std::size_t count) {
  std::vector<T> numbers(given.empty() ? 0 : count, T(0));
  for (std::size_t i = 0; i < given.size(); ++i) {
    if (given[i]) numbers.at(i) = given[i]->convert_to<T>();
  }
  return numbers;
}

#define NETREL_PROGRAM_RATES(T)                                           \
  template failure_rates<T> frequency_flags::rates(const network&) const; \
  template std::vector<T> numbers_of(const std::vector<std::optional<rational>>&, std::size_t)

NETREL_PROGRAM_RATES(double);
NETREL_PROGRAM_RATES(long_float);
NETREL_PROGRAM_RATES(rational);

}  // namespace netrel::cli
