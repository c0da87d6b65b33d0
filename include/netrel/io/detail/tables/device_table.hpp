#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <netrel/io/detail/meaning/link_chances.hpp>
#include <netrel/io/detail/tables/member_columns.hpp>
#include <netrel/model/detail/device_kinds.hpp>

namespace netrel::detail {

inline constexpr member_columns::names device_places{
    " link linkid edge edgeid pipe pipeid line lineid branch ", " node nodeid junction bus busid "};

inline std::optional<table_header> find_device_header(const source_text& source, renamings columns) {
  return search_header(source, columns, [](table_header& header, bool) {
    const std::vector<std::string> keys = keys_of(header.names);
    const std::size_t node = column_among(keys, device_places.node);
    header.key = {node, node};
    const std::size_t link =
        std::min(column_among(keys, device_places.link),
                 std::max(column_among(keys, " source from "), column_among(keys, " target to ")));
    return std::max(node, link) < keys.size();
  });
}

/// Reads the rows of a table of devices, for a network that is whole but for them.
class device_reader {
 public:
  device_reader(const source_text& table, const network& net, const read_options& settings, doubts& doubted)
      : table_(table),
        net_(net),
        doubted_(doubted),
        header_(header_of(table, settings.column)),
        keys_(keys_of(header_.names)),
        members_(table, keys_, device_places, net),
        numbers_(table, header_.separator == ';'),
        times_(net, settings.time_unit),
        columns_(settings, "devices") {
    if (!settings.switching_time.empty())
      usual_time_ = parse_time(settings.switching_time, "{.switching_time}");
    find_time_column();
    for (std::size_t i = 0; i < keys_.size(); ++i) judge_column(i);
    header_.declare_in(columns_, "node");
    members_.take_in(columns_, header_);
    for (const auto& [column, use] :
         {std::pair(kind_column_, "kind"), {time_column_, "switching time"}, {cost_column_, "cost"}}) {
      if (column < keys_.size()) columns_.take(header_.own[column], use);
    }
  }

  /// `take` is given each device, with the offset of its row.
  void read(function_ref<void(named_device, std::size_t)> take) {
    for (table_rows rows(table_, header_, net_.topology, doubted_); rows.next();) {
      columns_.admit(rows.attributes());
      if (members_.names_a_link_left_out(rows)) {
        doubted_.add(table_, rows.offset(),
                     "a device is left out with its link: ", quote(rows[members_.link]));
      } else {
        take(device_in(rows), rows.offset());
      }
    }
  }

  [[nodiscard]] table_account account() const { return columns_.account(table_.name); }

  /// That of the times so far, which is the network's own if it has one.
  [[nodiscard]] const std::string& time_unit() const { return times_.unit(); }
  [[nodiscard]] bool has_used_the_usual_time() const { return has_used_the_usual_time_; }

 private:
  static table_header header_of(const source_text& table, renamings columns) {
    std::optional<table_header> header = find_device_header(table, columns);
    if (!header) table.fail(0, "no header has the columns \"link\" and \"node\", in the first 100 lines");
    return std::move(*header);
  }

  /// The plainest name wins.
  [[nodiscard]] std::size_t first_column_of(std::initializer_list<std::string_view> names) const {
    std::size_t column = keys_.size();
    for (const std::string_view name : names)
      column = column < keys_.size() ? column : column_among(keys_, name);
    return column;
  }

  void find_time_column() {
    for (const std::string_view stem : {"switchingtime", "switchtime", "operatingtime", "time"}) {
      for (std::size_t i = 0; i < keys_.size(); ++i) {
        if (!keys_[i].starts_with(stem)) continue;
        std::string unit = keys_[i].substr(stem.size()) + attribute_name(header_.names[i]).unit;
        if (unit.starts_with("in")) unit.erase(0, 2);
        const detail::time_unit* const known = find_time_unit(unit);
        if (!unit.empty() && known == nullptr && stem == "time") continue;
        if (!unit.empty() && known == nullptr)
          table_.fail(header_.offset, "the unit of ", quote(header_.names[i]),
                      " is not known; give one such as (h) or (min)");
        column_unit_ = known == nullptr ? "" : known->name;
        time_column_ = i;
        return;
      }
    }
  }

  void judge_column(std::size_t i) {
    if (is_one_of(keys_[i], " status state normalstate normallyopen normallyclosed open closed "))
      table_.fail(header_.offset, "the column ", quote(header_.names[i]),
                  " cannot be honoured; give what is normally open the kind \"tie\"");
    if (is_about_failure(meaning_of(header_.names[i], {})))
      table_.fail(header_.offset, "a device never fails, so the column ", quote(header_.names[i]),
                  " cannot be honoured");
    const std::array known{members_.link, members_.from, members_.to, members_.node,
                           kind_column_,  time_column_,  cost_column_};
    if (std::find(known.begin(), known.end(), i) == known.end() && !keys_[i].empty() &&
        !is_one_of(keys_[i], " id name label "))
      doubted_.add(table_, header_.offset, "a column of the devices is not used: ", quote(header_.names[i]),
                   advice_on_missing_columns());
  }

  /// For a column that may be one of them under another name.
  [[nodiscard]] std::string advice_on_missing_columns() const {
    if (kind_column_ >= keys_.size())
      return "; none is called \"kind\", so every device is taken to be a valve, unless {.column} renames "
             "one";
    return time_column_ >= keys_.size() ? "; none is called \"switching time\", unless {.column} renames one"
                                        : "";
  }

