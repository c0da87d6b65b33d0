#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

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
        meanings_(settings) {
    if (!settings_.time_unit.empty())
      time_unit_ = named_unit_ = parse_time("1 " + settings_.time_unit, "{.time_unit}").unit;
  }

  void describe_node(vertex_id v, attributes given) { describe_node(v, given, chances_, false); }

  /// The rows of a table of nodes go through a reader of that file, and its faults are errors.
  chance_reader reader_for(const source_text& table, bool point_may_group) {
    return {table, point_may_group, time_unit_, named_unit_, doubted_};
  }

  void describe_node(vertex_id v, attributes given, chance_reader& reader, bool is_strict) {
    const by_meaning found = reader.sort_out(given, meanings_, false);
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
    note_risks(given, found, true, v);
    if (settings_.lifetimes &&
        read_lifetime(found, reader, result_.node_lifetimes, result_.node_failure_rate, v))
      return;
    stated_failure failure = reader.read(found);
    found_a_probability_ = found_a_probability_ || failure.up;
    // An attribute that the user names for the links must not make the nodes perfect.
    if (!failure.up && !named_attribute().empty())
      failure = reader.read(reader.sort_out(given, usual_meanings_, false));
    if (!failure.up) return;
    store(result_.node_up, v, std::move(failure.up));
    if (failure.rate || v < result_.node_failure_rate.size())
      store(result_.node_failure_rate, v, std::move(failure.rate));
  }

  /// None if the attributes say that the link is not there.
  std::optional<by_meaning> link_in_service(attributes given, std::size_t offset) {
    const by_meaning found = settings_.ignore_link_probabilities
                                 ? first_of_each(given)
                                 : chances_.sort_out(given, meanings_, settings_.down_per_length.has_value());
    found_service_mark_ = found_service_mark_ || service_mark(found) != nullptr;
    return is_in_service(found, source_, offset, doubted_) ? std::optional(found) : std::nullopt;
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
    result_.internal.had_lengths = result_.internal.had_lengths || found[meaning::length] != nullptr;
    note_risks(given, found, false, id);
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
           static_cast<double>(result_.link_failure_rate.capacity() * sizeof(std::optional<rational>));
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
    if (!settings_.in_service_attribute.empty() && !found_service_mark_)
      reject(source_.name, ": no link has the attribute ", quote(settings_.in_service_attribute));
    links_.finish(is_on_the_globe_);
    if (!demands_are_readable_) result_.demands.clear();
    if (!customers_are_readable_) result_.customers.clear();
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

  by_meaning first_of_each(attributes given) {
    by_meaning found;
    for (std::size_t i = given.size(); i-- > 0;) {
      if (!trim(given[i].value).empty())
        found.first[static_cast<std::size_t>(meanings_(given[i].name, i))] = &given[i];
    }
    return found;
  }

  static std::string unit_as_written(std::string_view name) {
    const std::size_t open = name.find_first_of("([");
    if (open != std::string_view::npos)
      return std::string(trim(name.substr(open + 1, name.find_last_of(")]") - open - 1)));
    const std::string_view last_word = name.substr(name.find_last_of(" _") + 1);
    return is_one_of(lower_case(last_word), units_of_demand) ? std::string(last_word) : "";
  }

  void read_load(const attribute* a, std::vector<std::optional<rational>>& loads, vertex_id v,
                 chance_reader& reader, bool is_strict, bool& is_readable) {
    if (a == nullptr) return;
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
  meaning_cache meanings_;
  read_options usual_settings_;
  meaning_cache usual_meanings_{usual_settings_};
  std::vector<bool> is_on_the_globe_;
  std::vector<risk_mention> risk_mentions_;
  double stored_bytes_ = 0;
  bool demands_are_readable_ = true;
  bool customers_are_readable_ = true;
  bool found_service_mark_ = false;
  bool found_a_probability_ = false;  // by the settings, and not by the fallback for nodes
};

}  // namespace netrel::detail
