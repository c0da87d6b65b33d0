#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <netrel/core/detail/sort_by_keys.hpp>
#include <netrel/io/detail/meaning/network_builder.hpp>
#include <netrel/io/detail/tables/member_columns.hpp>

namespace netrel::detail {

/// Between commas, semicolons or bars; or a list as JSON and Python write one, such as ['a', 'b'].
inline std::vector<std::string_view> risks_named_by(std::string_view text) {
  const auto is_within = [](std::string_view part, char first, char last) {
    return part.size() > 1 && part.front() == first && part.back() == last;
  };
  text = trim(text);
  const bool is_list =
      is_within(text, '[', ']') || is_within(text, '{', '}') ||
      (is_within(text, '(', ')') && (text == "()" || text.find(',') != std::string_view::npos));
  std::vector<std::string_view> names;
  for (std::string_view rest = is_list ? text.substr(1, text.size() - 2) : text;
       !(rest = trim(rest)).empty();) {
    const bool is_quoted = is_list && (rest[0] == '"' || rest[0] == '\'');
    const std::size_t end =
        std::min(rest.find_first_of(",;|", is_quoted ? rest.find(rest[0], 1) : 0), rest.size());
    const std::string_view name = trim(rest.substr(0, end));
    names.push_back(is_quoted && is_within(name, rest[0], rest[0]) ? trim(name.substr(1, name.size() - 2))
                                                                   : name);
    rest.remove_prefix(std::min(end + 1, rest.size()));
  }
  std::erase(names, "");
  return names;
}

inline std::optional<table_header> find_risk_header(const source_text& source, renamings columns) {
  return search_header(source, columns, [](table_header& header, bool) {
    const std::vector<std::string> keys = keys_of(header.names);
    for (const char* name : {"risk", "riskid", "srlg", "srg", "scenario"}) {
      const std::optional<column_pair> found = columns_named(keys, name, name);
      if (found) header.key = *found;
      if (found) return keys.size() > 1;
    }
    return false;
  });
}

/// Gathers a network's shared risks, from its own attributes and from a table with a row for each member.
class risk_reader {
 public:
  risk_reader(network_builder& builder, const read_options& settings)
      : builder_(builder), net_(builder.result()), settings_(settings) {}

  void read_attributes() {
    if (!settings_.risk_attribute.empty() && builder_.attribute_meanings().risk_mentions().empty())
      reject(builder_.source().name, ": no link or node has the attribute ", quote(settings_.risk_attribute));
    for (const auto& [text, is_node, id, offset] : builder_.attribute_meanings().risk_mentions()) {
      for (const std::string_view name : risks_named_by(text)) {
        named_risk& risk = net_.risks[place_of(name, builder_.source(), offset)];
        (is_node ? risk.nodes : risk.links).push_back(id);
      }
    }
  }

  void read_table(const source_text& table) {
    std::optional<table_header> header = find_risk_header(table, settings_.column);
    if (!header) table.fail(0, "no header has a column \"risk\" beside another, in the first 100 lines");
    const std::vector<std::string> keys = keys_of(header->names);
    member_columns members(table, keys, {" link linkid edge edgeid ", " node nodeid "}, net_);
    const std::size_t chance =
        column_among(keys, " probability chance ");  // of a risk, this can only be that it strikes
    if (chance < keys.size())
      header->names[chance].replace(0, header->names[chance].find_first_of("([%"), "down ");
    chance_reader reader = builder_.attribute_meanings().reader_for(table, header->separator == ';');
    read_options usual;
    usual.column = settings_.column;
    column_ledger columns(usual, "risks");
    header->declare_in(columns, "risk");
    members.take_in(columns, *header);
    for (table_rows rows(table, *header, net_.topology, builder_.doubted()); rows.next();) {
      const std::size_t offset = rows.offset();
      if (rows[header->key.first].empty()) table.fail(offset, "a risk's name is empty");
      const std::size_t place = place_of(rows[header->key.first], table, offset);
      set_chance(place, reader.read(reader.sort_out(columns.admit(rows.attributes()))), table, offset);
      named_risk& risk = net_.risks[place];
      if (!rows[members.node].empty()) risk.nodes.push_back(members.node_in(rows, members.node));
      if (members.names_a_link_left_out(rows)) continue;
      const std::span<const edge_id> links = members.links_in(rows);
      if (links.size() > 1)
        builder_.doubted().add(table, offset,
                               "a row fits several links, and all are put in its risk: ", quote(risk.name));
      risk.links.insert(risk.links.end(), links.begin(), links.end());
    }
    net_.internal.account.tables.push_back(columns.account(table.name));
    if (net_.risks.empty()) reject(table.name, ": the table lists no risk");
  }

