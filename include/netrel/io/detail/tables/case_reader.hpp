#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <netrel/io/detail/meaning/number_reader.hpp>
#include <netrel/io/detail/tables/member_columns.hpp>
#include <netrel/model/detail/case_table.hpp>

namespace netrel::detail {

inline constexpr member_columns::names members_of_cases{" link linkid edge edgeid id ", " node nodeid "};
inline constexpr std::string_view risks_of_cases = " risk riskid ";

inline std::optional<table_header> find_case_header(const source_text& source, renamings columns) {
  return search_header(source, columns, [](table_header& header, bool) {
    const std::vector<std::string> keys = keys_of(header.names);
    const bool has_ends = column_among(keys, " target to ") < keys.size();
    const std::size_t first = std::min(
        {column_among(keys, members_of_cases.link), column_among(keys, members_of_cases.node),
         column_among(keys, risks_of_cases), has_ends ? column_among(keys, " source from ") : keys.size()});
    header.key = {first, first};
    return first < keys.size() && keys.size() > 1;
  });
}

/// Reads a table with a row for each link, node or risk, and a column of probabilities for each case.
template <on_demand = void>
class case_reader {
 public:
  case_reader(const source_text& table, const network& net, const read_options& settings)
      : table_(table),
        net_(net),
        header_(header_of(table, settings)),
        keys_(keys_of(header_.names)),
        members_(table, keys_, members_of_cases, net),
        risk_(column_among(keys_, risks_of_cases)),
        numbers_(table, header_.separator == ';') {}

  case_table read() && {
    found_.account = {"cases", table_.name};
    if (members_.link < keys_.size() && keys_[members_.link] == "id" && members_.from == keys_.size())
      table_.fail(header_.offset, R"(the column "id" may name links or nodes; call it "link" or "node")");
    for (std::size_t i = 0; i < keys_.size(); ++i) add_column(i);
    if (found_.columns.empty()) table_.fail(header_.offset, "no column holds a case");
    for (table_rows rows(table_, header_, net_.topology, doubted_); rows.next(); ++found_.account.rows) {
      if (members_.names_a_link_left_out(rows)) continue;
      for (const std::size_t e : elements_in(rows)) read_row(rows, e);
    }
    if (found_.account.rows == 0) reject(table_.name, ": the table has no rows");
    for (const auto& [first_link, use] : uses_) {
      if (use.rows < use.links)
        doubted_.add(table_, use.offset,
                     "a row fits several links, and all get its probabilities; give each a row, or an id");
    }
    for (std::size_t i = 0; i < columns_.size(); ++i) doubt_side(i);
    found_.notices = doubted_.texts();
    return std::move(found_);
  }

 private:
  struct column {
    std::size_t place;
    bool is_percent;
    bool has_side;
  };
  struct use_of_links {
    std::size_t rows = 0, links = 0, offset = 0;
  };

  static table_header header_of(const source_text& table, const read_options& settings) {
    std::optional<table_header> header = find_case_header(table, settings.column);
    if (!header)
      table.fail(
          0,
          R"(no header has a column "link", "node" or "risk", or "source" and "target", beside one for each case)");
    return std::move(*header);
  }

  /// "Pump down" may be the name of a case, so only what stands in brackets tells the side.
  void add_column(std::size_t i) {
    const std::string& name = header_.names[i];
    const bool is_key =
        i == members_.link || i == members_.from || i == members_.to || i == members_.node || i == risk_;
    const bool is_set_aside = keys_[i].empty() && name != header_.own[i];
    found_.account.columns.push_back({header_.own[i], "", is_key ? "key" : is_set_aside ? "" : "case"});
    if (is_key || is_set_aside) return;
    if (name.empty()) return unnamed_.push_back(i);
    if (!names_.insert(name).second) table_.fail(header_.offset, "two cases are called ", quote(name));
    std::string unit = attribute_name(name).unit;
    const bool is_percent = std::erase(unit, '%') > 0;
    std::erase(unit, ',');
    const bool is_down = unit.ends_with("down") || keys_[i] == "down";
    const bool has_side = is_down || unit.ends_with("up");
    for (const char* word : {"down", "unavail", "unreliab", "fail", "outage"}) {
      if (!has_side && lower_case(name).find(word) != std::string::npos)
        table_.fail(header_.offset, "the case ", quote(name),
                    " may hold chances of working or of failing; add (up) or (down) to its name");
    }
    columns_.push_back({i, is_percent, has_side});
    found_.columns.push_back({name, is_down});
  }

