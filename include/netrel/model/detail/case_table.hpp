#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <netrel/model/failure_case.hpp>
#include <netrel/model/network.hpp>

namespace netrel::detail {

/// The cases of a file.
struct case_table {
  struct column {
    std::string name;
    bool is_down = false;
    packed_fractions cells{};  ///< by element: the links, the nodes and then the risks
  };

  std::vector<column> columns{};
  std::vector<std::string> notices{};
  table_account account{};

  /// What a column leaves empty stays as it is in the model.
  template <field T>
  [[nodiscard]] failure_case<T> case_of(std::size_t index, const network_model<T>& model) const {
    const std::size_t m = model.topology.edge_count();
    const std::size_t n = model.topology.vertex_count();
    failure_case<T> one{model.links, model.nodes};
    one.links.resize(m);
    for (const shared_risk<T>& risk : model.risks) one.risks.push_back(risk.chance);
    const column& own = columns[index];
    for (std::size_t e = 0; e < own.cells.size(); ++e) {
      const std::optional<probability<T>> cell = chance_at<T>(own.cells, e);
      if (!cell) continue;
      if (e >= m && e < m + n) one.nodes.resize(n);
      (e < m       ? one.links[e]
       : e < m + n ? one.nodes[e - m]
                   : one.risks[e - m - n]) = own.is_down ? opposite(*cell) : *cell;
    }
    return one;
  }
};

}  // namespace netrel::detail