  void finish() {
    graph<std::string> names;
    for (const named_risk& risk : net_.risks) names.add_vertex(risk.name);
    for_each_similar_pair(names, [&](vertex_id a, vertex_id b) {
      builder_.doubted().add(*origins_[b].source, origins_[b].offset,
                             "two risks have nearly the same name, and may be meant as one: ",
                             quote(names.label(a)), " and ", quote(names.label(b)));
    });
    const std::string offer =
        offer_of(spare_columns(net_.internal.account.tables, "risks", sought::chance), "down");
    rational sum = 0;
    for (std::size_t i = 0; i < net_.risks.size(); ++i) {
      named_risk& risk = net_.risks[i];
      const auto [source, offset, has_chance] = origins_[i];
      const auto place = [&from = *source, at = offset] {
        return at == doubts::whole_file ? from.name : from.place(at);
      };
      if (!has_chance && !settings_.risk_down)
        reject(place(), ": the risk ", quote(risk.name),
               " has no probability; give it one in the table of {.risks}, or give {.risk_down}", offer);
      if (!has_chance && !offer.empty())
        builder_.doubted().add(*source, offset,
                               "a risk gets the probability of {.risk_down}: ", quote(risk.name), offer);
      if (!has_chance) risk.chance = down(*settings_.risk_down);
      if (risk.links.empty() && risk.nodes.empty())
        builder_.doubted().add(*source, offset,
                               "a risk has no link or node, and so does no harm: ", quote(risk.name));
      if (settings_.exclusive_risks && (sum += risk.chance.down) > 1)
        reject(place(), ": with ", quote(risk.name), ", the chances of the exclusive risks add up to ",
               sum.convert_to<double>(), ", which is more than 1");
      for (std::vector<std::uint32_t>* members : {&risk.links, &risk.nodes}) {
        sort_and_drop_repeats(*members);
      }
    }
  }

 private:
  /// Where a risk gets its probability, or else is first named.
  struct origin {
    const source_text* source;
    std::size_t offset;
    bool has_chance;
  };

  std::size_t place_of(std::string_view name, const source_text& source, std::size_t offset) {
    const auto [known, is_new] = places_.try_emplace(std::string(name), net_.risks.size());
    if (is_new) net_.risks.push_back({{}, known->first});
    if (is_new) origins_.push_back({&source, offset, false});
    return known->second;
  }

  void set_chance(std::size_t place, const stated_failure& stated, const source_text& table,
                  std::size_t offset) {
    if (!stated.up) return;
    named_risk& risk = net_.risks[place];
    if (!origins_[place].has_chance) {
      origins_[place] = {&table, offset, true};
      risk.chance = up(*stated.up);
    }
    if (risk.chance.up != *stated.up ||
        (risk.failure_rate && stated.rate && risk.failure_rate != stated.rate))
      table.fail(offset, "the risk ", quote(risk.name), " has two different ",
                 risk.chance.up != *stated.up ? "probabilities" : "failure rates", "; the other is at ",
                 table.place(origins_[place].offset));
    if (stated.rate) risk.failure_rate = stated.rate;
  }

  network_builder& builder_;
  network& net_;
  const read_options& settings_;
  std::map<std::string, std::size_t> places_;
  std::vector<origin> origins_;
};

inline void read_risks(const std::optional<source_text>& table, network_builder& builder,
                       const read_options& settings) {
  if (!table && settings.risk_attribute.empty()) return;
  risk_reader reader(builder, settings);
  reader.read_attributes();
  if (table) reader.read_table(*table);
  reader.finish();
}

}  // namespace netrel::detail