  /// Rows for links with the same ends go to those in turn.
  std::vector<std::size_t> elements_in(const table_rows& row) {
    const std::span<const edge_id> links = members_.links_in(row);
    const bool has_node = !row[members_.node].empty();
    if ((links.empty() ? 0 : 1) + (has_node ? 1 : 0) + (row[risk_].empty() ? 0 : 1) != 1)
      table_.fail(row.offset(), "a row must name one link, one node or one risk");
    const std::size_t first_risk = net_.topology.edge_count() + net_.topology.vertex_count();
    const std::size_t first = !links.empty() ? links[0]
                              : has_node ? net_.topology.edge_count() + members_.node_in(row, members_.node)
                                         : first_risk + risk_in(row);
    use_of_links& use = uses_[first];
    use = {use.rows + 1, std::max<std::size_t>(links.size(), 1), use.rows == 0 ? row.offset() : use.offset};
    if (use.rows > use.links)
      table_.fail(row.offset(), "this row names the same as the one at ", table_.place(use.offset));
    if (links.empty()) return {first};
    return {links.begin() + static_cast<std::ptrdiff_t>(use.rows - 1), links.end()};
  }

  std::size_t risk_in(const table_rows& row) {
    for (std::size_t r = risks_.size(); r < net_.risks.size(); ++r) risks_.emplace(net_.risks[r].name, r);
    const auto found = risks_.find(row[risk_]);
    if (found == risks_.end())
      table_.fail(row.offset(), "no risk is called ", quote(row[risk_]),
                  risks_.empty() ? "; {.risks} names their table" : "");
    return found->second;
  }

  void read_row(const table_rows& row, std::size_t element) {
    for (const std::size_t i : unnamed_) {
      if (!row[i].empty()) table_.fail(row.offset(), "the column of ", quote(row[i]), " has no name");
    }
    const bool is_risk = element >= net_.topology.edge_count() + net_.topology.vertex_count();
    const std::vector<edge_id>& valves = net_.internal.valve_links;
    if (std::find(valves.begin(), valves.end(), element) != valves.end())
      return doubted_.add(table_, row.offset(),
                          "a row is left out, since a link that is a valve never fails");
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      const std::string_view cell = trim(row[columns_[i].place]);
      packed_fractions& cells = found_.columns[i].cells;
      if (is_risk && !cell.empty() && !columns_[i].has_side)
        table_.fail(row.offset(), quote(cell),
                    " may be the chance that the risk strikes, or that it does not; add (down) or (up) to "
                    "the name of the case ",
                    quote(found_.columns[i].name));
      if (cell.empty()) {
        cells.erase(element);
      } else if (const auto plain =
                     columns_[i].is_percent ? std::nullopt : packed_fractions::parse_plain(cell)) {
        cells.set(element, *plain);
      } else {
        cells.set(element, numbers_.as_probability(
                               {columns_[i].is_percent ? "the value (%)" : "the value", cell, row.offset()}));
      }
    }
  }

  void doubt_side(std::size_t i) {
    const case_table::column& own = found_.columns[i];
    std::ptrdiff_t more_often_down = 0;
    for (std::size_t e = 0; !columns_[i].has_side && e < own.cells.size(); ++e) {
      const probability<double> p = chance_at<double>(own.cells, e).value_or(probability<double>());
      if (p.up > 0 && p.down > 0) more_often_down += p.up < p.down ? 1 : -1;
    }
    if (more_often_down > 0)
      doubted_.add(table_, header_.offset,
                   "a case is read as chances of working, though most are below a half; (down) after its "
                   "name makes them chances of failing: ",
                   quote(own.name));
  }

  const source_text& table_;
  const network& net_;
  table_header header_;
  std::vector<std::string> keys_;
  member_columns members_;
  std::size_t risk_;
  number_reader numbers_;
  doubts doubted_;
  std::vector<column> columns_;
  std::vector<std::size_t> unnamed_;
  std::set<std::string> names_;
  std::map<std::string_view, std::size_t> risks_;
  std::map<std::size_t, use_of_links> uses_;  // by the first element that a row fits
  case_table found_;
};

}  // namespace netrel::detail
