#pragma once

#include <string>
#include <vector>

#include <netrel/report/detail/service/maps.hpp>

namespace netrel::detail {

/// The links, nodes, sections and risks that are to blame.
class blame_part : service_wording {
 public:
  explicit blame_part(const service_wording& words) : service_wording(words) {}

  [[nodiscard]] std::string html() const { return blamed_links() + blamed_sections() + risks(); }

 private:
  /// Empty if none of them is to blame. `detail` is the small print under one's name.
  [[nodiscard]] std::string blame_table(const std::string& heading, const std::string& noun,
                                        const std::vector<element_blame<double>>& list,
                                        function_ref<std::string(std::uint32_t)> name,
                                        function_ref<std::string(std::uint32_t)> detail) const {
    const std::vector<double> shares = shares_of(list);
    std::vector<std::uint32_t> order = highest_first(shares);
    std::erase_if(order, [&](std::uint32_t id) { return shares[id] < 1e-4; });
    const auto figures = [&](std::size_t i) {
      return percent_text(shares[order[i]]) + prose_number(list[order[i]].added_if_down);
    };
    std::string rows;
    for (const tied_rows& run : rows_with_ties(order.size(), 10, 3, figures)) {
      const std::uint32_t id = order[run.first];
      rows += html_row(
          {run.count == 1
               ? name(id) + small_print(detail(id))
               : concat(counted(run.count, noun), ", each",
                        small_print(
                            some_of(run.count, [&](std::size_t i) { return name(order[run.first + i]); }))),
           percent_text(shares[id]), prose_number(list[id].avoidable), prose_number(list[id].added_if_down)});
    }
    return rows.empty() ? ""
                        : html_table({heading, "Share", in_unit("Blame"), in_unit("Added while down")}, rows);
  }

  [[nodiscard]] std::string blamed_links() const {
    const std::string heading = "<h2>What is to blame</h2>\n";
    if (!found_.blamed)
      return heading +
             "<p>The network is too wide to share out the blame, or to weigh risks and new links, in the "
             "time of a report.</p>\n";
    const service_maps maps(*this);
    const study::chosen_blame& blamed = *found_.blamed;
    const std::string tables =
        blame_table(
            "Link", "link", blamed.links, [&](edge_id id) { return link_text(id); },
            [&](edge_id id) {
              return entry_or_empty(net_.link_ids, id).empty() ? "" : ends_text(net_, id);
            }) +
        blame_table(
            "Node", "node", blamed.nodes, [&](vertex_id v) { return node_text(net_, v); },
            [](vertex_id) { return std::string(); });
    return concat(heading,
                  "<p>The blame of a link, node or risk is the unserved demand that would go if it never "
                  "failed. Those that fail "
                  "together each get that blame, so shares can add up to over 100%.",
                  blamed.error > 0 ? concat(" No amount is off by more than ",
                                            figure_text(blamed.error, 1, side::at_most), ".")
                                   : "",
                  "</p>\n", maps.are_one() ? "" : maps.map(false, true),
                  tables.empty() ? "<p>No link or node has 0.01% of the blame.</p>\n" : tables);
  }

  [[nodiscard]] std::string members_text(const std::vector<edge_id>& links,
                                         const std::vector<vertex_id>& nodes) const {
    return detail::members_text(net_, links, nodes);
  }

  [[nodiscard]] std::string blamed_sections() const {
    if (found_.sections.empty()) return "";
    return concat(
        "<h2>Sections that matter</h2>\n<p>A section is all that the devices cannot divide, and stays out "
        "until its fault is repaired. "
        "Its blame is that of its links and nodes together. The network has ",
        counted(found_.sections.size(), "section"), ".</p>\n", service_maps(*this).of_sections(),
        !found_.blamed ? ""
                       : blame_table(
                             "Section", "section", found_.blamed->sections,
                             [](std::uint32_t i) { return concat("section ", i + 1); },
                             [&](std::uint32_t i) {
                               return members_text(found_.sections[i].links, found_.sections[i].nodes);
                             }));
  }

  [[nodiscard]] std::string risks() const {
    if (model_.risks.empty() || !found_.blamed) return "";
    const auto members = [&](std::uint32_t r) {
      const shared_risk<double>& risk = model_.risks[r];
      return concat("For ", yearly_downtime(risk.chance.down),
                    " a year it takes down: ", members_text(risk.links, risk.nodes));
    };
    const std::string table = blame_table(
        "Risk", "risk", found_.blamed->risks, [&](std::uint32_t r) { return risk_text(r); }, members);
    return concat(
        "<h2>Risks that matter</h2>\n<p>A shared risk takes its members down together. The model has ",
        counted(model_.risks.size(), "risk"), table.empty() ? ", and none with 0.01% of the blame" : "",
        ".</p>\n", table);
  }
};

}  // namespace netrel::detail
