#pragma once

#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include <boost/property_tree/detail/rapidxml.hpp>

#include <netrel/io/detail/network_builder.hpp>

namespace netrel::detail {

/// RapidXML recurses, so the depth is checked before it runs. It never expands an entity of the document's
/// own; one that is declared is refused, so that it is not misread either.
inline void screen_xml(const source_text& source) {
  const std::string_view text = source.text;
  std::size_t depth = 0;
  for (std::size_t at = text.find('<'); at < text.size(); at = text.find('<', at)) {
    const std::string_view tag = text.substr(at);
    if (tag.starts_with("<!--")) {
      at = text.find("-->", at + 4);
    } else if (tag.starts_with("<![CDATA[")) {
      at = text.find("]]>", at);
    } else if (tag.starts_with("<?")) {
      at = text.find("?>", at + 2);
    } else if (tag.starts_with("<!")) {
      const std::size_t end = text.find_first_of("[>", at);
      if (end < text.size() && text[end] == '[')
        source.fail(at, "a DOCTYPE with its own entities or declarations is not accepted");
      at = end;
    } else if (tag.starts_with("</")) {
      depth -= depth > 0 ? 1 : 0;
      ++at;
    } else {
      const std::size_t start = at;
      // A quote opens a value only after "=".
      while ((at = text.find_first_of("=>", at + 1)) < text.size() && text[at] == '=') {
        at = text.find_first_not_of(" \t\n", at + 1);
        if (at >= text.size() || (at = text.find(text[at], at + 1)) >= text.size()) return;
      }
      if (at < text.size() && text[at - 1] != '/') source.require_depth(++depth, start);
    }
  }
}

template <on_demand = void>
class graphml_reader {
  using element = boost::property_tree::detail::rapidxml::xml_node<char>;

 public:
  graphml_reader(const source_text& source, const read_options& settings)
      : source_(source), settings_(settings), buffer_(source.text) {}

  void read(const network_sink& sink) {
    namespace xml = boost::property_tree::detail::rapidxml;
    screen_xml(source_);
    const auto document = std::make_unique<xml::xml_document<char>>();  // too large for a small stack
    try {
      document->parse<xml::parse_validate_closing_tags | xml::parse_trim_whitespace>(buffer_.data());
    } catch (const xml::parse_error& problem) {
      source_.fail(static_cast<std::size_t>(problem.where<char>() - buffer_.data()),
                   "not well-formed XML: ", problem.what());
    }
    const element* const root = document->first_node();
    if (root == nullptr || name_of(*root) != "graphml")
      source_.fail(0, "the XML has no root element <graphml>");
    for_each_child(*root, "key", [this](const element& key) { declare(key); });
    bool found = false;
    for_each_child(*root, "graph", [&](const element& g) {
      sink(read_graph(g));
      found = true;
    });
    if (!found) source_.fail(offset_of(*root), "the file has no <graph>");
  }

 private:
  /// By id and domain: NetworkX may give a node key and an edge key the same id. The attribute has the key's
  /// name, and its default value if it has one.
  using key_table = std::map<std::pair<std::string_view, std::string_view>, attribute>;

  /// Without a namespace's prefix.
  static std::string_view name_of(const element& e) {
    const std::string_view name(e.name(), e.name_size());
    return name.substr(name.find(':') + 1);
  }

  static std::string_view text_of(const element& e) {
    const element& holder =
        e.first_node() != nullptr && e.first_node()->name_size() == 0 ? *e.first_node() : e;  // CDATA
    return {holder.value(), holder.value_size()};
  }

  static std::string_view property(const element& e, const char* name, std::string_view otherwise = {}) {
    const auto* const found = e.first_attribute(name);
    return found == nullptr ? otherwise : std::string_view(found->value(), found->value_size());
  }

