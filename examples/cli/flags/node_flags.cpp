#include <algorithm>

#include <netrel/graph/detail/disjoint_sets.hpp>

#include "flags/node_flags.hpp"
#include "output/describe.hpp"
#include "output/terminal.hpp"

namespace netrel::cli {
namespace {

/// A misspelt name usually makes a small part of its own, so that is the one to show.
void give_notice_if_apart(const network& net, const std::vector<vertex_id>& chosen) {
  detail::disjoint_sets parts(net.topology.vertex_count());
  for (const edge& e : net.topology.edges()) parts.unite(e.u, e.v);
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

terminals_flag::terminals_flag(command line)
    : names_(line.option("--terminals", "A,B,C", "Node ids, or labels where unique; all nodes by default")) {}

terminals terminals_flag::in(const network& net) const {
  terminals chosen =
      are_named(net) ? terminals(names_ ? named_nodes(names_, net) : net.terminal_nodes) : terminals();
  give_notice_if_apart(net, chosen.in(net));
  return chosen;
}

}  // namespace netrel::cli
