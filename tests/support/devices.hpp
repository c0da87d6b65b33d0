#pragma once

// What devices do, word for word from the definition: one search for each fault and each time.

#include <set>

#include <netrel/model/network_model.hpp>
#include <netrel/service/outage_parts.hpp>

#include "support/whole_model.hpp"

namespace netrel::test {

/// For up to 64 links and nodes. The model lists the chances and rates of all.
struct device_definition {
  const network_model<rational>& model;
  std::size_t links = model.links.size();
  std::size_t elements = links + model.nodes.size();

  /// Whether no device there `stops` it.
  template <class Stops>
  [[nodiscard]] bool passes(edge_id id, vertex_id v, const Stops& stops) const {
    const std::vector<device<rational>>& all = model.devices.value();
    return std::none_of(all.begin(), all.end(),
                        [&](const device<rational>& d) { return d.link == id && d.node == v && stops(d); });
  }

  [[nodiscard]] std::uint64_t zone(std::uint64_t faults, const rational& time) const {
    const auto stops = [&](const device<rational>& d) { return d.is_tie || d.switching_time <= time; };
    for (std::uint64_t before = 0; std::exchange(before, faults) != faults;) {
      for (edge_id id = 0; id < links; ++id) {
        for (const vertex_id v : {model.topology.edges()[id].u, model.topology.edges()[id].v}) {
          const std::uint64_t pair = subsets(id) | subsets(links + v);
          if ((faults & pair) != 0 && (faults & pair) != pair && passes(id, v, stops)) faults |= pair;
        }
      }
    }
    return faults;
  }

  [[nodiscard]] std::uint64_t served(std::uint64_t faults, const rational& time) const {
    const std::uint64_t out = zone(faults, time);
    const auto is_open = [&](const device<rational>& d) { return d.is_tie && d.switching_time > time; };
    std::uint64_t seen = 0;
    for (const vertex_id s : model.sources) seen |= subsets(s) & ~(out >> links);
    for (std::uint64_t before = 0; std::exchange(before, seen) != seen;) {
      for (edge_id id = 0; id < links; ++id) {
        const auto [u, v] = model.topology.edges()[id];
        if (has(out, id) || has(seen, u) == has(seen, v) || !passes(id, u, is_open) ||
            !passes(id, v, is_open))
          continue;
        if (has(seen, u) || !model.topology.is_one_way(id))
          seen |= (subsets(u) | subsets(v)) & ~(out >> links);
      }
    }
    return seen;
  }

  /// What one link, node or risk adds to each node by switching.
  void add_switching(std::size_t e, std::vector<outage_parts<rational>>& nodes) const {
    const auto [chance, rate] =
        e < links      ? std::pair(model.links[e], model.rates.links[e])
        : e < elements ? std::pair(model.nodes[e - links], model.rates.nodes[e - links])
                       : std::pair(model.risks[e - elements].chance, model.rates.risks[e - elements]);
    if (rate == 0 || chance.up == 0) return;
    const rational mtbf = 1 / rate;
    const rational mttr = mtbf * chance.down / chance.up;
    std::set<rational> times;
    for (const device<rational>& d : model.devices.value()) times.insert(d.switching_time);
    std::uint64_t so_far = served(struck_by(e), 0);
    for (const rational& time : times) {
      const std::uint64_t now = served(struck_by(e), time);
      for (vertex_id v = 0; v < nodes.size(); ++v) {
        if (!has(now & ~so_far, v)) continue;
        interruptions<rational>& sum = time <= model.momentary_time ? nodes[v].momentary : nodes[v].sustained;
        sum.frequency += 1 / (mtbf + mttr);
        sum.unavailability += std::min(time, mttr) / (mtbf + mttr);
      }
      so_far |= now;
    }
  }

  [[nodiscard]] std::vector<outage_parts<rational>> switching() const {
    std::vector<outage_parts<rational>> nodes(model.nodes.size());
    for (std::size_t e = 0; e < elements + model.risks.size(); ++e) add_switching(e, nodes);
    return nodes;
  }

