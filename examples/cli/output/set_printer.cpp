#include "output/csv.hpp"
#include "output/print.hpp"
#include "output/set_printer.hpp"

namespace netrel::cli {

set_printer::set_printer(const network& net, const result_flags& output, const char* noun, bool with_nodes)
    : net_(net), is_json_(output.is_json()), is_csv_(output.is_csv()), with_nodes_(with_nodes) {
  if (is_csv_) print_line(noun + std::string(",link,id,source,target") + (with_nodes ? ",node" : ""));
  for (const auto [u, v] : net.topology.edges()) {
    const bool is_one_way = net.topology.is_one_way(static_cast<edge_id>(link_names_.size()));
    link_names_.push_back(is_json_ ? '[' + word(u) + ',' + word(v) + ']'
                                   : word(u) + (is_one_way ? "->" : "-") + word(v));
  }
}

std::string set_printer::word(vertex_id v) const {
  return value(is_json_ ? net_.topology.label(v) : net_.node_name(v)).json();
}

void set_printer::operator()(const std::vector<edge_id>& links, const std::vector<vertex_id>& nodes) {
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
  if (!is_json_) return print_line(ends);
  print_line(R"({"links":[)" + ids + R"(],"ends":[)" + ends + (with_nodes_ ? R"(],"nodes":[)" + names : "") +
             "]}");
}

void set_printer::print_rows(const std::vector<edge_id>& links, const std::vector<vertex_id>& nodes) const {
  for (const edge_id id : links) {
    const edge e = net_.topology.edges()[id];
    std::vector<value> cells{count_, id, detail::entry_or_empty(net_.link_ids, id), net_.topology.label(e.u),
                             net_.topology.label(e.v)};
    if (with_nodes_) cells.emplace_back();
    print_csv_row(cells);
  }
  for (const vertex_id v : nodes) print_csv_row({count_, {}, {}, {}, {}, net_.topology.label(v)});
}

}  // namespace netrel::cli
