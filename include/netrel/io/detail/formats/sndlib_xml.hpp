#pragma once

#include <string_view>

#include <netrel/io/detail/meaning/network_builder.hpp>
#include <netrel/io/detail/meaning/owned_attributes.hpp>
#include <netrel/io/detail/text/xml_reader.hpp>

namespace netrel::detail {

inline bool is_sndlib_xml(std::string_view text) {
  return xml_reader::root_name(text) == "network" && text.find("networkStructure") != std::string_view::npos;
}

/// <network><networkStructure> holds <nodes>, each with its <coordinates>, and <links>, each with a <source>
/// and a <target>.
inline void read_sndlib_xml(const reading& job) {
  network_builder builder(job, network_builder::nodes::declared);
  xml_reader xml(job.source);
  owned_attributes given;
  bool is_geographic = false;
  const auto read_part = [&] {
    const std::size_t offset = xml.offset();
    const std::string name(xml.name());
    if (name != "coordinates") return given.add(name, xml.text(), offset);
    xml.for_each_child([&] {
      const char* const axis =
          xml.is("x") ? (is_geographic ? "longitude" : "x") : (is_geographic ? "latitude" : "y");
      given.add(axis, xml.text(), offset);
    });
  };
  const auto read_item = [&] {
    const bool is_node = xml.is("node");
    if (!is_node && !xml.is("link")) return;
    const std::size_t offset = xml.offset();
    given.clear();
    given.add("id", xml.required("id"), offset);
    xml.for_each_child(read_part);
    if (is_node) {
      builder.add_node(*given.find("id"), given.view(), offset);
    } else if (given.find("source") != nullptr && given.find("target") != nullptr) {
      builder.add_link(*given.find("source"), *given.find("target"), given.view(), offset);
    } else {
      job.source.fail(offset, "a <link> needs a <source> and a <target>");
    }
  };
  xml.enter_root("network");
  xml.for_each_child([&] {
    if (!xml.is("networkStructure")) return;
    xml.for_each_child([&] {
      is_geographic = xml.property("coordinatesType") == "geographical";
      xml.for_each_child(read_item);
    });
  });
  job.deliver(builder);
}

}  // namespace netrel::detail
