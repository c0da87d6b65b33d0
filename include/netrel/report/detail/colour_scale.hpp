#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <string>
#include <vector>

#include <netrel/report/detail/wording.hpp>

namespace netrel::detail {

/// Deals values to the classes 0 to 4, whose limits are round numbers.
class colour_scale {
 public:
  colour_scale() = default;

  /// For shares, in steps of ten. One that is too small to matter gets no colour.
  static colour_scale of_shares(const std::string& caption, std::vector<double> shares) {
    for (double& share : shares) share *= 100;
    return {caption, "%", std::move(shares), 2, 0.001, HUGE_VAL};
  }

  /// For chances of being down, as minutes a year, in steps of about three. What is always down would leave
  /// no colours for the rest, so it does not set the scale.
  static colour_scale of_minutes(const std::string& caption, std::vector<double> chances) {
    for (double& chance : chances) chance *= minutes_a_year;
    return {caption, "", std::move(chances), 1, 1e-300, minutes_a_year};
  }

  /// Only this upper limit is known of the chance; its value should be 0.
  void set_limit(std::size_t id, double chance) { limits_[id] = chance * minutes_a_year; }

  [[nodiscard]] bool empty() const { return values_.empty(); }
  [[nodiscard]] const std::vector<double>& values() const { return values_; }

  [[nodiscard]] int class_of(std::size_t id) const {
    for (std::size_t i = 0; i < floors_.size(); ++i) {
      if (values_[id] > floors_[i] * (1 + 1e-9)) return 4 - static_cast<int>(i);
    }
    return 0;
  }

  /// What follows a name in its tooltip.
  [[nodiscard]] std::string remark(std::size_t id) const {
    if (empty()) return "";
    if (limits_.contains(id))
      return ": below " + figure_text(limits_.at(id), 2, side::at_most) + " minutes a year";
    return ": " +
           (unit_.empty() ? prose_number(values_[id]) + " minutes a year" : percent_text(values_[id] / 100));
  }

  /// Only the classes that occur. `style` and the class's number make the swatch's CSS class.
  [[nodiscard]] std::string key(const std::string& style) const {
    if (floors_.empty()) return "";
    std::array<bool, 5> occurs{};
    for (std::size_t id = 0; id < values_.size(); ++id) occurs[static_cast<std::size_t>(class_of(id))] = true;
    std::string text = concat("<p class=\"key\"><b>", caption_, "</b> ");
    for (std::size_t i = 0; i < floors_.size(); ++i) {
      if (occurs[4 - i])
        text += concat("<span><i class=\"", style, 4 - i, "\"></i> over ", prose_number(floors_[i]), unit_,
                       "</span> ");
    }
    return concat(text, occurs[0] ? concat("<span><i class=\"", style, "0\"></i> less</span>") : "",
                  "</p>\n");
  }

 private:
  colour_scale(std::string caption, std::string unit, std::vector<double> values, int half_decades,
               double least, double ceiling)
      : caption_(std::move(caption)), unit_(std::move(unit)), values_(std::move(values)) {
    double highest = 0;
    for (const double value : values_) highest = value < ceiling ? std::max(highest, value) : highest;
    if (highest == 0 && !values_.empty() && *std::max_element(values_.begin(), values_.end()) > 0)
      highest = ceiling;
    if (!(highest > least)) return;
    for (int step = static_cast<int>(std::floor(2 * std::log10(highest / 1.5))); floors_.size() < 4;
         step -= half_decades) {
      const double floor = std::pow(10, std::floor(step / 2.0)) * (step % 2 == 0 ? 1 : 3);
      if (floor < least) break;
      floors_.push_back(floor);
    }
  }

  std::string caption_;
  std::string unit_;
  std::vector<double> values_;
  std::map<std::size_t, double> limits_;
  std::vector<double> floors_;  // of the classes 4, 3, 2 and 1
};

}  // namespace netrel::detail
