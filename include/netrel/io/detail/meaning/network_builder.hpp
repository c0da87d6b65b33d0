#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <netrel/core/detail/supervisor.hpp>
#include <netrel/io/detail/meaning/chance_reader.hpp>
#include <netrel/io/detail/meaning/direction_marks.hpp>
#include <netrel/io/detail/meaning/service_marks.hpp>
#include <netrel/io/detail/meaning/whole_network.hpp>

namespace netrel::detail {

class network_builder;

/// What a format's reader is given.
struct reading {
  const source_text& source;
  const read_options& settings;
  supervisor& guard;
  std::function<void(network_builder&)> deliver;  ///< for each network of the file, once all of it is added
};

/// The one place where the nodes, links and attributes of any format get their meaning.
class network_builder {
 public:
  /// In a format that declares them, a link to any other is a mistake.
  enum class nodes { mentioned, declared };
  using attributes = std::span<const attribute>;

  network_builder(const reading& job, nodes kind, bool point_may_group = false)
      : job_(job),
        settings_(job.settings),
        kind_(kind),
        chances_(job.source, point_may_group, time_unit_, named_unit_, doubted_),
        meanings_(job.settings),
        directions_(job.source, job.settings) {
    if (!settings_.time_unit.empty())
      time_unit_ = named_unit_ = parse_time("1 " + settings_.time_unit, "--time-unit").unit;
    if (!settings_.mtbf.empty()) mtbf_ = parse_time(settings_.mtbf, "--mtbf");
    if (!settings_.mttr.empty()) mttr_ = parse_time(settings_.mttr, "--mttr");
  }

  /// For what a format states outright, such as its name or its terminals.
  network& result() { return result_; }
  void set_kind(nodes kind) { kind_ = kind; }

  template <printable... Parts>
  void doubt(std::size_t offset, const char* kind, const Parts&... parts) {
    doubted_.add(job_.source, offset, kind, parts...);
  }

  [[nodiscard]] std::optional<vertex_id> find_node(std::string_view id) const {
    return result_.topology.find_vertex(std::string(id));
  }

  vertex_id mention(std::string_view id, std::size_t offset) {
    if (id.empty()) job_.source.fail(offset, "a node's id is empty");
    const vertex_id v = result_.topology.add_vertex(std::string(id));
    if (v == undeclared_at_.size()) undeclared_at_.push_back(static_cast<std::uint32_t>(offset));
    return v;
  }

  vertex_id add_node(std::string_view id, attributes given, std::size_t offset) {
    const vertex_id v = mention(id, offset);
    if (std::exchange(undeclared_at_[v], none) == none)
      job_.source.fail(offset, "the node id ", quote(id), " is used twice");
    describe_node(v, given, offset);
    return v;
  }

  /// A box round other nodes, as drawing programs have them. It is a node only if a link ends at it.
  void add_group(std::string_view id) { groups_.emplace(id); }

  /// Nodes that the file only counts. A few bytes could otherwise claim all the memory there is.
  void add_numbered_nodes(std::uint64_t count, std::uint64_t first, std::size_t offset, std::size_t bytes) {
    if (count > max_graph_size || count > 1'000'000 + 12 * std::uint64_t{bytes})
      refuse(limit::size, job_.source.place(offset), ": the graph claims ", count,
             " vertices, which is past the limit for ", bytes, " bytes");
    for (std::uint64_t i = 0; i < count; ++i) add_node(std::to_string(first + i), {}, offset);
  }

  /// One of those, numbered from 1.
  [[nodiscard]] vertex_id numbered(std::string_view word, std::size_t offset) const {
    const std::optional<vertex_id> number = try_parse_integer<vertex_id>(word);
    if (number && *number >= 1 && *number <= undeclared_at_.size()) return *number - 1;
    job_.source.fail(offset, quote(word), " is not a node's number from 1 to ", undeclared_at_.size());
  }

  void describe_node(vertex_id v, attributes given, std::size_t offset) {
    watch(offset);
    if (!given.empty()) describe_node(v, given, chances_, false);
  }

  /// The rows of a table of nodes go through a reader of that file, and its faults are errors.
  chance_reader reader_for(const source_text& table, bool point_may_group) {
    return {table, point_may_group, time_unit_, named_unit_, doubted_};
  }
  doubts& doubted() { return doubted_; }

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

  void add_link(std::string_view from, std::string_view to, attributes given, std::size_t offset,
                direction way = direction::both_ways) {
    const vertex_id u = mention(from, offset);
    add_link(u, mention(to, offset), given, offset, way);
  }

