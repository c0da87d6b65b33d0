#pragma once

#include <limits>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <netrel/io/detail/columns/column_ledger.hpp>
#include <netrel/io/detail/columns/guesses.hpp>
#include <netrel/io/detail/meaning/limit_reader.hpp>
#include <netrel/io/detail/meaning/link_chances.hpp>
#include <netrel/io/detail/meaning/service_marks.hpp>

namespace netrel::detail {

/// The one place where the attributes of any format's nodes and links get their meaning.
class attribute_reader {
 public:
  using attributes = std::span<const attribute>;

  attribute_reader(const source_text& source, const read_options& settings, const times_by_kind* by_kind,
                   bool point_may_group, network& result, doubts& doubted)
      : source_(source),
        settings_(settings),
        result_(result),
        doubted_(doubted),
        chances_(source, point_may_group, time_unit_, named_unit_, doubted_),
        links_(chances_, settings, by_kind, result, doubted),
        marks_(source, settings, doubted),
        limits_(source, settings, result) {
    if (by_kind != nullptr) link_columns_.look_up_by(by_kind->attribute);
    if (!settings_.time_unit.empty())
      time_unit_ = named_unit_ = parse_time("1 " + settings_.time_unit, "{.time_unit}").unit;
  }

  void describe_node(vertex_id v, attributes given) {
    describe_node(v, node_columns_.admit(given), chances_, false);
  }

  column_ledger& link_columns() { return link_columns_; }
  limit_reader& limits() { return limits_; }

  /// The rows of a table of nodes go through a reader of that file, and its faults are errors.
  chance_reader reader_for(const source_text& table, bool point_may_group) {
    return {table, point_may_group, time_unit_, named_unit_, doubted_};
  }

  /// A ledger has admitted the attributes, as for all that follows.
  void describe_node(vertex_id v, attributes given, chance_reader& reader, bool is_strict) {
    const by_meaning found = reader.sort_out(given);
    if (const attribute* label = found.either(meaning::label, meaning::name))
      store_text(result_.labels, v, *label);
    if (const attribute* type = found[meaning::type]) store_text(result_.node_types, v, *type);
    place_node(v, found);
    read_load(found[meaning::demand], result_.demands, v, reader, is_strict, demands_are_readable_);
    read_load(found[meaning::customers], result_.customers, v, reader, is_strict, customers_are_readable_);
    if (found[meaning::demand] != nullptr && result_.demand_unit.empty())
      result_.demand_unit = unit_as_written(found[meaning::demand]->name);
    if (const attribute* mark = found[meaning::source]) {
      const std::optional<bool> is_source = yes_or_no(mark->value);
      if (is_strict && !is_source)
        reader.source().fail(mark->offset, "source ", quote(mark->value), " is neither yes nor no");
      if (is_source == true) result_.source_nodes.push_back(v);
    }
    if (const attribute* mark = service_mark(found); mark != nullptr && says_in_service(*mark) == false)
      doubted_.add(reader.source(), mark->offset,
                   "a node is kept that may be out of service: ", quote(mark->name), " is ",
                   quote(mark->value), "; only links are left out, so give it a probability of 0");
    note_risks(given, found, true, v);
    if (found[meaning::capacity] != nullptr)
      limits_.describe_node(v, given, reader.numbers(), reader.source());
    if (settings_.lifetimes &&
        read_lifetime(found, reader, result_.node_lifetimes, result_.node_failure_rate, v))
      return;
    stated_failure failure = reader.read(found);
    found_a_probability_ = found_a_probability_ || failure.up;
    // An attribute that the user names for the links must not make the nodes perfect.
    if (!failure.up && !named_attribute().empty())
      failure = reader.read(reader.sort_out(given, false, &attribute::usually));
    if (!failure.up) return;
    store(result_.node_up, v, std::move(failure.up));
    if (failure.rate || v < result_.node_failure_rate.size())
      store(result_.node_failure_rate, v, std::move(failure.rate));
  }

  by_meaning sort_out_link(attributes given) {
    return settings_.ignore_link_probabilities
               ? first_of_each(given)
               : chances_.sort_out(given, settings_.down_per_length.has_value());
  }

  /// How many links a row stands for.
  std::size_t count_of_links(const by_meaning& found, std::size_t offset) {
    const std::size_t count = marks_.count_of(found, offset);
    if (const attribute* id = found.either(meaning::id, meaning::name); id != nullptr && count == 0)
      result_.internal.account.left_out.emplace(trim(id->value));
    return count;
  }

  bool is_marked_one_way(const by_meaning& found, std::size_t offset) {
    const attribute* const mark = found[meaning::directed];
    if (mark != nullptr && !yes_or_no(mark->value) && !settings_.ignore_directions)
      doubted_.add(source_, offset,
                   "a link is not taken as one-way whose mark says neither yes nor no: ", quote(mark->value));
    return (mark != nullptr && yes_or_no(mark->value) == true) ||
           (found[meaning::type] != nullptr && is_word(found[meaning::type]->value, "directed"));
  }

