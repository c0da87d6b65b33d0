#pragma once

#include <string>
#include <string_view>

#include <netrel/io/detail/meaning/network_builder.hpp>
#include <netrel/io/detail/meaning/owned_attributes.hpp>
#include <netrel/io/detail/text/xml_reader.hpp>

namespace netrel::detail {

inline bool is_gexf(std::string_view text) { return xml_reader::root_name(text) == "gexf"; }

/// Gephi's GEXF. A node that holds other nodes is a box round them, and a graph that changes in time is taken
/// with all that it ever has.
class gexf_reader {
 public:
  explicit gexf_reader(const reading& job)
      : job_(job),
        xml_(job.source),
        keys_(job.source, job.settings),
        builder_(job, network_builder::nodes::declared) {}

  void read() {
    xml_.enter_root("gexf");
    xml_.for_each_child([this] {
      if (!xml_.is("graph")) return;
      default_type_ = xml_.property("defaultedgetype").value_or("undirected");
      builder_.result().name = xml_.property("name").value_or("");
      if (xml_.property("mode") == "dynamic")
        builder_.doubt(xml_.offset(),
                       "the graph changes in time; every node and link that it ever has is read");
      xml_.for_each_child([this] { read_list(); });
    });
    job_.deliver(builder_);
  }

 private:
  // NOLINTBEGIN(misc-no-recursion): at most `max_nesting` deep
  void read_list() {
    const std::string domain = xml_.property("class").value_or("all");
    xml_.for_each_child([&] {
      if (xml_.is("attribute")) return declare(domain);
      if (xml_.is("node") || xml_.is("edge")) read_item(xml_.is("node"));
    });
  }

  void read_item(bool is_node) {
    const std::size_t offset = xml_.offset();
    const std::string first = xml_.required(is_node ? "id" : "source");
    const std::string second = is_node ? "" : xml_.required("target");
    const bool is_arc = xml_.property("type").value_or(default_type_) == "directed";
    owned_attributes given;
    for (const char* name : {"id", "label", "weight", "kind"}) {
      if (const std::optional<std::string> value = xml_.property(name)) given.add(name, *value, offset);
    }
    const std::size_t nodes_before = builder_.result().topology.vertex_count();
    xml_.for_each_child([&] { read_part(is_node ? "node" : "edge", given); });
    keys_.add_defaults(is_node ? "node" : "edge", given);
    if (!is_node) {
      builder_.add_link(first, second, given.view(), offset,
                        is_arc ? direction::one_way : direction::both_ways);
    } else if (builder_.result().topology.vertex_count() == nodes_before) {
      builder_.add_node(first, given.view(), offset);
    } else {
      builder_.add_group(first);
    }
  }

  void read_part(const std::string& domain, owned_attributes& given) {
    const std::size_t offset = xml_.offset();
    if (xml_.is("nodes") || xml_.is("edges")) return read_list();
    if (xml_.name() == "position") {
      for (const char* axis : {"x", "y"}) given.add(axis, xml_.property(axis).value_or(""), offset);
    }
    if (!xml_.is("attvalues")) return;
    xml_.for_each_child([&] {
      const std::string key = xml_.property("for") ? xml_.required("for") : xml_.required("id");
      given.add(keys_.knows(key) ? keys_.name_of(key, domain, offset) : key, xml_.required("value"),
                xml_.offset());
    });
  }
  // NOLINTEND(misc-no-recursion)

  void declare(const std::string& domain) {
    const std::size_t offset = xml_.offset();
    const std::string id = xml_.required("id");
    const std::string title = xml_.property("title").value_or(id);
    std::string fallback;
    xml_.for_each_child([&] {
      if (xml_.is("default")) fallback = xml_.text();
    });
    keys_.declare(id, domain, title, fallback, offset);
  }

  const reading& job_;
  xml_reader xml_;
  declared_attributes keys_;
  network_builder builder_;
  std::string default_type_;
};

inline void read_gexf(const reading& job) { gexf_reader(job).read(); }

}  // namespace netrel::detail
