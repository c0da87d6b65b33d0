#pragma once

#include <array>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <netrel/io/detail/attributes.hpp>

namespace netrel::detail {

/// The one place where the nodes, links and attributes of any format get their meaning.
class network_builder {
 public:
  network_builder(const source_text& source, const read_options& settings, bool point_may_group = false)
      : source_(source), settings_(settings), numbers_(source, point_may_group) {}

  void set_name(std::string_view name) { result_.name = name; }

  [[nodiscard]] bool has_node(std::string_view id) const {
    return result_.topology.find_vertex(std::string(id)).has_value();
  }

  void note_directed(std::size_t offset) const {
    if (settings_.ignore_directions) return;
    source_.fail(offset,
                 "the graph is directed, but links here work both ways; to read each arc as one link, "
                 "ask to ignore directions (--ignore-directions)");
  }

  void add_node(std::string_view id, std::span<const attribute> attributes, std::size_t offset) {
    const vertex_id v = mention(id, offset);
    if (std::exchange(undeclared_at_[v], declared) == declared)
      source_.fail(offset, "the node id ", quote(id), " is used twice");
    const by_meaning found = sort_out(attributes, settings_, meanings_);
    if (const attribute* label =
            found[meaning::label] != nullptr ? found[meaning::label] : found[meaning::name]) {
      store(result_.labels, v, std::string(trim(label->value)));
    }
    if (found[meaning::x] != nullptr && found[meaning::y] != nullptr) {
      const std::optional<double> x = coordinate(found[meaning::x]->value);
      const std::optional<double> y = coordinate(found[meaning::y]->value);
      if (x && y) store(result_.positions, v, std::optional(position{*x, *y}));
    }
    std::optional<rational> p = stated_probability(found);
    found_a_probability_ = found_a_probability_ || p;
    // An attribute that the user names for the links must not make the nodes perfect.
    if (!p && !named_attribute().empty())
      p = stated_probability(sort_out(attributes, read_options{}, usual_meanings_));
    if (p) store(result_.node_up, v, std::move(p));
  }

  void add_link(std::string_view from, std::string_view to, std::span<const attribute> attributes,
                std::size_t offset) {
    const vertex_id u = mention(from, offset);
    const edge_id id = result_.topology.add_edge_by_id(u, mention(to, offset));
    if (settings_.ignore_link_probabilities) return;
    const by_meaning found = sort_out(attributes, settings_, meanings_);
    std::optional<rational> p = settings_.down_per_length
                                    ? from_length(found, *settings_.down_per_length, offset)
                                    : stated_probability(found);
    found_a_probability_ = found_a_probability_ || p;
    if (p) store(result_.link_up, id, std::move(p));
    if (const attribute* cost = found[meaning::cost])
      store(result_.link_cost, id, std::optional(numbers_.as_amount(*cost)));
  }

  /// In a format that declares its nodes, a link to any other is a mistake.
  network finish(bool nodes_are_declared) && {
    if (undeclared_at_.empty()) reject(source_.name, ": the file holds no nodes or links");
    for (vertex_id v = 0; nodes_are_declared && v < undeclared_at_.size(); ++v) {
      if (undeclared_at_[v] == declared) continue;
      source_.fail(undeclared_at_[v], "a link ends at ", quote(result_.topology.label(v)),
                   ", which is not a declared node");
    }
    if (!named_attribute().empty() && !settings_.ignore_link_probabilities && !found_a_probability_)
      reject(source_.name, ": no link or node has the attribute ", quote(named_attribute()));
    return std::move(result_);
  }

 private:
  using meaning_cache = std::map<std::string, meaning, std::less<>>;
  static constexpr std::size_t declared = SIZE_MAX;

  struct by_meaning {
    std::array<const attribute*, static_cast<std::size_t>(meaning::y) + 1> first{};
    const attribute* operator[](meaning m) const { return first[static_cast<std::size_t>(m)]; }
  };

  template <std::movable Item>
  static void store(std::vector<Item>& items, std::size_t index, Item item) {
    if (items.size() <= index) items.resize(index + 1);
    items[index] = std::move(item);
  }

  /// A coordinate that cannot be read costs a place in the picture, and is not worth refusing the file.
  static std::optional<double> coordinate(std::string_view text) {
    std::istringstream in{std::string(text)};
    in.imbue(std::locale::classic());
    double value = 0;
    return in >> value ? std::optional(value) : std::nullopt;
  }

