#pragma once

#include <algorithm>
#include <numeric>
#include <string>
#include <vector>

#include <netrel/model/detail/flow_units.hpp>
#include <netrel/report/detail/service_findings.hpp>
#include <netrel/report/detail/shared_parts.hpp>

namespace netrel::detail {

/// What all parts of the page of service share. Every text from the file passes through `escape_markup`.
class service_wording {
 public:
  service_wording(const network& net, const network_model<>& model, const sources& supply,
                  const service_findings& found, const spelling& spell)
      : net_(net),
        model_(model),
        supply_(supply),
        found_(found),
        spell_(spell),
        flow_unit_(net.demands.empty() ? nullptr : find_flow_unit(net.demand_unit)),
        unit_(net.demands.empty()     ? "nodes"
              : flow_unit_ != nullptr ? std::string(flow_unit_->name)
                                      : net.demand_unit) {}

 protected:
  [[nodiscard]] std::string plain_amount(double demand) const {
    return prose_number(demand) + (unit_.empty() ? "" : " " + unit_);
  }
  [[nodiscard]] std::string amount(double demand) const { return escape_markup(plain_amount(demand)); }
  [[nodiscard]] std::string in_unit(const std::string& heading) const {
    return heading + small_print(escape_markup(unit_));
  }
  [[nodiscard]] double share_of(double demand) const {
    return found_.total.expected > 0 ? demand / found_.total.expected : 0;
  }

  [[nodiscard]] double all_demand() const {
    return std::accumulate(found_.demands.begin(), found_.demands.end(), 0.0);
  }

  [[nodiscard]] bool has_customers() const {
    return std::any_of(found_.customers.begin(), found_.customers.end(),
                       [](double count) { return count > 0; });
  }

  [[nodiscard]] std::string link_text(edge_id id) const { return escape_markup(plain_link_name(net_, id)); }
  [[nodiscard]] std::string risk_text(std::size_t r) const {
    return escape_markup(plain_risk_name(net_, model_, r));
  }

  [[nodiscard]] std::vector<double> shares_of(const std::vector<element_blame<double>>& list) const {
    std::vector<double> shares;
    shares.reserve(list.size());
    for (const element_blame<double>& element : list) shares.push_back(share_of(element.avoidable));
    return shares;
  }

  const network& net_;
  const network_model<>& model_;
  const sources& supply_;
  const service_findings& found_;
  const spelling& spell_;
  const flow_unit* flow_unit_;  // null if it is not known
  std::string unit_;
};

}  // namespace netrel::detail
