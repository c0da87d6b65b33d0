#pragma once

#include <string_view>

#include <netrel/io/detail/meaning/network_builder.hpp>
#include <netrel/io/detail/text/records.hpp>

namespace netrel::detail {

inline bool is_dimacs(std::string_view text) {
  record words;
  words.take_words(first_line_but(text, "c%"));
  return words[0] == "p" && words.size() >= 4 && !starts_like_a_number(words[1]) &&
         starts_like_a_number(words[2]) && starts_like_a_number(words[3]);
}

/// "p PROBLEM nodes links", and then "e u v" for an edge, "a u v weight" for an arc, or as in PACE just "u
/// v".
inline void read_dimacs(const reading& job) {
  network_builder builder(job, network_builder::nodes::declared);
  word_lines line(job.source, '\0');
  std::optional<std::uint64_t> promised;
  bool has_capacities = false;  // the weights of a flow problem are
  while (line.next(true)) {
    if (line.line().starts_with('c') || line.line().starts_with('%')) continue;
    if (!promised) {
      constexpr std::string_view form = R"("p edge nodes links")";
      if (line[0] != "p") line.expected(form);
      if (is_one_of(line[1], " cnf wcnf sat hs aux "))
        job.source.fail(line.offset(), "this DIMACS file holds no graph: ", quote(line.line()));
      builder.add_numbered_nodes(
          line.whole_number(2, form) + (line[1] == "ocr" ? line.whole_number(3, form) : 0), 1, line.offset(),
          job.source.text.size());
      has_capacities = line[1] == "max" && reads_capacities(job.settings);
      promised = line.whole_number(line[1] == "ocr" ? 4 : 3, form);
    } else if (line[0] == "n" && (line[2] == "s" || line[2] == "t")) {
      builder.result().terminal_nodes.push_back(builder.numbered(line[1], line.offset()));
    } else if (!is_one_of(line[0], " n v d x ")) {
      const std::size_t first = line[0] == "e" || line[0] == "a" ? 1 : 0;
      if (line.size() < first + 2) line.expected(R"("e u v", "a u v weight" or "u v")");
      const attribute weight{has_capacities ? "capacity" : "weight", line[first + 2], line.offset()};
      builder.add_link(builder.numbered(line[first], line.offset()),
                       builder.numbered(line[first + 1], line.offset()), {&weight, 1}, line.offset(),
                       line[0] == "a" ? direction::one_way : direction::both_ways);
    }
  }
  if (const std::size_t count = builder.result().topology.edge_count(); promised && count != *promised)
    builder.doubt(doubts::whole_file, "the problem line promises ", *promised, " links, but there are ",
                  count);
  job.deliver(builder);
}

}  // namespace netrel::detail
