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
#include <netrel/io/detail/meaning/attribute_reader.hpp>
#include <netrel/io/detail/meaning/direction_marks.hpp>
#include <netrel/io/detail/meaning/whole_network.hpp>

namespace netrel::detail {

class network_builder;

/// What a format's reader is given.
struct reading {
  const source_text& source;
  const read_options& settings;
  supervisor& guard;
  std::function<void(network_builder&)> deliver;  ///< for each network of the file, once all of it is added
  const times_by_kind* rates = nullptr;
  file_format format = file_format::automatic;
  std::string_view part{};              ///< `read_options::sheet`, if no workbook or archive has taken it
  const source_text* points = nullptr;  ///< `read_options::nodes`, if that is GeoJSON

  [[nodiscard]] reading as(file_format found) const {
    reading same = *this;
    same.format = found;
    return same;
  }
};

/// Makes a network of the nodes and links that any format gives, and keeps to the limits meanwhile.
class network_builder {
 public:
  /// In a format that declares them, a link to any other is a mistake.
  enum class nodes { mentioned, declared };
  using attributes = std::span<const attribute>;

  network_builder(const reading& job, nodes kind, bool point_may_group = false)
      : job_(job),
        settings_(job.settings),
        kind_(kind),
        reader_(job.source, job.settings, job.rates, point_may_group, result_, doubted_),
        directions_(job.source, job.settings) {
    const auto require = [&](bool is_given, bool applies, const char* cause) {
      if (is_given && !applies) reject(job.source.name, ": ", cause);
    };
    require(settings_.base_demands, job.format == file_format::epanet,
            "only EPANET's files have patterns, so {.base_demands} does not apply");
    require(settings_.drop_open, job.format != file_format::epanet,
            "in EPANET, the open links are those that carry water, so {.drop_open} does not apply");
    require(settings_.snap.has_value(), job.format == file_format::geojson,
            "only GeoJSON's lines are joined by distance, so {.snap} does not apply");
    require(job.points != nullptr, job.format == file_format::geojson,
            "GeoJSON in {.nodes} goes with lines in GeoJSON; GDAL's ogr2ogr makes a table of it");
    require(!job.part.empty(), job.format == file_format::pajek || job.format == file_format::json,
            "this is no workbook or archive, so {.sheet} does not apply");
  }

  /// For what a format states outright, such as its name or its terminals.
  network& result() { return result_; }
  void set_kind(nodes kind) { kind_ = kind; }

  template <printable... Parts>
  NETREL_DETAIL_TRIVIAL void doubt(std::size_t offset, const char* kind, const Parts&... parts) {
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
    if (!given.empty()) reader_.describe_node(v, given);
  }

  attribute_reader& attribute_meanings() { return reader_; }
  doubts& doubted() { return doubted_; }

  void add_link(std::string_view from, std::string_view to, attributes given, std::size_t offset,
                direction way = direction::both_ways) {
    const vertex_id u = mention(from, offset);
    add_link(u, mention(to, offset), given, offset, way);
  }

  void add_link(vertex_id u, vertex_id v, attributes given, std::size_t offset,
                direction way = direction::both_ways) {
    watch(offset);
    given = reader_.link_columns().admit(given);
    const by_meaning found = reader_.sort_out_link(given);
    for (std::size_t left = reader_.count_of_links(found, offset); left > 0; --left) {
      const edge_id id = result_.topology.add_edge_by_id(u, v);
      directions_.add(id, way, reader_.is_marked_one_way(found, offset), offset);
      reader_.describe_link(id, given, found, offset);
    }
  }

  /// Gives its bends to each link from the `first` on, which one call of `add_link` has added.
  void route_links_from(std::size_t first, const std::vector<position>& bends) {
    if (bends.empty() || first == result_.topology.edge_count()) return;
    result_.link_routes.resize(first);
    result_.link_routes.resize(result_.topology.edge_count(), bends);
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

  [[nodiscard]] const source_text& source() const { return job_.source; }
  [[nodiscard]] const read_options& settings() const { return settings_; }
  [[nodiscard]] file_format format() const { return job_.format; }

  /// A default of the format's reader, for `study::inspect` to show.
  void assume(std::string topic, std::string what) {
    result_.internal.account.assumptions.emplace_back(std::move(topic), std::move(what));
  }

  /// `add_tables` is called once the links have their final ids.
  network finish(function_ref<void()> add_tables) {
    reader_.finish();
    reader_.account_for_file(has_fixed_fields());
    result_.internal.has_unread_capacities = !reads_capacities(settings_) && has_capacities();
    settle_opposites();
    directions_.settle(result_, doubted_);
    add_tables();
    result_.risks_are_exclusive = settings_.exclusive_risks;
    if (kind_ == nodes::mentioned) {
      for_each_similar_pair(result_.topology, [this](vertex_id u, vertex_id v) {
        doubt(doubts::whole_file, "two nodes have nearly the same name, and may be meant as one: ",
              quote(result_.topology.label(u)), " and ", quote(result_.topology.label(v)));
      });
    }
    result_.time_unit = reader_.time_unit();
    result_.notices = doubted_.texts();
    if (!settings_.pack_probabilities) unpack_probabilities();
    return std::move(result_);
  }

 private:
  [[nodiscard]] bool has_fixed_fields() const {
    using enum file_format;
    return job_.format == epanet || job_.format == matpower || job_.format == sndlib ||
           job_.format == sndlib_xml || job_.format == steinlib || job_.format == dimacs ||
           job_.format == tgf || job_.format == edge_list;
  }

  [[nodiscard]] bool has_capacities() const {
    for (const table_account& table : result_.internal.account.tables) {
      for (const column_account& column : table.columns) {
        if (column.count > 0 && names_a_capacity(column.read_as.empty() ? column.name : column.read_as))
          return true;
      }
    }
    return job_.format == file_format::matpower;
  }

  /// Keeps to the limits, and tells how far the reading has come.
  void watch(std::size_t offset) {
    if (++items_ % 8192 != 0) return;
    const auto text = static_cast<double>(job_.source.text.size());
    const auto structure =
        static_cast<double>(80 * undeclared_at_.size() + 16 * result_.topology.edge_count());
    job_.guard.report("reading", static_cast<double>(offset) / text);
    job_.guard.require_memory(text + structure + reader_.stored_bytes() + result_.internal.link_up.bytes(),
                              {"reading ", job_.source.name});
  }

  void settle_opposites() {
    if (!settings_.merge_opposite) {
      const bool all_are_doubled =
          (settings_.ignore_directions || !directions_.has_any()) && is_listed_each_way(result_);
      if (all_are_doubled)
        doubt(doubts::whole_file,
              "every link is listed once each way, and so counts twice; {.merge_opposite} makes one link of "
              "each pair");
      if (!all_are_doubled && directions_.has_any() && is_listed_each_way(directions_.two_way_part(result_)))
        doubt(doubts::whole_file,
              "every two-way link is listed once each way, as maps of streets have it, and so counts twice; "
              "{.merge_opposite} makes one link of each pair");
      return;
    }
    const std::vector<edge_id> renamed = merge_opposite_links(result_, job_.source.name);
    directions_.rename(renamed);
    for (attribute_reader::risk_mention& mention : reader_.risk_mentions())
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
  attribute_reader reader_;
  direction_marks directions_;
  std::vector<std::uint32_t> undeclared_at_;  // `none` once it is declared
  std::set<std::string, std::less<>> groups_;
  std::size_t items_ = 0;
};

}  // namespace netrel::detail
