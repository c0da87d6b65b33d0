#pragma once

#include <vector>

#include <netrel/model/network.hpp>
#include <netrel/model/sources.hpp>

#include "output/value.hpp"

// The parts of a result that every command words alike.

namespace netrel::cli {

/// `vertices`, `edges`, and the `name` if there is one.
[[nodiscard]] value describe(const network& net);
/// Adds the counts of `sources`, `shared_risks` and `one_way_links`, where there are any.
value& add_model(value& result, const network& net, const std::optional<sources>& supply);

/// Adds the ends' ids and labels.
value& add_ends(value& result, const network& net, edge e);
/// Adds the link's id if the file gives it one, and its ends.
value& add_link(value& result, const network& net, edge_id id);
/// Adds its id, and its label if the file has any.
value& add_node(value& result, const network& net, vertex_id v);
/// For people: its id, or else its ends.
[[nodiscard]] std::string link_name(const network& net, edge_id id);
/// Adds a cut's `links` and `nodes`, which a table shows by name.
value& add_cut(value& result, const network& net, const std::vector<edge_id>& links,
               const std::vector<vertex_id>& nodes);
/// A list that a table and CSV show as one cell.
[[nodiscard]] value in_one_cell(value list, const char* separator = ", ");
/// For a message: the first few names, and how many more there are.
[[nodiscard]] std::string some_names(const network& net, const std::vector<vertex_id>& nodes);
[[nodiscard]] value describe(const big_int& count);
[[nodiscard]] value describe(const std::vector<big_int>& counts);
/// A short list, which a table shows on one line.
[[nodiscard]] value describe_jumps(const std::vector<std::size_t>& jumps);

}  // namespace netrel::cli