  void add_link(vertex_id u, vertex_id v, attributes given, std::size_t offset,
                direction way = direction::both_ways) {
    watch(offset);
    const bool reads_chances = !settings_.ignore_link_probabilities;
    const by_meaning found = reads_chances
                                 ? chances_.sort_out(given, meanings_, settings_.down_per_length.has_value())
                                 : first_of_each(given);
    found_service_mark_ = found_service_mark_ || service_mark(found) != nullptr;
    if (!is_in_service(found, job_.source, offset, doubted_)) return;
    const edge_id id = result_.topology.add_edge_by_id(u, v);
    if (const attribute* name = found.either(meaning::id, meaning::name))
      store_text(result_.link_ids, id, *name);
    read_type_and_direction(id, found, offset, way);
    result_.internal.had_lengths = result_.internal.had_lengths || found[meaning::length] != nullptr;
    note_risks(given, found, false, id);
    if (settings_.lifetimes)
      read_lifetime(found, chances_, result_.link_lifetimes, result_.link_failure_rate, id);
    if (!reads_chances) return;
    settings_.down_per_length ? read_length(id, found, offset) : read_chance(id, found);
    if (const attribute* cost = found[meaning::cost])
      store(result_.link_cost, id, std::optional(chances_.numbers().as_amount(*cost)));
  }

  /// For a file that says so of all its links, also of those that are added already.
  direction declare_directed(std::size_t offset) {
    return directions_.declare_all(result_.topology.edge_count(), offset);
  }

  void require_declared_nodes() {
    if (undeclared_at_.empty()) reject(job_.source.name, ": the file holds no nodes or links");
    for (vertex_id v = 0; kind_ == nodes::declared && v < undeclared_at_.size(); ++v) {
      if (undeclared_at_[v] == none) continue;
      const std::string& id = result_.topology.label(v);
      if (!groups_.contains(id))
        job_.source.fail(undeclared_at_[v], "a link ends at ", quote(id), ", which is not a declared node");
      doubt(undeclared_at_[v],
            "a link ends at a group, which is taken for a node apart from its members: ", quote(id));
    }
  }

  /// A link or a node whose attribute names a risk.
  struct risk_mention {
    std::string risks;
    bool is_node;
    std::uint32_t id;
    std::size_t offset;
  };
  [[nodiscard]] const std::vector<risk_mention>& risk_mentions() const { return risk_mentions_; }
  [[nodiscard]] const source_text& source() const { return job_.source; }

