#pragma once

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include <netrel/core/detail/sort_by_keys.hpp>
#include <netrel/io/detail/meaning/network_builder.hpp>
#include <netrel/io/detail/meaning/written_attributes.hpp>
#include <netrel/io/detail/text/dot_scanner.hpp>
#include <netrel/io/detail/text/entities.hpp>

namespace netrel::detail {

inline bool is_dot(std::string_view text) {
  text = dot_scanner::skip_comments(text);
  const std::string head = lower_case(text.substr(0, std::min<std::size_t>(text.find('{'), 300)));
  const std::string_view first = std::string_view(head).substr(0, head.find_first_of(" \t\n\""));
  const std::string_view body =
      head.size() < text.size() && text[head.size()] == '{' ? trim(text.substr(head.size() + 1)) : "'";
  if (trim(std::string_view(head).substr(first.size())).starts_with('[')) return false;  // GML
  // NetworkX's "graph b {'up': 1}" and "graph b {}" are links.
  return is_one_of(first, " graph digraph strict ") && std::count(head.begin(), head.end(), '\n') < 2 &&
         !body.starts_with('\'') && !body.starts_with('}');
}

/// One graph of Graphviz's DOT language. Subgraphs only group statements and scope their defaults. In a
/// digraph, an edge with dir=none or dir=both works both ways.
class dot_reader {
 public:
  dot_reader(const reading& job, dot_scanner& tokens)
      : job_(job), tokens_(tokens), builder_(job, network_builder::nodes::declared) {}

  void read() {
    is_strict_ = tokens_.accept("strict");
    is_directed_ = tokens_.accept("digraph");
    if (!is_directed_) tokens_.expect("graph");
    if (tokens_.at_name()) builder_.result().name = label_text(tokens_.take_name(), "");
    defaults outermost;
    read_block(outermost, 0);
    for (vertex_id v = 0; v < nodes_.size(); ++v) describe(v);
    for (const link& l : links_) add(l);
    job_.deliver(builder_);
  }

 private:
  using properties = std::map<std::string, std::string>;
  struct defaults {
    properties node, edge;
  };
  struct item {
    properties given;
    std::size_t offset;
  };
  struct link : item {
    vertex_id u, v;
  };

  // NOLINTBEGIN(misc-no-recursion): at most `max_nesting` deep
  /// Returns the nodes that it names.
  std::vector<vertex_id> read_block(defaults& scope, std::size_t depth) {
    job_.source.require_depth(depth, tokens_.offset());
    std::vector<vertex_id> members;
    for (tokens_.expect("{"); !tokens_.accept("}"); tokens_.accept(";")) {
      properties ignored;
      if (tokens_.accept("node")) {
        read_properties(scope.node);
      } else if (tokens_.accept("edge")) {
        read_properties(scope.edge);
      } else if (tokens_.accept("graph")) {
        read_properties(ignored);
      } else {
        read_chain(scope, depth, members);
      }
    }
    sort_and_drop_repeats(members);
    return members;
  }

  /// A subgraph, or nodes with their ports. It is empty for a statement "name = value".
  std::vector<vertex_id> read_group(const defaults& scope, std::size_t depth, bool ends_an_edge) {
    if (tokens_.accept("subgraph") || tokens_.at("{")) {
      defaults inner = scope;
      if (!tokens_.at_name()) return read_block(inner, depth + 1);
      auto& [named, known, own] = subgraphs_[tokens_.take_name()];
      overlay(inner.node, own.node);
      overlay(inner.edge, own.edge);
      std::vector<vertex_id> block =
          tokens_.at("{") ? read_block(inner, depth + 1) : std::vector<vertex_id>();
      for (const vertex_id v : block) {
        if (known.insert(v).second) named.push_back(v);
      }
      own = {changes(inner.node, scope.node), changes(inner.edge, scope.edge)};
      // Its earlier members matter only where it is used, and copying them each time would be quadratic.
      const bool is_used = ends_an_edge || tokens_.at(is_directed_ ? "->" : "--");
      return is_used ? named : block;
    }
    std::vector<vertex_id> group;
    do {
      const std::size_t offset = tokens_.offset();
      const std::string id = tokens_.take_name();
      if (tokens_.accept("=")) {
        tokens_.take_name();
        return {};
      }
      while (tokens_.accept(":")) tokens_.take_name();
      if (!builder_.find_node(id)) nodes_.push_back({scope.node, offset});
      group.push_back(builder_.find_node(id) ? builder_.mention(id, offset)
                                             : builder_.add_node(id, {}, offset));
    } while (tokens_.accept(","));
    return group;
  }

