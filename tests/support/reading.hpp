#pragma once

#include <map>
#include <sstream>

#include <netrel/io/read.hpp>

#include "support/checks.hpp"

namespace netrel::test {

inline network parse(const std::string& text, const read_options& settings = {}) {
  std::istringstream in(text);
  return read_network(in, settings);
}

/// Options that open these texts in place of files.
inline read_options with_files(std::map<std::string, std::string> texts, read_options settings = {}) {
  settings.open = [texts = std::move(texts)](const std::filesystem::path& file) {
    return std::make_unique<std::istringstream>(texts.at(file.string()));
  };
  return settings;
}

/// Such as "a-b:9/10 b-c".
inline std::string links_of(const network& net) {
  std::string text;
  for (edge_id id = 0; id < net.topology.edge_count(); ++id) {
    const edge& e = net.topology.edges()[id];
    text += (id == 0 ? "" : " ") + net.node_name(e.u) + "-" + net.node_name(e.v);
    if (const auto& p = detail::entry_or_empty(net.link_up, id)) text += ":" + p->str();
  }
  return text;
}

inline std::string links_in(const std::string& text, const read_options& settings = {}) {
  return links_of(parse(text, settings));
}

template <class Error = input_error>
bool refuses(const std::string& text, std::initializer_list<std::string> fragments,
             const read_options& settings = {}) {
  return throws_with<Error>([&] { return parse(text, settings); }, fragments);
}

/// Whether a notice holds the fragment.
inline bool notices(const std::string& text, const std::string& fragment, const read_options& settings = {}) {
  std::string all;
  for (const std::string& notice : parse(text, settings).notices) all += notice + '\n';
  UNSCOPED_INFO("the notices are: " << all);
  return all.find(fragment) != std::string::npos;
}

}  // namespace netrel::test
