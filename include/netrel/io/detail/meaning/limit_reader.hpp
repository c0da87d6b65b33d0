#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <netrel/io/detail/columns/loose_names.hpp>
#include <netrel/io/detail/meaning/number_reader.hpp>
#include <netrel/model/detail/flow_units.hpp>
#include <netrel/model/network.hpp>

namespace netrel::detail {

/// One spelling for all those of a unit of measure, such as "Gbit/s" and "gbps".
inline std::string plain_unit(std::string_view written) {
  if (const flow_unit* const known = find_flow_unit(written)) return std::string(known->name);
  if (const std::optional<rational> kilometres = kilometres_in(lower_case(written)))
    return to_text(*kilometres) + " km";
  return lower_case(written);
}

/// The one unit of measure that some amounts share. An amount that names none is taken to be in it.
class shared_unit {
 public:
  /// `holder` is such as "the demands are".
  void require(const std::string& unit, const std::string& holder, const source_text& source,
               std::size_t offset) {
    if (unit.empty() || unit == written_) return;
    if (!written_.empty() && plain_unit(unit) != plain_unit(written_))
      reject(offset == no_offset ? place_ : source.place(offset), ": the units of measure disagree: ", holder,
             " in ", inert(unit), ", but ", holder_, " in ", inert(written_),
             "; convert one, or correct its name with {.column}");
    if (!written_.empty()) return;
    written_ = unit;
    holder_ = holder;
    place_ = offset == no_offset ? source.name : source.place(offset);
  }

  static constexpr std::size_t no_offset = SIZE_MAX;  ///< a message then has the place of the other amount

  [[nodiscard]] const std::string& written() const { return written_; }

 private:
  std::string written_, holder_, place_;
};

/// Reads the lengths and the capacities, where `read_options` asks for them. Any fault in them is an error.
class limit_reader {
 public:
  using attributes = std::span<const attribute>;

  limit_reader(const source_text& source, const read_options& settings, network& result)
      : source_(source), settings_(settings), result_(result) {}

  void describe_link(edge_id id, attributes given, number_reader& numbers, std::size_t offset) {
    if (settings_.lengths) {
      const attribute* const length = only_one(given, meaning::length, source_);
      if (length == nullptr)
        source_.fail(offset,
                     "the link has no length, which a limit on lengths needs; {.length_attribute} names the "
                     "attribute that holds it");
      store(result_.link_lengths, id, amount_in(*length, given, numbers, source_));
    }
    if (std::optional<rational> capacity = capacity_in(given, numbers, source_))
      store(result_.link_capacities, id, std::move(capacity));
  }

  void describe_node(vertex_id v, attributes given, number_reader& numbers, const source_text& file) {
    store(result_.source_capacities, v, capacity_in(given, numbers, file));
  }

  /// Of one row; none for no limit.
  std::optional<rational> capacity_in(attributes given, number_reader& numbers, const source_text& file) {
    const attribute* const capacity = only_one(given, meaning::capacity, file);
    if (capacity == nullptr || is_one_of(lower_case(trim(capacity->value)), " inf infinity unlimited "))
      return std::nullopt;
    return amount_in(*capacity, given, numbers, file);
  }

  /// Once all nodes and links are described. Where nothing names the sources, their capacities do.
  void finish() {
    if (settings_.lengths)
      length_unit_.require(settings_.length_unit, "{.length_unit} puts the lengths", source_,
                           shared_unit::no_offset);
    result_.length_unit = length_unit_.written();
    capacity_unit_.require(result_.demand_unit, "the demands are", source_, shared_unit::no_offset);
    if (!result_.source_nodes.empty() || result_.sources_are_declared) return;
    for (vertex_id v = 0; v < result_.source_capacities.size(); ++v) {
      if (result_.source_capacities[v].value_or(0) > 0) result_.source_nodes.push_back(v);
    }
    if (!result_.source_nodes.empty())
      result_.internal.account.assumptions.emplace_back("sources", "the nodes with a capacity");
  }

 private:
  static void store(std::vector<std::optional<rational>>& items, std::size_t index,
                    std::optional<rational> item) {
    items.resize(std::max(items.size(), index + 1));
    items[index] = std::move(item);
  }

  /// Null if there is none with a value.
  static const attribute* only_one(attributes given, meaning wanted, const source_text& file) {
    const attribute* first = nullptr;
    for (const attribute& a : given) {
      if (a.meant != wanted || trim(a.value).empty()) continue;
      if (first != nullptr && trim(first->value) != trim(a.value))
        file.fail(a.offset, inert(first->name), " ", quote(first->value), " and ", inert(a.name), " ",
                  quote(a.value), " disagree; set one aside with {.column} NAME=");
      if (first == nullptr) first = &a;
    }
    return first;
  }

  /// In brackets, or at the end as in "length_km" and "capacityMW".
  static std::string unit_in_name(std::string_view name) {
    if (std::string unit = unit_as_written(name); !unit.empty()) return unit;
    const std::vector<std::string> words = words_of(name);
    if (!words.empty() && is_a_unit(words.back())) return words.back();
    const std::string key = attribute_name(name).key;
    return key == "lengthkm"        ? "km"
           : names_a_capacity(name) ? key.substr(std::string_view("capacity").size())
                                    : "";
  }

  /// The unit may be in the column's name, in the cell as in "100 MW", and in a column of its own.
  rational amount_in(const attribute& a, attributes row, number_reader& numbers, const source_text& file) {
    const bool is_length = a.meant == meaning::length;
    shared_unit& unit = is_length ? length_unit_ : capacity_unit_;
    const std::string_view cell = trim(a.value);
    const std::string_view number = split_unit(cell).first;
    const std::string own(trim(cell.substr(number.size())));
    const bool has_unit = !number.empty() && is_a_unit(own);
    rational amount = numbers.as_amount({a.name, has_unit ? number : cell, a.offset});
    unit.require(unit_in_name(a.name), quote(a.name) + " is", file, a.offset);
    if (has_unit) unit.require(own, quote(cell) + " is", file, a.offset);
    for (const attribute& other : row) {
      const std::string key = attribute_name(other.name).key;
      const std::string word(trim(other.value));
      if (key == (is_length ? "lengthunit" : "capacityunit") ||
          (is_one_of(key, " unit units ") &&
           (is_length ? kilometres_in(lower_case(word)).has_value() : find_flow_unit(word) != nullptr)))
        unit.require(word, "this row is", file, a.offset);
    }
    return amount;
  }

  /// A "k" or a "%" would change the number itself.
  static bool is_a_unit(const std::string& word) {
    return find_flow_unit(word) != nullptr || kilometres_in(lower_case(word)) || word == "ms";
  }

  const source_text& source_;
  const read_options& settings_;
  network& result_;
  shared_unit length_unit_;
  shared_unit capacity_unit_;
};

}  // namespace netrel::detail
