#pragma once

#include <string>
#include <vector>

#include <netrel/model/network.hpp>

#include "flags/result_flags.hpp"

namespace netrel::cli {

/// Prints cuts or paths as they are found: one a line, or in CSV a row for each member.
class set_printer {
 public:
  /// `noun` heads the column that numbers them.
  set_printer(const network& net, const result_flags& output, const char* noun, bool with_nodes);

  void operator()(const std::vector<edge_id>& links, const std::vector<vertex_id>& nodes);

 private:
  [[nodiscard]] std::string word(vertex_id v) const;
  void print_rows(const std::vector<edge_id>& links, const std::vector<vertex_id>& nodes) const;

  const network& net_;
  bool is_json_;
  bool is_csv_;
  bool with_nodes_;
  std::vector<std::string> link_names_;  // ready to print: a list may have millions of lines
  std::size_t count_ = 0;
};

}  // namespace netrel::cli