  void describe_link(edge_id id, attributes given, const by_meaning& found, std::size_t offset) {
    if (const attribute* name = found.either(meaning::id, meaning::name))
      store_text(result_.link_ids, id, *name);
    if (const attribute* type = found[meaning::type];
        type != nullptr && !is_word(type->value, "directed") && !is_word(type->value, "undirected"))
      store_text(result_.link_types, id, *type);
    if (const attribute* length = found[meaning::length]) note_length(id, *length);
    note_risks(given, found, false, id);
    if (settings_.lengths || found[meaning::capacity] != nullptr)
      limits_.describe_link(id, given, chances_.numbers(), offset);
    if (settings_.lifetimes)
      read_lifetime(found, chances_, result_.link_lifetimes, result_.link_failure_rate, id);
    if (settings_.ignore_link_probabilities) return;
    if (found[meaning::type] == nullptr || !is_valve_type(trim(found[meaning::type]->value), settings_))
      links_.read(id, given, found, offset);
    if (const attribute* cost = found[meaning::cost])
      store(result_.link_cost, id, std::optional(chances_.numbers().as_amount(*cost)));
  }

  /// A link or a node whose attribute names a risk.
  struct risk_mention {
    std::string risks;
    bool is_node;
    std::uint32_t id;
    std::size_t offset;
  };
  [[nodiscard]] std::vector<risk_mention>& risk_mentions() { return risk_mentions_; }
  [[nodiscard]] double stored_bytes() const {
    return stored_bytes_ +
           static_cast<double>(result_.link_failure_rate.capacity() + result_.link_lengths.capacity() +
                               result_.link_capacities.capacity()) *
               sizeof(std::optional<rational>);
  }

  /// Empty until a rate or the user names one.
  [[nodiscard]] std::string time_unit() const { return time_unit_.value_or(""); }

  /// Once all nodes and links are described.
  void finish() {
    if (!settings_.type_attribute.empty() && result_.link_types.empty() && result_.node_types.empty())
      reject(source_.name, ": no link or node has the attribute ", quote(settings_.type_attribute));
    if (!named_attribute().empty() && !settings_.ignore_link_probabilities && !found_a_probability_ &&
        !links_.has_found_any())
      reject(source_.name, ": no link or node has the attribute ", quote(named_attribute()));
    marks_.finish();
    links_.finish(is_on_the_globe_);
    if (!demands_are_readable_) result_.demands.clear();
    limits_.finish();
    if (!customers_are_readable_) result_.customers.clear();
    result_.internal.is_on_the_globe =
        result_.internal.is_on_the_globe || (!is_on_the_globe_.empty() && !has_plane_coordinates_);
  }

  /// Adds a table of nodes to the network's account, with notices of any doubtful choice among its columns.
  void account_for_nodes(const column_ledger& columns, const source_text& file) {
    if (columns.is_empty()) return;
    result_.internal.account.tables.push_back(columns.account(file.name));
    for (const meaning load : {meaning::demand, meaning::customers}) {
      const std::vector<std::string> names = columns.doubtful_names_of(load);
      if (names.empty()) continue;
      doubted_.add(file, doubts::whole_file,
                   load == meaning::demand ? "the demands are taken from " : "the customers are taken from ",
                   quote(names[0]), names.size() == 1 ? "" : ", not from ",
                   listed_names({names.begin() + 1, names.end()}),
                   "; {.column} chooses another column, or sets this one aside");
    }
  }

  /// Likewise for the file's own links and nodes. A format with fixed fields has no columns to spare.
  void account_for_file(bool has_fixed_fields) {
    std::vector<table_account>& tables = result_.internal.account.tables;
    const auto later = std::ssize(tables);
    if (!link_columns_.is_empty()) tables.push_back(link_columns_.account(source_.name));
    account_for_nodes(node_columns_, source_);
    for (auto own = tables.begin() + later; has_fixed_fields && own != tables.end(); ++own)
      std::erase_if(own->columns, [this](const column_account& column) {
        return (column.taken_for.empty() || column.count == 0) && !renamed(column.name, settings_.column);
      });
    std::rotate(tables.begin(), tables.begin() + later, tables.end());
    doubt_spare_columns_of_links();
  }

 private:
  template <class List, class Item>
  void store(List& items, std::size_t index, Item item) {
    if (items.size() <= index) {
      stored_bytes_ += static_cast<double>(2 * sizeof(Item) * (index + 1 - items.size()));
      items.resize(index + 1);
    }
    items[index] = std::move(item);
  }

  void store_text(std::vector<std::string>& texts, std::size_t index, const attribute& a) {
    store(texts, index, std::string(trim(a.value)));
  }

  [[nodiscard]] const std::string& named_attribute() const {
    return settings_.up_attribute.empty() ? settings_.down_attribute : settings_.up_attribute;
  }

  static by_meaning first_of_each(attributes given) {
    by_meaning found;
    for (std::size_t i = given.size(); i-- > 0;) {
      if (!trim(given[i].value).empty()) found.first[static_cast<std::size_t>(given[i].meant)] = &given[i];
    }
    return found;
  }

