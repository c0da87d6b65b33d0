#include <algorithm>
#include <limits>
#include <numeric>

#include <netrel/graph/connectivity.hpp>
#include <netrel/lifetime/growing_graph.hpp>

#include "commands/common.hpp"

namespace netrel::cli {
namespace {

struct growth_command {
  command line;
  limit_flags limits{line};
  network_flags input{line, chances::none, limits};
  result_flags output{line};

  void run() const {
    const number_format number = output.number();
    input.for_each([&](const network& net) {
      constexpr std::size_t most_links = 500;  // each step prints a number for every link so far
      if (net.topology.edge_count() > most_links)
        detail::refuse(limit::size, "growth: ", net.topology.edge_count(), " links are past the limit of ",
                       most_links);
      if (!is_connected(net.topology)) throw input_error("growth: the network is not connected");
      output.print(describe(net).set("steps", steps(net, number)));
    });
  }

  /// Each step takes the file's first link that touches what has grown.
  [[nodiscard]] value steps(const network& net, const number_format& number) const {
    constexpr vertex_id absent = std::numeric_limits<vertex_id>::max();
    const auto& links = net.topology.edges();
    std::vector<vertex_id> grown_as(net.topology.vertex_count(), absent);
    if (!links.empty()) grown_as[links[0].u] = 0;
    std::vector<edge_id> waiting(links.size());
    std::iota(waiting.begin(), waiting.end(), edge_id{0});
    growing_graph grown;
    value rows = value::list();
    while (!waiting.empty()) {
      const auto next = std::find_if(waiting.begin(), waiting.end(), [&](edge_id id) {
        return grown_as[links[id].u] != absent || grown_as[links[id].v] != absent;
      });
      vertex_id& u = grown_as[links[*next].u];
      vertex_id& v = grown_as[links[*next].v];
      const bool is_chord = u != absent && v != absent;
      value mended;
      if (is_chord) {
        mended = in_one_cell(describe(grown.mended_by_chord(u, v, limits())), " ");
        grown.add_chord(u, v, limits());
      } else {
        (u == absent ? u : v) = grown.add_pendant(std::min(u, v));
      }
      add_link(rows.push_back({}), net, *next)
          .set("added_as", is_chord ? "chord" : "pendant")
          .set("failure_distribution", in_one_cell(number(grown.system().failure_distribution()), " "))
          .set("mended_by_chord", std::move(mended));
      waiting.erase(next);
    }
    return rows;
  }
};

}  // namespace

void add_growth(command program) {
  program.add<growth_command>("growth",
                              "Link by link, the chance that k failures disconnect what has been built");
}

}  // namespace netrel::cli
