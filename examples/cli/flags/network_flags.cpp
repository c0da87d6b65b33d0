#include <algorithm>
#include <iostream>

#include <netrel/io/read.hpp>

#include "flags/network_flags.hpp"
#include "output/terminal.hpp"

namespace netrel::cli {

network_flags::network_flags(command line, chances used) : used_(used) {
  const auto reading = [&](const char* name, const char* type, const char* help) {
    return line.option(name, type, help).group("Reading");
  };
  file_ = line.option("FILE", "", "The network, or - for standard input").required();
  format_ =
      reading("--format", "NAME",
              "edges, csv, gml, graphml, json, sndlib, graph6 or sparse6; else by extension and content");
  ignore_directions_ =
      line.toggle("--ignore-directions", "Read each arc of a directed file as one link").group("Reading");
  if (used == chances::none) return;
  up_attribute_ =
      reading("--up-attribute", "NAME", "The attribute or column with the probability of working");
  down_attribute_ =
      reading("--down-attribute", "NAME", "The attribute or column with the probability of failing");
  links_ = chance_flags::of_links(line);
  down_per_length_ = reading("--down-per-length", "X", "A link is down with X times its length")
                         .excludes({"--up", "--down"});
  length_attribute_ = reading("--length-attribute", "NAME", "The attribute or column with the length")
                          .needs("--down-per-length");
  if (used == chances::links_and_nodes) nodes_ = chance_flags::of_nodes(line);
}

read_options network_flags::settings() const {
  return {.format = parse_format(format_.text("automatic")),
          .ignore_directions = static_cast<bool>(ignore_directions_),
          .ignore_link_probabilities = used_ == chances::none || links_.given().has_value(),
          .up_attribute = up_attribute_.text(),
          .down_attribute = down_attribute_.text(),
          .down_per_length = down_per_length_
                                 ? std::optional(parse_rational(down_per_length_.text(), "--down-per-length"))
                                 : std::nullopt,
          .length_attribute = length_attribute_.text()};
}

void network_flags::for_each(const std::function<void(const network&)>& visit) const {
  file() == "-" ? for_each_network(std::cin, visit, settings()) : for_each_network(file(), visit, settings());
}

network network_flags::read(const std::string& path, const read_options& settings) {
  return path == "-" ? read_network(std::cin, settings) : read_network(path, settings);
}

template <field T>
model<T> network_flags::model_of(const network& net) const {
  if (!links_ && net.link_up.empty() && net.topology.edge_count() > 0) {
    throw input_error(
        "the file gives no probabilities for its links; add --up P or --down Q, or name the attribute with "
        "--up-attribute");
  }
  return {links_ ? std::vector(net.topology.edge_count(), probability_cast<T>(links_.required()))
                 : net.link_probabilities<T>(),
          nodes_ ? std::vector(net.topology.vertex_count(), probability_cast<T>(nodes_.required()))
                 : net.node_probabilities<T>()};
}

template model<double> network_flags::model_of(const network&) const;
template model<long_float> network_flags::model_of(const network&) const;
template model<rational> network_flags::model_of(const network&) const;

void require_perfect_nodes(const network& net) {
  for (vertex_id v = 0; v < net.node_up.size(); ++v) {
    if (net.node_up[v].value_or(1) != 1)
      throw input_error("this command takes nodes to be perfect, but the file gives \"" + net.node_name(v) +
                        "\" a probability");
  }
}

terminals_flag::terminals_flag(command line)
    : names_(line.option("--terminals", "A,B,C", "Node ids, or labels where unique; all nodes by default")) {}

terminals terminals_flag::in(const network& net) const {
  if (!names_) return {};
  std::vector<vertex_id> chosen;
  std::string name;
  bool in_quotes = false;  // for a name with a comma
  for (const char c : names_.text() + ',') {
    if (c == '"') {
      in_quotes = !in_quotes;
    } else if (c == ',' && !in_quotes) {
      name.erase(name.find_last_not_of(' ') + 1);
      if (name.empty()) throw input_error("--terminals: \"" + names_.text() + "\" has an empty name");
      chosen.push_back(net.node(name));
      // NetworkX's GML numbers the nodes from 0, and puts names such as 1 and 2 in the labels.
      if (net.node_name(chosen.back()) != name && std::count(net.labels.begin(), net.labels.end(), name) > 0)
        notice('"' + name + "\" is one node's id and another's label; the id is taken");
      name.clear();
    } else if (c != ' ' || !name.empty()) {
      name += c;
    }
  }
  if (in_quotes) throw input_error("--terminals: a quote is opened and never closed");
  return terminals(chosen);
}

}  // namespace netrel::cli