  /// An empty name stands for any.
  template <std::invocable<const element&> Visit>
  static void for_each_child(const element& parent, std::string_view name, const Visit& visit) {
    for (const element* child = parent.first_node(); child != nullptr; child = child->next_sibling()) {
      if (name.empty() || name_of(*child) == name) visit(*child);
    }
  }

  [[nodiscard]] std::size_t offset_of(const element& e) const {
    return static_cast<std::size_t>(e.name() - buffer_.data());
  }

  [[nodiscard]] std::string_view required(const element& e, const char* name) const {
    if (e.first_attribute(name) == nullptr)
      source_.fail(offset_of(e), "the <", name_of(e), "> has no ", name);
    return property(e, name);
  }

  void declare(const element& key) {
    const std::string_view id = required(key, "id");
    const std::string_view domain = property(key, "for", "all");
    const auto place =
        keys_.insert_or_assign({id, domain}, attribute{property(key, "attr.name", id), {}, offset_of(key)})
            .first;
    attribute& declared = place->second;
    for_each_child(key, "default", [&](const element& e) { declared.value = text_of(e); });
    if (!declared.value.empty() && meaning_of(declared.name, settings_) != meaning::none)
      defaults_.push_back(&*place);
    if (defaults_.size() > max_nesting)
      source_.fail(offset_of(key), "over ", max_nesting, " keys give defaults for the same few attributes");
  }

  /// The element's data, and then the defaults of the keys for which it has none.
  const std::vector<attribute>& attributes_of(const element& owner) {
    for_each_child(owner, "graph", [this](const element& g) {
      source_.fail(offset_of(g), "nested graphs are not supported; ungroup the nodes");
    });
    attributes_.clear();
    for_each_child(owner, "data", [&](const element& data) {
      const std::string_view id = required(data, "key");
      auto key = keys_.find({id, name_of(owner)});
      if (key == keys_.end()) key = keys_.lower_bound({id, ""});
      if (key == keys_.end() || key->first.first != id)
        source_.fail(offset_of(data), "the key ", quote(id), " is not declared");
      attributes_.push_back({key->second.name, text_of(data), offset_of(data)});
      for_each_child(data, "", [this](const element& shape) {  // yEd's <y:ShapeNode> and its kin
        for_each_child(shape, "NodeLabel", [this](const element& label) {
          attributes_.push_back({"label", text_of(label), offset_of(label)});
        });
      });
    });
    for (const auto* key : defaults_) {
      const std::string_view domain = key->first.second;
      const auto overrides = [key](const attribute& a) { return a.name == key->second.name; };
      if ((domain == "all" || domain == name_of(owner)) &&
          std::none_of(attributes_.begin(), attributes_.end(), overrides)) {
        attributes_.push_back(key->second);
      }
    }
    return attributes_;
  }

  network read_graph(const element& g) {
    network_builder builder(source_, settings_);
    for (const attribute& a : attributes_of(g)) {
      if (a.name == "name" || a.name == "label") builder.set_name(a.value);
    }
    for_each_child(g, "hyperedge",
                   [this](const element& e) { source_.fail(offset_of(e), "hyperedges are not supported"); });
    for_each_child(g, "node", [&](const element& node) {
      builder.add_node(required(node, "id"), attributes_of(node), offset_of(node));
    });
    const bool directed_by_default = property(g, "edgedefault") == "directed";
    for_each_child(g, "edge", [&](const element& e) {
      const std::string_view directed = property(e, "directed", directed_by_default ? "true" : "false");
      if (directed == "true" || directed == "1") builder.note_directed(offset_of(e));
      builder.add_link(required(e, "source"), required(e, "target"), attributes_of(e), offset_of(e));
    });
    return std::move(builder).finish(true);
  }

  const source_text& source_;
  const read_options& settings_;
  std::string buffer_;  // the parser works in place
  key_table keys_;
  std::vector<const key_table::value_type*> defaults_;
  std::vector<attribute> attributes_;
};

}  // namespace netrel::detail