  void read_chain(const defaults& scope, std::size_t depth, std::vector<vertex_id>& members) {
    const std::size_t offset = tokens_.offset();
    const bool is_subgraph = tokens_.at("{") || tokens_.at("subgraph");
    std::vector<std::vector<vertex_id>> groups{read_group(scope, depth, false)};
    while (tokens_.accept(is_directed_ ? "->" : "--")) groups.push_back(read_group(scope, depth, true));
    properties own;
    read_properties(own);
    if (is_subgraph && groups.size() == 1) {
      if (std::any_of(own.begin(), own.end(),
                      [&](const auto& one) { return has_a_use(one.first, job_.settings); }))
        builder_.doubt(
            offset,
            "attributes after a group are left out, as Graphviz does; put them into it, as node [...]");
      own.clear();
    }
    for (std::size_t i = 0; i < groups.size(); ++i) {
      members.insert(members.end(), groups[i].begin(), groups[i].end());
      for (const vertex_id v : groups[i]) {
        if (groups.size() == 1) overlay(nodes_[v].given, own);
        for (std::size_t k = 0; i > 0 && k < groups[i - 1].size(); ++k)
          note_link({{scope.edge, offset}, groups[i - 1][k], v}, own);
      }
    }
  }
  // NOLINTEND(misc-no-recursion)

  static void overlay(properties& under, const properties& over) {
    for (const auto& [name, value] : over) under[name] = value;
  }

  static properties changes(properties now, const properties& before) {
    std::erase_if(now, [&](const auto& entry) {
      return before.contains(entry.first) && before.at(entry.first) == entry.second;
    });
    return now;
  }

  void read_properties(properties& into) {
    while (tokens_.accept("[")) {
      for (; !tokens_.accept("]"); tokens_.accept(",") || tokens_.accept(";")) {
        const std::string name = tokens_.take_name();
        const std::string value = tokens_.accept("=") ? tokens_.take_name() : "true";
        constexpr std::size_t most_spare = 32,
                              longest_spare = 64;  // defaults are copied to every node and edge
        if (is_one_of(name, " pos dir key ") || has_a_use(name, job_.settings)) {
          into[name] = value;
        } else if (!is_for_drawing(name) && name.size() <= longest_spare &&
                   (into.size() < most_spare || into.contains(name))) {
          into[name] = value.size() <= longest_spare ? value : "(a long text)";
        }
      }
    }
  }

  static bool is_for_drawing(const std::string& name) {
    return name.starts_with('_') || name.starts_with("font") || name.starts_with("label") ||
           name.starts_with("arrow") || name.ends_with("color") || name.ends_with("label") ||
           name.ends_with("lp") ||
           is_one_of(
               name,
               " shape style width height penwidth fixedsize margin peripheries sides skew distortion "
               "orientation "
               "regular tooltip URL href image constraint minlen len decorate headport tailport lhead ltail "
               "headclip tailclip group rects pin ");
  }

  /// An edge that is named again is the same one if the graph is strict, or if it has the same key.
  void note_link(link l, const properties& own) {
    std::size_t place = links_.size();
    if (const auto key = own.find("key"); is_strict_ || key != own.end()) {
      const bool is_in_order = is_directed_ || l.u < l.v;
      place =
          places_
              .try_emplace({is_in_order ? l.u : l.v, is_in_order ? l.v : l.u, is_strict_ ? "" : key->second},
                           place)
              .first->second;
    }
    if (place == links_.size()) links_.push_back(std::move(l));
    overlay(links_[place].given, own);
    if (links_.size() % 8192 != 0) return;
    job_.guard.report("reading",
                      static_cast<double>(tokens_.offset()) / static_cast<double>(job_.source.text.size()));
    job_.guard.require_memory(400 * static_cast<double>(links_.size()), {"reading ", job_.source.name});
  }

