#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <netrel/io/detail/columns/loose_names.hpp>
#include <netrel/io/detail/columns/renaming.hpp>

// Which of the columns that are not used could hold something. No list of names is complete, so the values
// decide, and names only rule out what is well known to be something else. A guess never changes a result: it
// gives a notice.

namespace netrel::detail {

enum class sought {
  demand,
  customers,
  chance,
  length,
  cost,
  capacity,
  source,
  switched_off,
  direction,
  circuits,
  risks,
  named_demand,
  named_customers,
  unit
};

inline bool is_known_as_something_else(const name_words& words) {
  return words.has(
      " id ids uid fid objectid osmid key index idx code zip postcode geocode internal hyperedge zone area "
      "region group "
      "cluster class community color colour elevation elev altitude height depth head level pressure "
      "diameter roughness "
      "voltage volt kv vn basekv vm va vmax vmin pu angle ratio tap mvar kvar q qd gs bs shunt r x y z b g w "
      "h "
      "lat lon lng latitude longitude easting northing coord year date version phase phases degree bipartite "
      "reversed bridge tunnel underground overhead dc transformer speed bandwidth ka amps pattern ");
}

/// Such as "1/a", "h" or "%".
inline bool has_a_unit_of_failure(std::string_view name) {
  const std::string unit = attribute_name(name).unit;
  return unit == "%" || find_time_unit(unit) != nullptr || (unit.starts_with("1/") && rate_in(unit, 0, ""));
}

/// In several languages, and within a word, as in LIFECYCLESTATUS.
inline bool is_named_like_a_status(std::string_view name) {
  const std::string key = attribute_name(name).key;
  for (const std::string_view stem :
       {"status", "statut", "zustand", "inbetrieb", "lifecycle", "estado", "activo", "aktiv", "actif"}) {
    if (key.find(stem) != std::string::npos) return true;
  }
  return is_one_of(key, " etat \xC3\xA9tat \xC3\x89tat stato ") || (key.ends_with("state") && key != "state");
}

inline bool could_be(const column_account& column, sought what, std::size_t rows) {
  using namespace cell_kind;
  const name_words words(column.name);
  const bool is_open = !is_known_as_something_else(words);
  const auto has = [&](unsigned kinds) { return (column.kinds & kinds) != 0; };
  const auto has_only = [&](unsigned kinds) {
    return has(kinds) && !has(~(kinds | yes | no | not_near_hundred));
  };
  const bool tells_apart = column.varies || column.count < rows || rows == 1;
  const bool is_an_amount = is_open && has_only(any_amount | negative) && has(fraction | whole | amount);
  const bool is_a_flag = has(yes | no) && !has(~(yes | no | zero_or_one | not_near_hundred)) &&
                         (column.varies || (column.count < rows && (has(no) || !has(zero_or_one))));
  switch (what) {
    case sought::demand:
      return (is_an_amount && tells_apart) ||
             (is_open && words.has(" demand demands load loads consumption traffic "));
    case sought::customers:
      return (is_an_amount && has_only(any_count) && tells_apart) ||
             (is_open && words.has(" customer customers consumers subscribers households population "));
    case sought::chance:
      return (is_open && has_only(any_chance) && has(fraction) &&
              !words.has(concat(" load demand length weight size centrality", units_of_demand))) ||
             (is_an_amount &&
              ((has(amount) && !has(not_near_hundred)) || has_a_unit_of_failure(column.name))) ||
             (has_only(any_amount) && words.has(" availability avail reliability fail failure failures fault "
                                                "faults outage outrate uptime downtime "
                                                "repair mtbf mttf mttr prob probability "));
    case sought::length:
      return is_an_amount && !has(negative);
    case sought::cost:
      return is_an_amount && !has(negative) && tells_apart;
    case sought::capacity:
      return (is_an_amount && !has(negative)) ||
             (has_only(any_amount) && words.has(" capacity cap rating limit max pmax nom bandwidth speed "));
    case sought::source:
      return (is_open && is_a_flag) ||
             words.has(" sources supply slack feed feeder generator gen plant reservoir root ");
    case sought::switched_off:
      return (has(idle | open_or_closed) && (has(idle) || column.varies || column.count < rows)) ||
             (is_open && is_a_flag && !words.has(" weight value count capacity cost ")) ||
             (column.varies && has(text) && is_named_like_a_status(column.name)) ||
             (words.has(concat(idle_words, "construction decommission retirement removal ")) &&
              !words.has(" out ") && has(~(no | zero_or_one | not_near_hundred)));
    case sought::direction:
      return words.has(" direction bidirectional unidirectional twoway oneway ") &&
             (column.varies || has(no | text)) && !words.has(" reversed ");
    case sought::risks:
      return words.has(" srlg srlgs srg duct ducts conduit trench ") ||
             (words.has(" risk risks ") && has(text));
    case sought::named_demand:
      return words.has(" load demand consumption ") && is_an_amount;
    case sought::named_customers:
      return words.has(" customers consumers ") && is_an_amount;
    case sought::unit:
      return words.has(" unit units ") && has(text) && column.varies;
    case sought::circuits:
      return has_only(any_amount) && has(whole | amount) && !words.has(" id ") &&
             words.has(
                 " circuits ncircuits cables parallel parallels multiplicity quantity qty count systems "
                 "lines links pipes ");
  }
  return false;
}

/// The names of the columns that could be that, in the tables that hold links, nodes or what else.
inline std::vector<std::string> spare_columns(std::span<const table_account> tables, std::string_view holds,
                                              sought what) {
  std::vector<std::string> names;
  for (const table_account& table : tables) {
    for (const column_account& column : table.columns) {
      if (table.holds == holds && column.is_spare() && could_be(column, what, table.rows))
        names.push_back(column.name);
    }
  }
  return names;
}

/// The start of a sentence about some.
inline std::string not_used(const std::vector<std::string>& names) {
  return concat(names.size() == 1 ? "the column " : "the columns ", listed_names(names),
                names.size() == 1 ? " is" : " are", " not used");
}

/// What to add to a message that something is lacking. It is empty if there are no names.
inline std::string offer_of(const std::vector<std::string>& names, std::string_view read_as) {
  if (names.empty()) return "";
  const bool is_open = read_as.find(" or ") != std::string_view::npos;
  return inert(concat("; ", not_used(names), ", and {.column} ",
                      quote(concat(names[0], '=', is_open ? "NEW" : read_as)),
                      names.size() == 1 ? " would read it" : " would read the first", is_open ? " as " : "",
                      is_open ? read_as : "", ", while ", quote(names[0] + '='), " sets it aside"));
}

/// Values alone do not tell which.
inline constexpr std::string_view any_failure_figure = "up, down, mtbf, mttr or \"failure rate (per year)\"";

}  // namespace netrel::detail