  named_device device_in(const table_rows& row) {
    named_device one{{0, members_.node_in(row, members_.node)},
                     row[kind_column_].empty() ? "valve" : usual_kind(row[kind_column_])};
    one.link = link_at(row, one.node);
    const std::optional<timed_amount> time = time_in(row);
    const bool takes_usual = !time && needs_a_time(one.kind);
    has_used_the_usual_time_ = has_used_the_usual_time_ || takes_usual;
    try {
      times_.complete(one, takes_usual ? usual_time_ : time);
    } catch (const input_error& problem) {
      table_.fail(row.offset(), problem.what(),
                  takes_usual && time_column_ >= keys_.size()
                      ? "; if a column has the times, {.column} can rename it \"switching time\""
                      : "");
    }
    if (!row[cost_column_].empty())
      one.cost = numbers_.as_amount({header_.names[cost_column_], row[cost_column_], row.offset()});
    return one;
  }

  edge_id link_at(const table_rows& row, vertex_id node) {
    const std::span<const edge_id> named = members_.links_in(row);
    if (named.empty()) table_.fail(row.offset(), "the device has no link");
    const auto ends_there = [&](edge_id id) {
      return net_.topology.edges()[id].u == node || net_.topology.edges()[id].v == node;
    };
    const auto found = std::find_if(named.begin(), named.end(), ends_there);
    const auto [u, v] = net_.topology.edges()[named[0]];
    if (found == named.end())
      table_.fail(row.offset(), "the node ", quote(row[members_.node]), " is not an end of the link",
                  row[members_.link].empty() ? "" : " " + quote(row[members_.link]), ", which runs from ",
                  quote(net_.node_name(u)), " to ", quote(net_.node_name(v)));
    if (std::count_if(named.begin(), named.end(), ends_there) > 1)
      table_.fail(row.offset(), "the row fits several links at ", quote(row[members_.node]),
                  "; give each link an id of its own, and name it in the column \"link\"");
    for (const std::size_t column : {members_.from, members_.to}) {
      const auto [first, second] = net_.topology.edges()[*found];
      if (!row[column].empty() && members_.node_in(row, column) != first &&
          members_.node_in(row, column) != second)
        table_.fail(row.offset(), "the link ", quote(row[members_.link]), " does not end at ",
                    quote(row[column]));
    }
    return *found;
  }

  std::optional<timed_amount> time_in(const table_rows& row) {
    const std::string_view cell = trim(row[time_column_]);
    if (cell.empty()) return std::nullopt;
    return numbers_.as_time({header_.names[time_column_], cell, row.offset()}, column_unit_);
  }

  const source_text& table_;
  const network& net_;
  doubts& doubted_;
  table_header header_;
  std::vector<std::string> keys_;
  member_columns members_;
  number_reader numbers_;
  switching_times times_;
  column_ledger columns_;
  std::size_t kind_column_ = first_column_of({" kind ", " type devicetype ", " device "});
  std::size_t cost_column_ = column_among(keys_, " cost ");
  std::size_t time_column_ = keys_.size();
  std::string column_unit_;
  std::optional<timed_amount> usual_time_;
  bool has_used_the_usual_time_ = false;
};

/// Each such link gets a valve at its first end, and never fails.
inline void add_valve_links(network& net, const read_options& settings, const std::string& file) {
  for (const std::string& type : settings.valves) {
    if (std::none_of(net.link_types.begin(), net.link_types.end(),
                     [&](const std::string& own) { return is_word(own, lower_case(type)); }))
      reject(file, ": {.valves}: no link has the type ", quote(type));
  }
  for (edge_id id = 0; !settings.valves.empty() && id < net.link_types.size(); ++id) {
    if (!is_valve_type(net.link_types[id], settings)) continue;
    net.internal.valve_links.push_back(id);
    if (!net.internal.link_up.empty()) net.internal.link_up.set(id, rational(1));
    if (!net.link_up.empty()) net.link_up.resize(net.topology.edge_count());
    if (!net.link_up.empty()) net.link_up[id] = 1;
  }
}

/// From the table, and from the links that are valves.
inline void read_devices(const std::optional<source_text>& table, network& net, const read_options& settings,
                         const std::string& file, doubts& doubted) {
  if (!table && settings.valves.empty()) return;
  std::vector<named_device> all;
  std::map<std::pair<edge_id, vertex_id>, std::pair<std::size_t, std::size_t>>
      known;  // the place in `all`, and the offset
  if (table) {
    device_reader reader(*table, net, settings, doubted);
    reader.read([&](named_device one, std::size_t offset) {
      const auto [place, is_new] = known.try_emplace({one.link, one.node}, all.size(), offset);
      if (one.switching_time != 0 && net.internal.first_switching_time.empty())
        net.internal.first_switching_time = table->place(offset);
      if (is_new) return all.push_back(std::move(one));
      const named_device& other = all[place->second.first];
      if (other.kind != one.kind || other.switching_time != one.switching_time)
        table->fail(offset, "this ", one.kind, " disagrees", other.kind == one.kind ? " in its time" : "",
                    " with the ", other.kind, " in the same place, at ", table->place(place->second.second));
    });
    net.internal.account.tables.push_back(reader.account());
    net.time_unit = reader.time_unit();
    net.internal.has_used_the_usual_time = reader.has_used_the_usual_time();
  }
  add_valve_links(net, settings, file);
  for (const edge_id id : net.internal.valve_links) {
    const vertex_id first_end = net.topology.edges()[id].u;
    if (!known.contains({id, first_end})) all.push_back({{id, first_end}, "valve"});
  }
  net.devices = std::move(all);
}

}  // namespace netrel::detail
