#pragma once

#include <algorithm>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <netrel/io/detail/meaning/attributes.hpp>
#include <netrel/model/detail/reading_account.hpp>

namespace netrel::detail {

using renamings = std::span<const column_renaming>;

/// The name that the user gives a column, which is empty if it is set aside; none if it keeps its own.
inline std::optional<std::string> renamed(std::string_view name, renamings all) {
  for (const column_renaming& one : all) {
    if (!is_called(name, one.name)) continue;
    const std::size_t unit = name.find_first_of("([%");
    if (one.read_as.empty() || !unit_as_written(one.read_as).empty() ||
        one.read_as.find('%') != std::string::npos)
      return one.read_as;
    if (unit != std::string_view::npos) return concat(one.read_as, ' ', name.substr(unit));
    const std::string last_word = unit_as_written(name);  // as in "rating_kw"
    const bool is_a_flow = is_one_of(attribute_name(one.read_as).key, " demand capacity ");
    return last_word.empty() || !is_a_flow ? one.read_as : concat(one.read_as, " (", last_word, ')');
  }
  return std::nullopt;
}

/// A header as it is read. A column that is set aside, or whose name another is given, gets one with an empty
/// key.
inline std::vector<std::string> renamed_header(std::vector<std::string> names, renamings all) {
  if (all.empty()) return names;
  std::vector<std::optional<std::string>> given;
  std::set<std::string, std::less<>> taken;
  for (const std::string& name : names) {
    given.push_back(renamed(name, all));
    if (const std::optional<std::string>& own = given.back()) taken.insert(attribute_name(*own).key);
  }
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::optional<std::string>& own = given[i];
    const bool gives_way =
        own ? own->empty() : !names[i].empty() && taken.contains(attribute_name(names[i]).key);
    names[i] = gives_way ? '(' + names[i] + ')' : own.value_or(names[i]);
  }
  return names;
}

/// Whether an attribute of this name bears on the network, so that a reader must hand it on whole.
inline bool has_a_use(std::string_view name, const read_options& settings) {
  return renamed(name, settings.column) || meaning_of(name, settings) != meaning::none;
}

/// The first few, in quotes.
inline std::string listed_names(const std::vector<std::string>& names, std::size_t most = 5) {
  std::string list;
  for (std::size_t i = 0; i < std::min(names.size(), most); ++i)
    list += (i == 0 ? "" : (i + 1 == names.size() ? " and " : ", ")) + quote(names[i]);
  return names.size() > most ? concat(list, " and ", names.size() - most, " more") : list;
}

/// Refuses a required renaming that fits no column of the tables. Returns a notice for each that has led to
/// no use.
inline std::vector<std::string> judge_renamings(renamings all, std::span<const table_account> tables,
                                                const std::string& file) {
  std::vector<std::string> notices;
  for (const column_renaming& one : all) {
    std::vector<std::string> others;
    bool is_found = false;
    bool is_used = one.read_as.empty();
    for (const table_account& table : tables) {
      for (const column_account& column : table.columns) {
        const bool fits = is_called(column.name, one.name);
        is_found = is_found || fits;
        is_used = is_used || (fits && !column.taken_for.empty());
        others.push_back(column.name);
      }
    }
    if (!is_found && one.is_required)
      reject(file, ": {.column}: there is no column or attribute ", quote(one.name),
             others.empty() ? "" : "; there are ", listed_names(others, 20));
    if (is_found && !is_used)
      notices.push_back(
          inert(concat(file, ": {.column} reads ", quote(one.name), " as ", quote(one.read_as),
                       ", which has no use here; {inspect} shows what each column is taken for")));
  }
  return notices;
}

}  // namespace netrel::detail
