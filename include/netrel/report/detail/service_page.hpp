#pragma once

#include <string>

#include <netrel/report/detail/service/additions.hpp>
#include <netrel/report/detail/service/blame.hpp>
#include <netrel/report/detail/service/facts.hpp>
#include <netrel/report/detail/service/summary.hpp>
#include <netrel/report/detail/service/worst_nodes.hpp>

namespace netrel::detail {

inline std::string service_page(const network& net, const service_wording& words) {
  const service_summary summary(words);
  return document_text(net, net.name.empty() ? "Network service" : "Service in " + escape_markup(net.name),
                       concat(summary.opening(), worst_nodes_part(words).html(), blame_part(words).html(),
                              additions_part(words).html(), summary.assumptions()),
                       service_facts(words).all());
}

}  // namespace netrel::detail
