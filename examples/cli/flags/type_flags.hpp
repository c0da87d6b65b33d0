#pragma once

#include <algorithm>
#include <map>
#include <string>

#include <netrel/io/read_options.hpp>
#include <netrel/model/network.hpp>

#include "flags/lifetime_flags.hpp"
#include "numbers/number_format.hpp"

namespace netrel::cli {

/// --type-attribute, --law and --mission-time.
class type_flags {
 public:
  explicit type_flags(command line)
      : attribute_(line.option("--type-attribute", "NAME",
                               "The attribute or column with each link's or node's type")),
        laws_(line.option("--law", "TYPE=LAW",
                          "How long one type lasts, such as pump=weibull(2,10); once for each")
                  .again()),
        mission_(line.option("--mission-time", "T", "Also the chance of lasting so long")) {}

  [[nodiscard]] read_options added_to(read_options settings) const {
    settings.type_attribute = attribute_.text();
    return settings;
  }

  /// By type. Each must be one of the network's.
  [[nodiscard]] std::map<std::string, link_law> laws(const network& net) const {
    std::map<std::string, link_law> by_type;
    for (const std::string& text : laws_.texts()) {
      const std::string type = text.substr(0, text.rfind('='));
      if (type == text) detail::reject("--law: ", detail::quote(text), " is not like TYPE=weibull(2,10)");
      if (std::count(net.link_types.begin(), net.link_types.end(), type) +
              std::count(net.node_types.begin(), net.node_types.end(), type) ==
          0)
        detail::reject("--law: no link or node has the type ", detail::quote(type));
      if (!by_type.emplace(type, parse_law(text.substr(type.size() + 1), "--law")).second)
        detail::reject("--law: the type ", detail::quote(type), " has two");
    }
    return by_type;
  }

  [[nodiscard]] const flag& given_laws() const { return laws_; }
  [[nodiscard]] const flag& mission() const { return mission_; }

  /// Without the mean, for a caller that knows it exactly.
  void add_measures(value& result, const lifetime_distribution& lifetime, const number_format& number,
                    bool with_mean = true) const {
    if (with_mean) result["mean_time_to_failure"] = lifetime.mean();
    result["median_time_to_failure"] = lifetime.quantile(down(0.5));
    if (!mission_) return;
    number.require_double();
    number.add_sides(result.set("mission_time", mission_.positive()), lifetime(mission_.positive()));
  }

 private:
  flag attribute_, laws_, mission_;
};

}  // namespace netrel::cli
