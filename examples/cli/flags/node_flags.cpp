#include <algorithm>

#include <netrel/graph/detail/adjacency.hpp>
#include <netrel/graph/detail/disjoint_sets.hpp>

#include "flags/node_flags.hpp"
#include "output/describe.hpp"
#include "output/terminal.hpp"

namespace netrel::cli {
namespace {

/// A misspelt name usually makes a small part of its own, so that is the one to show.
void give_notice_if_apart(const network& net, const std::vector<vertex_id>& chosen) {
  detail::disjoint_sets parts(net.topology);
  std::vector<vertex_id> sizes(net.topology.vertex_count());
  for (vertex_id v = 0; v < sizes.size(); ++v) ++sizes[parts.find(v)];
  vertex_id smallest = parts.find(chosen[0]);
  bool are_apart = false;
  for (const vertex_id v : chosen) {
    are_apart = are_apart || parts.find(v) != smallest;
    if (sizes[parts.find(v)] <= sizes[smallest]) smallest = parts.find(v);
  }
  if (!are_apart) return;
  std::vector<vertex_id> members;
  for (vertex_id v = 0; v < sizes.size(); ++v) {
    if (parts.find(v) == smallest) members.push_back(v);
  }
  notice("the terminals are not connected even with every link up; the smallest part is " +
         some_names(net, members));
}

void give_notice_if_unreached(const network& net, const sources& supply, std::vector<vertex_id> nodes) {
  const detail::buffer<bool> is_reached = detail::reached_from(
      detail::adjacency(net, detail::heading::forward), detail::source_flags(net, supply));
  std::erase_if(nodes, [&](vertex_id v) { return is_reached[v]; });
  if (!nodes.empty())
    notice("no source reaches these nodes even with every link up, so they are never served: " +
           some_names(net, nodes));
}

sources without_repeats(std::vector<vertex_id> list) {
  std::sort(list.begin(), list.end());
  list.erase(std::unique(list.begin(), list.end()), list.end());
  return sources(std::move(list));
}

}  // namespace

std::vector<vertex_id> named_nodes(const flag& names, const network& net) {
  std::vector<vertex_id> chosen;
  std::string name;
  bool in_quotes = false;  // for a name with a comma
  for (const char c : names.text() + ',') {
    if (c == '"') {
      in_quotes = !in_quotes;
    } else if (c == ',' && !in_quotes) {
      name.erase(name.find_last_not_of(' ') + 1);
      if (name.empty()) throw input_error(names.name() + ": \"" + names.text() + "\" has an empty name");
      chosen.push_back(net.node(name));
      // NetworkX's GML numbers the nodes from 0, and puts names such as 1 and 2 in the labels.
      if (net.node_name(chosen.back()) != name && std::count(net.labels.begin(), net.labels.end(), name) > 0)
        notice('"' + name + "\" is one node's id and another's label; the id is taken");
      name.clear();
    } else if (c != ' ' || !name.empty()) {
      name += c;
    }
  }
  if (in_quotes) throw input_error(names.name() + ": a quote is opened and never closed");
  return chosen;
}

sources_flag::sources_flag(command line)
    : names_(line.option("--sources", "A,B,C", "The nodes that supply the others, in place of the file's")) {}

sources sources_flag::required(const network& net) const {
  if (!names_ && net.source_nodes.empty())
    throw input_error(
        "there is no source; name some with --sources, or give --nodes a table with a column `source`");
  sources supply = without_repeats(names_ ? named_nodes(names_, net) : net.source_nodes);
  give_notice_if_unreached(net, supply, terminals().in(net));
  return supply;
}

std::optional<sources> sources_flag::declared(const network& net) const {
  if (names_) return without_repeats(named_nodes(names_, net));
  if (net.source_nodes.empty()) return std::nullopt;
  if (net.sources_are_declared) return without_repeats(net.source_nodes);
  notice("the file marks nodes as sources, which count here only if --sources names them");
  return std::nullopt;
}

terminals_flag::terminals_flag(command line)
    : names_(line.option("--terminals", "A,B,C", "Node ids, or labels where unique; all nodes by default")) {}

terminals terminals_flag::in(const network& net, const std::optional<sources>& supply) const {
  terminals chosen =
      are_named(net) ? terminals(names_ ? named_nodes(names_, net) : net.terminal_nodes) : terminals();
  if (supply) give_notice_if_unreached(net, *supply, chosen.in(net));
  if (!supply) give_notice_if_apart(net, chosen.in(net));
  if (!supply && net.sources_are_declared && !net.source_nodes.empty())
    notice(
        "this asks whether the terminals stay connected to each other, so the file's sources play no part");
  return chosen;
}

asked_nodes question_flags::in(const network& net, value& result) const {
  const std::optional<sources> given = sources_.declared(net);
  const terminals chosen = terminals_.in(net, given);
  add_model(result, net, given);
  return {given ? *given : detail::first_of(net, chosen), chosen, given.has_value()};
}

}  // namespace netrel::cli
