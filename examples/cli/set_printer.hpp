#pragma once

#include <string>
#include <vector>

#include "flags.hpp"
#include "terminal.hpp"

namespace netrel::cli {

/// Prints cuts or paths as they are found: one a line, or in CSV a row for each member.
class set_printer {
 public:
  set_printer(const network& net, const request& asked, study::result_writer& out)
      : net_(net),
        out_(out),
        is_json_(asked.format == study::result_format::json),
        is_csv_(asked.format == study::result_format::csv),
        with_nodes_(asked.settings.of.value_or(cut_members::links) != cut_members::links) {
    if (is_csv_)
      out.write_line((asked.settings.list ? "cut" : "path") + std::string(",link,id,source,target") +
                     (with_nodes_ ? ",node" : ""));
    for (const auto [u, v] : net.topology.edges()) {
      const bool is_one_way = net.topology.is_one_way(static_cast<edge_id>(link_names_.size()));
      link_names_.push_back(is_json_ ? '[' + word(u) + ',' + word(v) + ']'
                                     : word(u) + (is_one_way ? "->" : "-") + word(v));
    }
  }

  void operator()(const element_cut& set) {
    const auto& [links, nodes] = set;
    clear_progress();
    ++count_;
    if (is_csv_) return print_rows(links, nodes);
    const auto append = [this](std::string& list, const std::string& item) {
      list.append(list.empty() ? "" : (is_json_ ? "," : " ")).append(item);
    };
    std::string ids;
    std::string ends;
    std::string names;
    for (const edge_id id : links) {
      append(ids, std::to_string(id));
      append(ends, link_names_[id]);
    }
    for (const vertex_id v : nodes) append(is_json_ ? names : ends, word(v));
    if (!is_json_) return out_.write_line(ends);
    out_.write_line(R"({"links":[)" + ids + R"(],"ends":[)" + ends +
                    (with_nodes_ ? R"(],"nodes":[)" + names : "") + "]}");
  }

 private:
  [[nodiscard]] std::string word(vertex_id v) const {
    return study::to_json(is_json_ ? net_.topology.label(v) : net_.node_name(v));
  }

  void print_rows(const std::vector<edge_id>& links, const std::vector<vertex_id>& nodes) const {
    for (const edge_id id : links) {
      const edge e = net_.topology.edges()[id];
      std::vector<study::value> cells{count_, id, id < net_.link_ids.size() ? net_.link_ids[id] : "",
                                      net_.topology.label(e.u), net_.topology.label(e.v)};
      if (with_nodes_) cells.emplace_back();
      out_.write_csv_row(cells);
    }
    for (const vertex_id v : nodes) out_.write_csv_row({count_, {}, {}, {}, {}, net_.topology.label(v)});
  }

  const network& net_;
  study::result_writer& out_;
  bool is_json_;
  bool is_csv_;
  bool with_nodes_;
  std::vector<std::string> link_names_;  // ready to print: a list may have millions of lines
  std::size_t count_ = 0;
};

}  // namespace netrel::cli
