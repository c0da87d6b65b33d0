#pragma once

#include <algorithm>
#include <numeric>
#include <string>
#include <vector>

#include <netrel/model/detail/time_units.hpp>
#include <netrel/study/detail/intervals.hpp>

namespace netrel::study::detail {

using namespace netrel::detail;

/// For people, a `double` shows with six digits.
inline value brief(const value& x) {
  return x.type() == value::kind::number && x.text().size() >= 9 ? x.shown_as(number_text(x.number(), 6)) : x;
}

/// In an excerpt, a list in one cell shows only its first few items.
inline value abridged(const value& x) {
  constexpr std::size_t most = 4;
  if (x.type() != value::kind::list || x.items().size() <= most + 1) return brief(x);
  std::string text;
  for (std::size_t i = 0; i < most; ++i) text += (i > 0 ? ", " : "") + x.items()[i].shown();
  return x.shown_as(concat(text, " and ", x.items().size() - most, " more"));
}

/// A list without a look of its own, which takes a cell for each item.
inline bool is_long_list(const value& x) { return x.type() == value::kind::list && x.shown().empty(); }

/// The number of a list's first item. A signature counts failures.
inline std::size_t first_index_of(const std::string& list) { return list == "signature" ? 1 : 0; }

/// A long list gets a numbered column for each item.
inline record flat_row(const table& t, std::size_t row) {
  record cells;
  for (std::size_t k = 0; k < t.columns.size(); ++k) {
    const value& cell = t.rows[row][k];
    const bool spreads = is_long_list(cell) && !cell.items().empty();
    if (!spreads) cells.set(t.columns[k], cell);
    for (std::size_t i = 0; spreads && i < cell.items().size(); ++i)
      cells.set(concat(t.columns[k], '_', i + 1), cell.items()[i]);
  }
  return cells;
}

/// An unavailability is also given as nines and as minutes a year.
inline void add_nines_and_minutes(record& row, const value& cell, double down,
                                  const std::optional<interval>& within) {
  const auto nines = [](double x) { return value(std::floor(-10 * std::log10(x) + 1e-9) / 10 + 0.0); };
  if (within && within->upper > 0) {
    row.set("nines", within->is_wide() ? "at least " + nines(within->upper).text() : nines(within->upper))
        .set("minutes_a_year",
             text_within(down * minutes_a_year,
                         {within->lower * minutes_a_year, within->upper * minutes_a_year}, 6));
  } else {
    const bool has_underflowed = cell.shown().starts_with("below");
    row.set("nines", down > 0 ? nines(down) : value(has_underflowed ? "over 300" : "all"))
        .set("minutes_a_year", brief(down * minutes_a_year));
  }
}

inline record row_for_people(const table& t, std::size_t i) {
  const record all = flat_row(t, i);
  record row;
  for (std::size_t k = 0; k < all.keys.size(); ++k) {
    const value& cell = all.values[k];
    if (std::find(t.hidden_columns.begin(), t.hidden_columns.end(), all.keys[k]) != t.hidden_columns.end())
      continue;
    const std::optional<interval> within = t.is_excerpt ? interval_of(all, all.keys[k]) : std::nullopt;
    row.set(all.keys[k], within         ? text_within(cell.number(), *within, 6)
                         : t.is_excerpt ? abridged(cell)
                                        : cell);
    if (t.is_excerpt && all.keys[k] == "unavailability")
      add_nines_and_minutes(row, cell, within ? cell.number() : t.badness[i], within);
  }
  return row;
}

/// Some rows of a table, in the order in which people see them.
struct excerpt {
  std::string heading;
  std::vector<std::size_t> rows;
};

/// The worst `top` rows, or with 0 all. Those that cannot be ranked follow in a table of their own, as far as
/// there is room. `hint` follows the name of a table that is cut short.
inline std::vector<excerpt> excerpts_of(const table& t, std::size_t top, const std::string& hint) {
  std::vector<std::size_t> order(t.rows.size());
  std::iota(order.begin(), order.end(), 0);
  if (!t.badness.empty())
    std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
      return std::pair(t.badness[b], a) < std::pair(t.badness[a], b);
    });
  const auto unranked =
      static_cast<std::size_t>(std::count(t.badness.begin(), t.badness.end(), table::unranked));
  const std::size_t ranked = order.size() - unranked;
  const std::size_t room = top != 0 ? top : SIZE_MAX;
  std::vector<excerpt> shown;
  const auto add = [&](std::string heading, std::size_t first, std::size_t count) {
    const auto start = order.begin() + static_cast<std::ptrdiff_t>(first);
    if (count > 0) shown.push_back({std::move(heading), {start, start + static_cast<std::ptrdiff_t>(count)}});
  };
  add(room < ranked
          ? concat(t.name, t.badness.empty() ? ", the first " : ", the worst ", top, " of ", ranked, hint)
          : t.name,
      0, std::min(room, ranked));
  const std::size_t more = std::min(unranked, std::max<std::size_t>(1, room - std::min(room, ranked)));
  add(concat(t.name, " that are not ranked, since only a limit is known",
             more < unranked ? concat(", ", more, " of ", unranked, hint) : ""),
      ranked, more);
  return shown;
}

/// Without the zeros at either end.
inline table numbered(const std::string& name, const std::vector<value>& items) {
  const auto is_zero = [](const value& item) { return item.text() == "0" || item.text() == "0.0"; };
  const auto end =
      static_cast<std::size_t>(items.rend() - std::find_if_not(items.rbegin(), items.rend(), is_zero));
  table t{"", {"i", name}};
  for (std::size_t i = 0; i < std::max<std::size_t>(end, 1); ++i) {
    if (!t.rows.empty() || !is_zero(items[i]) || end == 0)
      t.rows.push_back({i + first_index_of(name), items[i]});
  }
  return t;
}

/// For a result without tables: its long lists side by side, or else its figures as one row.
inline table as_one_table(const record& figures) {
  table lists{"lists", {"i"}};
  record plain;
  for (std::size_t k = 0; k < figures.keys.size(); ++k) {
    const std::vector<value>& items = figures.values[k].items();
    if (!is_long_list(figures.values[k])) plain.set(figures.keys[k], figures.values[k]);
    if (!is_long_list(figures.values[k]) || items.empty()) continue;
    lists.columns.push_back(figures.keys[k]);
    while (lists.rows.size() < items.size())
      lists.rows.push_back({lists.rows.size() + first_index_of(figures.keys[k])});
    for (std::size_t i = 0; i < lists.rows.size(); ++i) {
      lists.rows[i].resize(lists.columns.size());
      if (i < items.size()) lists.rows[i].back() = items[i];
    }
  }
  return lists.rows.empty() ? table{"", plain.keys, {plain.values}} : lists;
}

}  // namespace netrel::study::detail
