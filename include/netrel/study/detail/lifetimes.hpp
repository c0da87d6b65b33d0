#pragma once

#include <map>
#include <string>

#include <netrel/lifetime/lifetime_distribution.hpp>
#include <netrel/model/named_laws.hpp>
#include <netrel/study/detail/inquiry.hpp>

namespace netrel::study::detail {

/// The law of every link; empty if the settings name none.
template <on_demand = void>
any_law common_law(const settings& given) {
  if (given.rate) return law_named("rate", {from_rational<double>(*given.rate)}, "{.rate}");
  for (const auto& [name, parameters] :
       {std::pair("weibull", &given.weibull), std::pair("gamma", &given.gamma),
        std::pair("lognormal", &given.lognormal)}) {
    if (parameters->empty()) continue;
    if (parameters->size() != 2) reject("{.", name, "} takes two numbers");
    return law_named(name, *parameters, concat("{.", name, '}'));
  }
  return {};
}

/// Each type must be one of the network's.
template <on_demand = void>
std::map<std::string, any_law> laws_by_type(const network& net, const settings& given) {
  std::map<std::string, any_law> laws;
  for (const std::string& text : given.law) {
    const std::string type = text.substr(0, text.rfind('='));
    if (type == text) reject("{.law}: ", quote(text), " is not like TYPE=weibull(2,10)");
    if (std::count(net.link_types.begin(), net.link_types.end(), type) +
            std::count(net.node_types.begin(), net.node_types.end(), type) ==
        0)
      reject("{.law}: no link or node has the type ", quote(type));
    if (!laws.emplace(type, parse_law(text.substr(type.size() + 1), "{.law}")).second)
      reject("{.law}: the type ", quote(type), " has two");
  }
  return laws;
}

inline std::size_t curve_intervals(const settings& given) {
  const std::uint64_t count = given.points.value_or(100);
  if (count < 1 || count > 1'000'000) reject("{.points}: ", count, " is not between 1 and 1000000");
  return static_cast<std::size_t>(count);
}

/// Up to `until`, or else to where one in a thousand is left. The names are those of the two sides.
template <on_demand = void>
void add_curve(inquiry<>& run, const lifetime_distribution& lifetime, const char* up_name,
               const char* down_name) {
  const double end =
      run.given.until ? require_positive(*run.given.until, "{.until}") : lifetime.quantile(up(0.001));
  if (end == 0 || std::isinf(end))
    reject("the network is down from the start, or never; give the curve's end with {.until}");
  table& rows = run.add_table("curve");
  for (std::size_t i = 0, last = curve_intervals(run.given); i <= last; ++i) {
    const double time = end * static_cast<double>(i) / static_cast<double>(last);
    const probability<double> state = lifetime(time);
    rows.add(record()
                 .set("time", time)
                 .set(up_name, state.up)
                 .set(down_name, state.down)
                 .set("hazard_rate", i == 0 ? value() : lifetime.hazard_rate(time)));
  }
}

}  // namespace netrel::study::detail