  vertex_id mention(std::string_view id, std::size_t offset) {
    if (id.empty()) source_.fail(offset, "a node's id is empty");
    const vertex_id v = result_.topology.add_vertex(std::string(id));
    if (v == undeclared_at_.size()) undeclared_at_.push_back(offset);
    return v;
  }

  [[nodiscard]] const std::string& named_attribute() const {
    return settings_.up_attribute.empty() ? settings_.down_attribute : settings_.up_attribute;
  }

  by_meaning sort_out(std::span<const attribute> attributes, const read_options& names,
                      meaning_cache& cache) {
    by_meaning found;
    for (const attribute& a : attributes) {
      auto known = cache.find(a.name);
      if (known == cache.end()) known = cache.emplace(a.name, meaning_of(a.name, names)).first;
      if (known->second == meaning::none || trim(a.value).empty()) continue;
      const attribute*& first = found.first[static_cast<std::size_t>(known->second)];
      if (first == nullptr) {
        first = &a;
      } else if (known->second == meaning::up || known->second == meaning::down) {
        require_agreement(numbers_.as_probability(*first) == numbers_.as_probability(a), *first, a);
      } else if (known->second == meaning::mtbf || known->second == meaning::mttr ||
                 known->second == meaning::cost ||
                 (known->second == meaning::length && names.down_per_length)) {
        require_agreement(numbers_.as_amount(*first) == numbers_.as_amount(a), *first, a);
      }
    }
    return found;
  }

  void require_agreement(bool agree, const attribute& a, const attribute& b) const {
    if (agree) return;
    source_.fail(
        b.offset, a.name, " ", quote(a.value), " and ", b.name, " ", quote(b.value),
        " disagree; drop one, or name the one to use (--up-attribute, --down-attribute, --length-attribute)");
  }

  [[nodiscard]] std::optional<rational> stated_probability(const by_meaning& found) {
    const attribute* const works = found[meaning::up];
    const attribute* const fails = found[meaning::down];
    if (works == nullptr && fails == nullptr)
      return from_repair_times(found[meaning::mtbf], found[meaning::mttr]);
    if (fails == nullptr) return numbers_.as_probability(*works);
    rational result = 1 - numbers_.as_probability(*fails);
    // A spreadsheet's 1 - x is rounded, so the two may differ in the last digits of a double.
    if (works != nullptr)
      require_agreement(abs(rational(result - numbers_.as_probability(*works))) * 1'000'000'000'000 < 1,
                        *works, *fails);
    return result;
  }

  [[nodiscard]] std::optional<rational> from_repair_times(const attribute* mtbf, const attribute* mttr) {
    if (mtbf == nullptr && mttr == nullptr) return std::nullopt;
    if (mtbf == nullptr || mttr == nullptr) {
      source_.fail((mtbf != nullptr ? mtbf : mttr)->offset,
                   "an availability needs both MTBF and MTTR, and only one is given");
    }
    if (attribute_name(mtbf->name).unit != attribute_name(mttr->name).unit) {
      source_.fail(mtbf->offset, quote(mtbf->name), " and ", quote(mttr->name), " must be in the same unit");
    }
    const rational working = numbers_.as_amount(*mtbf);
    const rational cycle = working + numbers_.as_amount(*mttr);
    if (cycle == 0) source_.fail(mtbf->offset, "MTBF and MTTR are both 0");
    return rational(working / cycle);
  }

  [[nodiscard]] rational from_length(const by_meaning& found, const rational& down_per_length,
                                     std::size_t offset) {
    const attribute* const length = found[meaning::length];
    if (length == nullptr)
      source_.fail(offset, "the link has no length; name the attribute that holds it (--length-attribute)");
    rational result = 1 - numbers_.as_amount(*length) * down_per_length;
    if (result < 0 || result > 1) {
      source_.fail(length->offset, length->name, " ", quote(length->value),
                   " times the failure figure is not between 0 and 1");
    }
    return result;
  }

  const source_text& source_;
  const read_options& settings_;
  number_reader numbers_;
  network result_;
  std::vector<std::size_t> undeclared_at_;
  meaning_cache meanings_;
  meaning_cache usual_meanings_;
  bool found_a_probability_ = false;  // by the settings, and not by the fallback for nodes
};

}  // namespace netrel::detail
