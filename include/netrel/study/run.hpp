#pragma once

#include <string_view>

#include <netrel/study/design.hpp>
#include <netrel/study/lifetime.hpp>
#include <netrel/study/networks.hpp>
#include <netrel/study/percolation.hpp>
#include <netrel/study/random_graphs.hpp>
#include <netrel/study/reliability.hpp>
#include <netrel/study/service.hpp>
#include <netrel/study/shortfall.hpp>
#include <netrel/study/weak_places.hpp>

namespace netrel::study {

/// The study of this name, for a front end that chooses at run time. One that reads no network ignores `net`.
/// Throws `input_error` for `generate`, `convert` and `report`, which give no figures.
template <detail::on_demand = void>
[[nodiscard]] result run(std::string_view name, const network& net, const settings& given) {
  if (name == "service") return service(net, given);
  if (name == "inspect") return inspect(net, given);
  if (name == "blame") return blame(net, given);
  if (name == "shortfall") return shortfall(net, given);
  if (name == "sections") return sections(net, given);
  if (name == "pairs") return pairs(net, given);
  if (name == "reliability") return reliability(net, given);
  if (name == "enclose") return enclose(net, given);
  if (name == "estimate") return estimate(net, given);
  if (name == "bounds") return bounds(net, given);
  if (name == "polynomial") return polynomial(net, given);
  if (name == "importance") return importance(net, given);
  if (name == "cuts") return cuts(net, given);
  if (name == "paths") return paths(net, given);
  if (name == "lifetime") return lifetime(net, given);
  if (name == "signature") return signature(net, given);
  if (name == "growth") return growth(net, given);
  if (name == "design_topology") return design_topology(given);
  if (name == "design_circulant") return design_circulant(given);
  if (name == "design_links") return design_links(net, given);
  if (name == "design_devices") return design_devices(net, given);
  if (name == "design_availability") return design_availability(net, given);
  if (name == "design_compare") return design_compare(net, given);
  if (name == "percolation") return percolation(net, given);
  if (name == "threshold") return threshold(given);
  if (name == "complete") return complete(given);
  if (name == "ensemble") return ensemble(given);
  detail::reject(detail::quote(name), " is not a study that gives figures");
}

}  // namespace netrel::study