  [[nodiscard]] std::uint64_t struck_by(std::size_t e) const {
    if (e < elements) return subsets(e);
    std::uint64_t members = 0;
    for (const edge_id id : model.risks[e - elements].links) members |= subsets(id);
    for (const vertex_id v : model.risks[e - elements].nodes) members |= subsets(links + v);
    return members;
  }
};

/// At about `in_ten` of ten ends of links. A third of the seeds have valves alone.
inline std::vector<device<rational>> random_devices(const graph<>& g, unsigned seed, unsigned in_ten) {
  std::mt19937 random(seed + 4);
  const std::array<rational, 5> times{0, 0, {1, 2000}, {1, 500}, {1, 70}};
  std::vector<device<rational>> all;
  for (edge_id id = 0; id < g.edge_count(); ++id) {
    for (const vertex_id v : std::set{g.edges()[id].u, g.edges()[id].v}) {
      if (random() % 10 >= in_ten) continue;
      all.push_back({id, v});
      if (seed % 3 != 0) all.back() = {id, v, times[random() % times.size()], random() % 5 == 0};
    }
  }
  return all;
}

inline network_model<> in_double(const network_model<rational>& exact) {
  network_model<> model{exact.topology, cast_all<double>(exact.links), cast_all<double>(exact.nodes)};
  for (const shared_risk<rational>& risk : exact.risks)
    model.risks.push_back({probability_cast<double>(risk.chance), risk.links, risk.nodes});
  model.risks_are_exclusive = exact.risks_are_exclusive;
  model.rates = {to_doubles(exact.rates.links), to_doubles(exact.rates.nodes), to_doubles(exact.rates.risks)};
  model.sources = exact.sources;
  model.demands = to_doubles(exact.demands);
  model.momentary_time = to_double(exact.momentary_time);
  std::vector<device<>>& devices = model.devices.emplace();
  for (const device<rational>& d : exact.devices.value())
    devices.push_back({d.link, d.node, to_double(d.switching_time), d.is_tie});
  return model;
}

/// A mixed case whose enumerations are of the repair part.
struct device_case : mixed_case {
  network_model<rational> whole =
      detail::make_model_with(g, model<rational>(), demands, {link_rates, node_rates, risk_rates});

  explicit device_case(unsigned seed, std::size_t most_edges = 6) : mixed_case(seed, most_edges) {
    whole.sources = starts;
    whole.momentary_time = {1, 2000};
    set_devices(random_devices(g, seed, 3 + seed % 7));
  }

  void set_devices(std::vector<device<rational>> devices) {
    whole.devices = std::move(devices);
    takes_down.clear();
    for (std::size_t e = 0; e < first_risk(); ++e)
      takes_down.push_back(device_definition{whole}.zone(subsets(e), 1));
  }

  /// By its definition, for the repairs.
  [[nodiscard]] rational frequency_of(const std::vector<vertex_id>& wanted) const {
    std::vector<rational> rates = link_rates;
    for (const std::vector<rational>* more : {&node_rates, &risk_rates})
      rates.insert(rates.end(), more->begin(), more->end());
    rational sum;
    for (std::size_t e = 0; e < rates.size(); ++e)
      sum += rates[e] == 0 ? rational(0) : rational(rates[e] * all_elements()[e].up * gain_of(wanted, e));
    return sum;
  }

  /// With switching, as far as there is time for it.
  [[nodiscard]] std::vector<probability<rational>> nodes_in_all() const {
    std::vector<probability<rational>> all;
    for (const outage_parts<rational>& parts : device_definition{whole}.switching()) {
      const rational sum = chance_of({static_cast<vertex_id>(all.size())}).down +
                           parts.sustained.unavailability + parts.momentary.unavailability;
      all.push_back(down(std::min(sum, rational(1))));
    }
    return all;
  }
};

}  // namespace netrel::test
