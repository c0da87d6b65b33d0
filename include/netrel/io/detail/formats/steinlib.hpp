#pragma once

#include <array>
#include <string>
#include <string_view>

#include <netrel/io/detail/meaning/network_builder.hpp>
#include <netrel/io/detail/text/records.hpp>

namespace netrel::detail {

inline bool is_steinlib(std::string_view text) {
  const std::string first = lower_case(first_line_but(text, "#").substr(0, 100));
  return first.starts_with("33d32945 stp") || ((first == "section graph" || first == "section comment") &&
                                               text.find("\nEND") != std::string_view::npos);
}

/// SteinLib's STP: sections from "SECTION name" to "END". The graph's has "Nodes n", "Edges m", "E u v
/// weight" and "A u v weight", and that of the terminals "T v".
inline void read_steinlib(const reading& job) {
  network_builder builder(job, network_builder::nodes::declared);
  network& net = builder.result();
  word_lines line(job.source, '#');
  std::string section;
  std::uint64_t links = 0;
  std::optional<std::uint64_t> terminals;
  while (line.next(true)) {
    const std::string key = lower_case(line[0]);
    const auto node = [&](std::size_t i) { return builder.numbered(line[i], line.offset()); };
    if (key == "section" || key == "end") {
      section = lower_case(line[1]);
    } else if (section == "graph" && key == "nodes") {
      builder.add_numbered_nodes(line.whole_number(1, R"("Nodes n")"), 1, line.offset(),
                                 job.source.text.size());
    } else if (section == "graph" && (key == "edges" || key == "arcs")) {
      links += line.whole_number(1, R"("Edges m")");
    } else if (section == "graph") {
      if (key != "e" && key != "a") line.expected(R"("E u v weight" or "A u v weight")");
      const attribute weight{"weight", line[3], line.offset()};
      builder.add_link(node(1), node(2), {&weight, 1}, line.offset(),
                       key == "a" ? direction::one_way : direction::both_ways);
    } else if (section == "terminals" && key == "terminals") {
      terminals = line.whole_number(1, R"("Terminals k")");
    } else if (section == "terminals" && (key == "t" || key == "tp")) {
      net.terminal_nodes.push_back(node(1));
    } else if (section == "coordinates" && key.starts_with("dd")) {
      builder.describe_node(
          node(1), std::array{attribute{"x", line[2], line.offset()}, attribute{"y", line[3], line.offset()}},
          line.offset());
    } else if (section == "comment" && key == "name") {
      net.name = line[1];
    }
  }
  if (links != net.topology.edge_count() || terminals.value_or(0) != net.terminal_nodes.size()) {
    builder.doubt(doubts::whole_file, "the file promises ", links, " links and ", terminals.value_or(0),
                  " terminals, but has ", net.topology.edge_count(), " and ", net.terminal_nodes.size());
  }
  job.deliver(builder);
}

}  // namespace netrel::detail