  static std::string label_text(std::string_view text, const std::string& id) {
    std::string plain;
    for (std::size_t i = 0; i < text.size(); ++i) {
      const bool is_escape = text[i] == '\\' && i + 1 < text.size();
      const char c = text[i += is_escape ? 1 : 0];
      plain += is_escape && c == 'N'
                   ? id
                   : std::string(1, is_escape && (c == 'n' || c == 'l' || c == 'r') ? '\n' : c);
    }
    return decode_entities(plain);
  }

  static std::vector<attribute> attributes_of(const item& owner) {
    std::vector<attribute> all;
    for (const auto& [name, value] : owner.given) {
      if (!is_one_of(name, " pos dir key ")) all.push_back({name, value, owner.offset});
    }
    return all;
  }

  void describe(vertex_id v) {
    properties& given = nodes_[v].given;
    if (given.contains("label"))
      given["label"] = label_text(given["label"], builder_.result().topology.label(v));
    if (const std::size_t comma = given["pos"].find(','); comma != std::string::npos) {
      given["x"] = given["pos"].substr(0, comma);
      given["y"] = given["pos"].substr(comma + 1, given["pos"].find_first_of(",!", comma + 1) - comma - 1);
    }
    builder_.describe_node(v, attributes_of(nodes_[v]), nodes_[v].offset);
  }

  void add(const link& l) {
    const std::string arrows = l.given.contains("dir") ? l.given.at("dir") : "forward";
    const bool is_arc = is_directed_ && arrows != "none" && arrows != "both";
    const bool turned = is_arc && arrows == "back";
    builder_.add_link(turned ? l.v : l.u, turned ? l.u : l.v, attributes_of(l), l.offset,
                      is_arc ? direction::one_way : direction::both_ways);
  }

  const reading& job_;
  dot_scanner& tokens_;
  network_builder builder_;
  bool is_strict_ = false;
  bool is_directed_ = false;
  std::vector<item> nodes_;
  std::vector<link> links_;
  std::map<std::tuple<vertex_id, vertex_id, std::string>, std::size_t> places_;
  struct subgraph {
    std::vector<vertex_id> in_order;
    std::set<vertex_id> members;
    defaults own;
  };
  std::map<std::string, subgraph> subgraphs_;  // which may be opened again
};

inline void read_dot(const reading& job) {
  dot_scanner tokens(job.source);
  do {
    dot_reader(job, tokens).read();
    tokens.accept(";");
  } while (!tokens.at_end());
}

inline std::string dot_text(const network& net) {
  const auto listed = [](std::string list, const std::vector<written_attribute>& all) {
    for (const written_attribute& a : all)
      list += (list.empty() ? "" : ", ") + a.name + "=\"" + escape_dot(a.value) + '"';
    return list.empty() ? ";\n" : " [" + list + "];\n";
  };
  const std::vector<std::vector<written_attribute>> nodes = node_attributes(net);
  std::string text = "graph \"" + escape_dot(net.name) + "\" {\n";
  for (vertex_id v = 0; v < nodes.size(); ++v) {
    std::string own = "label=\"" + escape_dot(net.node_name(v)) + '"';
    if (const std::optional<position>& at = entry_or_empty(net.positions, v))
      own += ", pos=\"" + real_text(at->x) + ',' + real_text(at->y) + '"';
    text += "  " + std::to_string(v) + listed(own, nodes[v]);
  }
  for (edge_id id = 0; id < net.topology.edge_count(); ++id) {
    const edge& e = net.topology.edges()[id];
    text += "  " + std::to_string(e.u) + " -- " + std::to_string(e.v) + listed("", link_attributes(net, id));
  }
  return text + "}\n";
}

}  // namespace netrel::detail
