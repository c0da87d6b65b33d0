#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <netrel/io/detail/meaning/network_builder.hpp>
#include <netrel/io/detail/text/records.hpp>

namespace netrel::detail {

/// The mean demands of EPANET's junctions. Each category of demand is a base times a pattern, which repeats,
/// and one multiplier scales them all.
class epanet_demands {
 public:
  explicit epanet_demands(network_builder& builder) : builder_(builder) {}

  /// Nodes come in the order of their ids.
  void add_node(const word_lines& line, bool is_junction) {
    nodes_.push_back({{}, is_junction});
    if (is_junction && line.size() > 2) nodes_.back().categories.push_back(category_in(line, 2));
  }

  /// A line of [DEMANDS]. A junction's first replaces what [JUNCTIONS] gives it.
  void add_category(const word_lines& line) {
    const std::optional<vertex_id> v = builder_.find_node(line[0]);
    if (!v && lower_case(line[0]).starts_with("mult")) return set_multiplier(line);
    if (!v || *v >= nodes_.size())
      builder_.source().fail(line.offset(), "a demand is given for ", quote(line[0]),
                             ", which is not a declared node");
    node& own = nodes_[*v];
    const category added = category_in(line, 1);
    if (!own.is_junction && added.base != 0)
      builder_.doubt(line.offset(),
                     "a demand on a reservoir or a tank is left out, as EPANET does: ", quote(line[0]));
    if (!std::exchange(own.is_listed, true)) own.categories.clear();
    if (own.is_junction) own.categories.push_back(added);
  }

  void add_factors(const word_lines& line) {
    pattern& own = patterns_[std::string(line[0])];
    for (std::size_t i = 1; i < line.size(); ++i, ++own.count) {
      const std::optional<rational> factor = try_parse_rational(line[i]);
      if (!factor && !own.fault) own.fault = line.offset();
      own.sum += factor.value_or(0);
    }
  }

  /// EPANET knows an option by its first letters.
  void read_option(const word_lines& line) {
    const std::string name = lower_case(line[0]);
    if (name.starts_with("patt") && line.size() > 1) usual_pattern_ = line[1];
    if (name.starts_with("demand") && !lower_case(line[1]).starts_with("model")) set_multiplier(line);
  }

  void finish() {
    const bool is_base = builder_.settings().base_demands;
    builder_.assume("demands", is_base ? "base demands, without patterns or multiplier"
                                       : "each junction's mean over its patterns, times the multiplier");
    for (const node& own : nodes_) {
      rational amount = 0;
      for (const category& one : own.categories)
        amount += is_base || one.base == 0 ? one.base : rational(one.base * mean_of(one) * multiplier_);
      if (amount < 0)
        builder_.doubt(own.categories.back().offset,
                       "a negative demand is an inflow; it counts as no demand, and as no source");
      builder_.result().demands.emplace_back(std::max(amount, rational()));
    }
  }

 private:
  struct category {
    rational base;
    std::string pattern;
    std::size_t offset;
  };
  struct node {
    std::vector<category> categories;
    bool is_junction;
    bool is_listed = false;
  };
  struct pattern {
    rational sum;
    std::size_t count = 0;
    std::optional<std::size_t> fault;  // where a factor is no number
  };

  static category category_in(const word_lines& line, std::size_t first) {
    const std::optional<rational> base = try_parse_rational(line[first]);
    if (!base) line.expected("a node with a number for its demand");
    return {*base, std::string(line[first + 1]), line.offset()};
  }

  void set_multiplier(const word_lines& line) {
    const rational value = try_parse_rational(line[line.size() - 1]).value_or(0);
    if (value > 0) multiplier_ = value;
    if (value <= 0 && !builder_.settings().base_demands)
      builder_.doubt(line.offset(),
                     "a multiplier that is no positive number is left out: ", quote(line.line()));
  }

  rational mean_of(const category& one) {
    const auto found = patterns_.find(one.pattern.empty() ? usual_pattern_ : one.pattern);
    if (found == patterns_.end()) {
      if (!one.pattern.empty())
        builder_.doubt(one.offset,
                       "a demand is taken as constant whose pattern is not defined: ", quote(one.pattern));
      return 1;
    }
    const pattern& own = found->second;
    if (own.fault)
      builder_.doubt(*own.fault,
                     "a demand is taken as constant whose pattern is not all numbers: ", quote(found->first));
    return own.fault || own.count == 0 ? rational(1) : rational(own.sum / own.count);
  }

  network_builder& builder_;
  std::vector<node> nodes_;
  std::map<std::string, pattern> patterns_;
  std::string usual_pattern_ = "1";
  rational multiplier_ = 1;
};

}  // namespace netrel::detail
