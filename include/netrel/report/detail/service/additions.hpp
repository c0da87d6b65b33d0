#pragma once

#include <string>
#include <utility>

#include <netrel/report/detail/service/wording.hpp>

namespace netrel::detail {

/// The links and the devices that are worth adding.
class additions_part : service_wording {
 public:
  explicit additions_part(const service_wording& words) : service_wording(words) {}

  [[nodiscard]] std::string html() const { return new_links() + new_devices(); }

 private:
  [[nodiscard]] std::string new_links() const {
    if (!found_.blamed) return "";
    std::string rows;
    double before = found_.total.expected;
    for (const link_addition<double>& addition : found_.additions) {
      const double after = addition.reliability.down * all_demand();
      const double saved = std::exchange(before, after) - after;
      rows += html_row({new_link_text(net_, found_.candidates[addition.candidate]),
                        percent_text(share_of(saved)), prose_number(saved), prose_number(after)});
    }
    return additions_text(
        net_, found_, spell_,
        html_table({"New link", "Share saved", in_unit("Saves"), in_unit("Left unserved")}, rows));
  }

  [[nodiscard]] std::string new_devices() const {
    if (!model_.devices) return "";
    const std::string heading = "<h2>Devices worth adding</h2>\n";
    const std::string own_way = advice(
        " {design_devices} weighs other kinds, costs, and the automation of those that there are.</p>\n",
        spell_);
    if (found_.new_devices.empty())
      return concat(heading,
                    found_.all_devices_were_weighed
                        ? "<p>No single device was found that would save 0.1%."
                        : "<p>The network is too large to weigh new devices in the time of a report.",
                    own_way);
    std::string rows;
    for (const proposed_device& one : found_.new_devices)
      rows += html_row(
          {concat(
               link_text(one.link), " at ", node_text(net_, one.node),
               small_print(entry_or_empty(net_.link_ids, one.link).empty() ? "" : ends_text(net_, one.link))),
           percent_text(one.share_saved),
           has_customers() ? prose_number(one.after.customer_unavailability * minutes_a_year) : "",
           prose_number(one.after.expected_unserved_demand)});
    const proposed_device& first = found_.new_devices[0];
    const rational minutes = first.switching_time * time_ratio(net_.time_unit, "minute").value_or(0);
    return concat(
        heading, "<p>Each is a ", escape_markup(first.kind),
        minutes > 0 ? " that acts after " + prose_number(from_rational<double>(minutes)) + " minutes" : "",
        ", at an end of a link that has no device. It is the one that lowers ",
        has_customers() ? "SAIDI" : "the unserved demand", " most, given those above it.",
        found_.all_devices_were_weighed ? "" : " There was no time to seek more.", own_way,
        html_table({"New device", "Share saved",
                    has_customers() ? "SAIDI" + small_print("minutes a year") : "", in_unit("Left unserved")},
                   rows));
  }
};

}  // namespace netrel::detail