  /// Lengths in different units have no total, and nor has one such as "1,250", which may be read two ways.
  void note_length(edge_id id, const attribute& length) {
    network_internals& own = result_.internal;
    const std::string_view cell = trim(length.value);
    if (last_length_.empty()) {
      last_length_ = length.name;
      own.length_unit = attribute_name(length.name).key.ends_with("km") ? "km" : unit_as_written(length.name);
    }
    const bool is_plain = length.name == last_length_ && (cell.size() < 5 || cell[cell.size() - 4] != ',');
    store(own.rough_lengths, id,
          (is_plain ? whole_decimal(cell) : std::nullopt).value_or(std::numeric_limits<double>::quiet_NaN()));
  }

  void doubt_spare_columns_of_links() {
    const std::vector<table_account>& tables = result_.internal.account.tables;
    std::vector<std::string> told;
    const auto doubt = [&](sought what, const char* kind, std::string_view read_as) {
      std::vector<std::string> names = spare_columns(tables, "links", what);
      std::erase_if(names,
                    [&](const std::string& name) { return std::count(told.begin(), told.end(), name) > 0; });
      if (!names.empty()) doubted_.add(source_, doubts::whole_file, kind, offer_of(names, read_as));
      told.insert(told.end(), names.begin(), names.end());
    };
    if (!settings_.ignore_directions && !settings_.directed && !link_columns_.has(meaning::directed))
      doubt(sought::direction, "no column makes a link one-way", "oneway");
    if (!link_columns_.has(meaning::circuits))
      doubt(sought::circuits, "each row counts as one link", "parallel");
    doubt(sought::switched_off, "links may be switched off that are read as in service",
          R"("in service", "out of service" or status)");
    if (const std::vector<std::string> names = link_columns_.names_behind_supplied();
        !names.empty() && (chances_.has_used_a_length() || settings_.down_per_length))
      doubted_.add(source_, doubts::whole_file, "the lengths are those of the geometry, and ",
                   not_used(names), "; {.length_attribute} reads it");
    if (links_.has_measured_any()) doubt(sought::length, "the file may have lengths", "length (km)");
  }

  void read_load(const attribute* a, std::vector<std::optional<rational>>& loads, vertex_id v,
                 chance_reader& reader, bool is_strict, bool& is_readable) {
    if (a == nullptr) return;
    if (a->is_loosely_named && a->value.starts_with('-')) {
      doubted_.add(reader.source(), a->offset,
                   "a negative load is an injection; it counts as no demand, and as no source");
      return store(loads, v, std::optional(rational()));
    }
    is_strict = is_strict && !a->is_loosely_named;
    is_readable = is_readable || is_strict;
    store(loads, v,
          is_strict ? std::optional(reader.numbers().as_number(*a)) : reader.side_number(*a, is_readable));
  }

  /// A coordinate that cannot be read costs a place in the picture, and is not worth refusing the file.
  void place_node(vertex_id v, const by_meaning& found) {
    if (found[meaning::x] == nullptr || found[meaning::y] == nullptr) return;
    const std::optional<double> x = try_parse_double(found[meaning::x]->value);
    const std::optional<double> y = try_parse_double(found[meaning::y]->value);
    if (!x || !y) return;
    store(result_.positions, v, std::optional(position{*x, *y}));
    store(is_on_the_globe_, v,
          attribute_name(found[meaning::x]->name).key != "x" && std::abs(*x) <= 360 && std::abs(*y) <= 90);
    has_plane_coordinates_ = has_plane_coordinates_ || !is_on_the_globe_[v];
  }

  /// GML gives a list as the same key several times.
  void note_risks(attributes given, const by_meaning& found, bool is_node, std::uint32_t id) {
    for (std::size_t i = 0; found[meaning::risk] != nullptr && i < given.size(); ++i) {
      if (given[i].name == found[meaning::risk]->name)
        risk_mentions_.push_back(
            {std::string(given[i].value), is_node, id, is_node ? doubts::whole_file : given[i].offset});
    }
  }

  /// Returns whether there is any.
  bool read_lifetime(const by_meaning& found, chance_reader& reader, std::vector<std::string>& laws,
                     std::vector<std::optional<rational>>& rates, std::uint32_t id) {
    if (found[meaning::lifetime] != nullptr) store_text(laws, id, *found[meaning::lifetime]);
    std::optional<rational> rate = reader.lone_rate(found);
    if (!rate) return found[meaning::lifetime] != nullptr;
    store(rates, id, std::move(rate));
    return true;
  }

  const source_text& source_;
  const read_options& settings_;
  network& result_;
  doubts& doubted_;
  std::optional<std::string> time_unit_;
  std::string named_unit_;
  chance_reader chances_;
  link_chances links_;
  service_marks marks_;
  limit_reader limits_;
  column_ledger link_columns_{settings_, "links"};
  column_ledger node_columns_{settings_, "nodes"};
  std::string last_length_;  // its name
  std::vector<bool> is_on_the_globe_;
  std::vector<risk_mention> risk_mentions_;
  double stored_bytes_ = 0;
  bool demands_are_readable_ = true;
  bool customers_are_readable_ = true;
  bool has_plane_coordinates_ = false;
  bool found_a_probability_ = false;  // by the settings, and not by the fallback for nodes
};

}  // namespace netrel::detail