  /// `add_risks` is called once the links have their final ids.
  network finish(function_ref<void()> add_risks) {
    if (!settings_.type_attribute.empty() && result_.link_types.empty() && result_.node_types.empty())
      reject(job_.source.name, ": no link or node has the attribute ", quote(settings_.type_attribute));
    if (!named_attribute().empty() && !settings_.ignore_link_probabilities && !found_a_probability_)
      reject(job_.source.name, ": no link or node has the attribute ", quote(named_attribute()));
    if (!settings_.in_service_attribute.empty() && !found_service_mark_)
      reject(job_.source.name, ": no link has the attribute ", quote(settings_.in_service_attribute));
    for (const auto& [id, offset] : unmeasured_) measure_on_the_globe(id, offset);
    settle_opposites();
    directions_.settle(result_, doubted_);
    add_risks();
    result_.risks_are_exclusive = settings_.exclusive_risks;
    if (kind_ == nodes::mentioned) {
      for_each_similar_pair(result_.topology, [this](vertex_id u, vertex_id v) {
        doubt(doubts::whole_file, "two nodes have nearly the same name, and may be meant as one: ",
              quote(result_.topology.label(u)), " and ", quote(result_.topology.label(v)));
      });
    }
    if (!demands_are_readable_) result_.demands.clear();
    if (!customers_are_readable_) result_.customers.clear();
    result_.time_unit = time_unit_.value_or("");
    result_.notices = doubted_.texts();
    if (!settings_.pack_probabilities) unpack_probabilities();
    return std::move(result_);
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

  /// Keeps to the limits, and tells how far the reading has come.
  void watch(std::size_t offset) {
    if (++items_ % 8192 != 0) return;
    const auto text = static_cast<double>(job_.source.text.size());
    const auto structure =
        static_cast<double>(80 * undeclared_at_.size() + 16 * result_.topology.edge_count());
    job_.guard.report("reading", static_cast<double>(offset) / text);
    job_.guard.require_memory(text + structure + stored_bytes_ + result_.internal.link_up.bytes(),
                              {"reading ", job_.source.name});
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

  void read_type_and_direction(edge_id id, const by_meaning& found, std::size_t offset, direction way) {
    const attribute* const type = found[meaning::type];
    const bool type_is_direction =
        type != nullptr && (is_word(type->value, "directed") || is_word(type->value, "undirected"));
    if (type != nullptr && !type_is_direction) store_text(result_.link_types, id, *type);
    const bool is_marked =
        (found[meaning::directed] != nullptr && yes_or_no(found[meaning::directed]->value) == true) ||
        (type_is_direction && is_word(type->value, "directed"));
    if (found[meaning::directed] != nullptr && !yes_or_no(found[meaning::directed]->value) &&
        !settings_.ignore_directions)
      doubt(offset, "a link is not taken as one-way whose mark says neither yes nor no: ",
            quote(found[meaning::directed]->value));
    directions_.add(id, way, is_marked, offset);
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

  void read_chance(edge_id id, const by_meaning& found) {
    // Most large files give one short decimal for each link, and that needs no big number.
    const attribute* const side = found.either(meaning::up, meaning::down);
    const bool is_alone = side != nullptr &&
                          (found[meaning::up] == nullptr || found[meaning::down] == nullptr) && !mtbf_ &&
                          !mttr_ && found.either(meaning::mtbf, meaning::failure_rate) == nullptr &&
                          found.either(meaning::mttr, meaning::repair_rate) == nullptr;
    if (auto plain = is_alone ? packed_fractions::parse_plain(side->value) : std::nullopt;
        plain && std::none_of(side->name.begin(), side->name.end(),
                              [](char c) { return c == '(' || c == '[' || c == '%'; })) {
      if (side == found[meaning::down]) plain->digits = plain->scale() - plain->digits;
      result_.internal.link_up.set(id, *plain);
      found_a_probability_ = true;
      return;
    }
    stated_failure failure = chances_.read(found, mtbf_, mttr_);
    found_a_probability_ = found_a_probability_ || failure.up;
    if (failure.up) result_.internal.link_up.set(id, std::move(*failure.up));
    if (failure.rate) store(result_.link_failure_rate, id, std::move(failure.rate));
  }

  void read_length(edge_id id, const by_meaning& found, std::size_t offset) {
    const attribute* const length = found[meaning::length];
    if (length != nullptr) return set_length(id, chances_.numbers().as_amount(*length), *length);
    if (!settings_.length_attribute.empty())
      job_.source.fail(offset, "the link has no attribute ", quote(settings_.length_attribute));
    unmeasured_.emplace_back(id, offset);
  }

  void set_length(edge_id id, const rational& length, const attribute& origin) {
    rational chance = 1 - length * settings_.down_per_length.value_or(0);
    if (chance < 0 || chance > 1)
      job_.source.fail(origin.offset, inert(origin.name), " ", quote(origin.value),
                       " times the failure figure is not between 0 and 1");
    result_.internal.link_up.set(id, std::move(chance));
  }

  /// To the metre, so that the last digit of a sine changes no result.
  void measure_on_the_globe(edge_id id, std::size_t offset) {
    const auto [u, v] = result_.topology.edges()[id];
    for (const vertex_id end : {u, v}) {
      if (end < is_on_the_globe_.size() && is_on_the_globe_[end]) continue;
      job_.source.fail(
          offset, "the link has no length, and ", quote(result_.node_name(end)),
          " no longitude and latitude; name the attribute that holds the length (--length-attribute)");
    }
    const auto metres =
        std::llround(1000 * great_circle(result_.positions[u].value(), result_.positions[v].value()));
    const std::string shown = concat(static_cast<double>(metres) / 1000, " km");
    set_length(id, rational(metres, 1000), {"the great circle", shown, offset});
    doubt(offset, "a link without a length is as long as the great circle between its ends, in km");
  }

  void settle_opposites() {
    if (!settings_.merge_opposite) {
      if (!directions_.has_any() && is_listed_each_way(result_))
        doubt(doubts::whole_file,
              "every link is listed once each way, and so counts twice; --merge-opposite makes one link of "
              "each pair");
      return;
    }
    const std::vector<edge_id> renamed = merge_opposite_links(result_, job_.source.name);
    directions_.rename(renamed);
    for (risk_mention& mention : risk_mentions_)
      mention.id = mention.is_node ? mention.id : renamed[mention.id];
    const std::span<const edge> left = result_.topology.edges();
    const auto links =
        static_cast<std::size_t>(std::count_if(left.begin(), left.end(), [](edge e) { return e.u != e.v; }));
    if (const std::size_t lone = links - (renamed.size() - left.size()); lone > 0)
      doubt(doubts::whole_file, "not every link has an opposite; kept as they are: ", lone);
  }

  void unpack_probabilities() {
    const packed_fractions packed = std::exchange(result_.internal.link_up, {});
    job_.guard.require_memory(static_cast<double>(packed.size() * sizeof(std::optional<rational>)),
                              {"reading ", job_.source.name});
    result_.link_up.reserve(packed.size());
    for (std::size_t id = 0; id < packed.size(); ++id)
      result_.link_up.push_back(id > 0 && packed.are_stored_alike(id - 1, id) ? result_.link_up.back()
                                                                              : packed[id]);
  }

  const reading& job_;
  const read_options& settings_;
  nodes kind_;
  network result_;
  doubts doubted_;
  std::optional<std::string> time_unit_;
  std::string named_unit_;
  chance_reader chances_;
  meaning_cache meanings_;
  direction_marks directions_;
  read_options usual_settings_;
  meaning_cache usual_meanings_{usual_settings_};
  std::optional<timed_amount> mtbf_, mttr_;
  std::vector<std::uint32_t> undeclared_at_;  // `none` once it is declared
  std::set<std::string> groups_;
  std::vector<bool> is_on_the_globe_;
  std::vector<std::pair<edge_id, std::size_t>> unmeasured_;  // and the offset
  std::vector<risk_mention> risk_mentions_;
  std::size_t items_ = 0;
  double stored_bytes_ = 0;
  bool demands_are_readable_ = true;
  bool customers_are_readable_ = true;
  bool found_service_mark_ = false;
  bool found_a_probability_ = false;  // by the settings, and not by the fallback for nodes
};

}  // namespace netrel::detail
