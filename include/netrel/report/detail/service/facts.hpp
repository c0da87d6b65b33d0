#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include <netrel/report/detail/service/wording.hpp>

namespace netrel::detail {

/// The figures and cuts of each thing that the reader can select.
class service_facts : service_wording {
 public:
  explicit service_facts(const service_wording& words) : service_wording(words) {}

  [[nodiscard]] explorer_facts all() const {
    explorer_facts facts = named_things(net_, model_);
    add_nodes(facts);
    for (std::size_t i = 0; i < found_.sections.size(); ++i) {
      const section<double>& one = found_.sections[i];
      facts.kinds[kind::section].things.push_back(
          {concat("section ", i + 1),
           "",
           {plain_amount(one.demand_lost), net_.customers.empty() ? "" : prose_number(one.customers_lost)},
           explorer_facts::members_of(one.links, one.nodes)});
    }
    facts.kinds[kind::section].headings = {"Demand lost while it is out", "Customers lost"};
    if (found_.blamed) {
      add_blame(facts.kinds[kind::node], found_.blamed->nodes);
      add_blame(facts.kinds[kind::link], found_.blamed->links);
      add_blame(facts.kinds[kind::risk], found_.blamed->risks);
      add_blame(facts.kinds[kind::section], found_.blamed->sections);
    }
    add_cuts(facts);
    return facts;
  }

 private:
  using kind = explorer_facts::kind;

  void add_nodes(explorer_facts& facts) const {
    explorer_facts::of_one_kind& nodes = facts.kinds[kind::node];
    nodes.headings.insert(nodes.headings.begin(),
                          {"Without service a year", "Waiting for a repair", "Waiting for switching",
                           "Outages a year", "Demand", "Customers"});
    const study::chosen_service& served = found_.served;
    for (vertex_id v = 0; v < nodes.things.size(); ++v) {
      const outages<double>& own = served.nodes[v];
      const bool is_known = !served.is_only_below(v);
      const bool has_parts = is_known && has_switching(model_);
      std::vector<std::string>& figures = nodes.things[v].figures;
      figures.insert(
          figures.begin(),
          {is_known ? (served.sampled ? "about " : "") + yearly_downtime(own.down)
                    : "under " + yearly_downtime(served.interval_of(v).unreliability_upper(), side::at_most),
           has_parts ? yearly_downtime(own.parts.value().repair.unavailability) : "",
           has_parts ? yearly_downtime(own.parts.value().switching_unavailability()) : "",
           is_known && served.has_frequencies ? prose_number(own.failure_frequency) : "",
           net_.demands.empty() ? "" : plain_amount(found_.demands[v]),
           net_.customers.empty() ? "" : prose_number(found_.customers[v])});
    }
  }

  void add_blame(explorer_facts::of_one_kind& some, const std::vector<element_blame<double>>& list) const {
    if (list.empty()) return;
    some.headings.insert(some.headings.end(), {"Share of the blame", "Added while down"});
    // Bounds cannot tell a small figure from 0.
    const double error = found_.blamed.value().error;
    for (std::size_t i = 0; i < list.size(); ++i) {
      const auto [avoidable, added] = list[i];
      some.things[i].figures.insert(
          some.things[i].figures.end(),
          {avoidable < 10 * error
               ? "under " + figure_text(100 * share_of(avoidable + error), 2, side::at_most) + "%"
               : percent_text(share_of(avoidable)),
           added < 10 * error ? "under " + figure_text(added + error, 2, side::at_most)
                              : plain_amount(added)});
    }
  }

  void add_cuts(explorer_facts& facts) const {
    const node_cuts& known = found_.cuts;
    std::vector<double> chances;
    chances.reserve(known.cuts.size());
    for (const shared_cut& cut : known.cuts) chances.push_back(cut.chance);
    std::vector<std::size_t> place(chances.size());
    for (const std::uint32_t id : highest_first(chances)) {
      const shared_cut& cut = known.cuts[id];
      std::vector<explorer_facts::member> members =
          explorer_facts::members_of(cut.links, cut.nodes, cut.risks);
      for (const std::size_t i : cut.sections) members.push_back({kind::section, i});
      place[id] = facts.cuts.size();
      facts.add_cut(
          std::move(members),
          concat("for ", yearly_downtime(cut.chance), " a year, cutting off ", plain_amount(cut.demand_lost)),
          [](kind of) { return of != kind::node; });
    }
    facts.remarks = {"There was no time to seek this node's own cuts, so likelier ones may exist."};
    for (vertex_id v = 0; v < known.of_node.size(); ++v) {
      explorer_facts::thing& node = facts.kinds[kind::node].things[v];
      for (const std::size_t id : known.of_node[v]) {
        if (chances[id] >= chances[known.of_node[v][0]] / 10'000) node.cuts.push_back(place[id]);
      }
      if (!known.is_explained[v]) node.remark = 0;
    }
    // A link fails with its section.
    for (const explorer_facts::thing& section : facts.kinds[kind::section].things) {
      for (const auto [of, id] : section.members) {
        if (of == kind::link) facts.kinds[of].things[id].cuts = section.cuts;
      }
    }
    for (explorer_facts::of_one_kind& some : facts.kinds) some.cut_title = "Likely cuts that it is part of:";
    facts.kinds[kind::node].cut_title =
        has_switching(model_) ? "Likely causes of its waits for a repair:" : "Likely causes:";
  }
};

}  // namespace netrel::detail
