#pragma once

#include <optional>
#include <utility>
#include <vector>

#include <netrel/bounds/enclosure.hpp>
#include <netrel/exact/reliability.hpp>
#include <netrel/rules/detail/flow_judge.hpp>
#include <netrel/rules/detail/loss_types.hpp>
#include <netrel/service/blame.hpp>

namespace netrel::detail {

/// For judging one state of so many elements, as measured on grids of 24 to 1,354 buses.
inline double flow_nanoseconds(double elements) { return 4000 + 10 * elements; }

/// A model and a question, checked and made ready for its shortfall.
template <ordered_field T>
class transport {
 public:
  transport(const network_model<T>& model, const question& asked, supervisor& guard)
      : model_(require_no_devices(model, "the shortfall")),
        demands_(demands_of(model)),
        named_(named_sources(model, asked)),
        space_(pose(model, std::optional(suppliers())), model.units, identical_units::grouped, guard),
        net_(make_network(guard)),
        judges_(guard.threads(), flow_judge<T>(net_, guard)) {}

  transport(const transport&) = delete;

  [[nodiscard]] const state_space<T>& space() const { return space_; }

  /// It refers to this object.
  [[nodiscard]] judge<T> rule() const {
    return {*this, flow_nanoseconds(static_cast<double>(space_.whole.size())), false};
  }

  state_loss<T> operator()(unsigned worker, const box_to_judge<T>& box, reliances& witness) const {
    return judges_[worker].examine(box.ranges, witness);
  }

  /// If not, all that a source reaches is served in full, and the two functions below give the answer.
  [[nodiscard]] bool can_bind() const { return can_bind_; }

  [[nodiscard]] loss_result<T> by_connection(const options& limits) const {
    const blame_result<T> found = blame(with_all_nodes(), {.sources = suppliers()}, limits);
    return {reliability_of(all_served(), limits), found.expected_unserved_demand, avoidable_in(found)};
  }

  /// Where capacities can bind, only those ends that still hold.
  [[nodiscard]] loss_enclosure bounds_by_connection(double tolerance, const options& limits) const
    requires std::same_as<T, double>
  {
    loss_enclosure found;
    if (!has_demand()) return found;
    const enclosure served = enclosure_of(all_served(), {.tolerance = tolerance, .limits = limits});
    found.upper = served.upper;
    if (!can_bind_) found.lower = served.lower;
    limit_met_by([&] {
      const blame_enclosure lost =
          enclose_blame(with_all_nodes(), {.sources = suppliers()}, {tolerance / 2, 1e-280, limits});
      const double rounding = static_cast<double>(space_.whole.size() + 8) * 0x1p-52;
      found.expected_loss_lower = lost.expected_unserved_demand * (1 - rounding);
      if (can_bind_) return;
      found.expected_loss_upper = lost.expected_unserved_demand * (1 + rounding) + lost.error;
      found.avoidable = avoidable_in(lost);
      found.avoidable.error = lost.error;
    });
    return found;
  }

  [[nodiscard]] bool has_demand() const { return !consumers().empty(); }

 private:
  static std::vector<vertex_id> named_sources(const network_model<T>& model, const question& asked) {
    if (model.has_unread_capacities)
      reject("the file has capacities, which are read only if `read_options::capacities` is set");
    if (asked.terminals.are_named() || asked.ignore_sources)
      reject(
          "the shortfall is that of all demands from the sources, and so takes neither {.terminals} nor "
          "{.ignore_sources}");
    if (!asked.sources && model.sources.empty() && model.units.empty())
      reject(no_source, ", or give {.units}");
    return asked.sources ? asked.sources->list() : model.sources;
  }

  [[nodiscard]] sources suppliers() const {
    std::vector<vertex_id> all = named_;
    for (const supply_unit<T>& unit : model_.units) {
      require_vertex(model_.topology, unit.node, "a unit's node");
      all.push_back(unit.node);
    }
    return sources(std::move(all));
  }

  [[nodiscard]] std::vector<vertex_id> consumers() const {
    std::vector<vertex_id> all;
    for (vertex_id v = 0; v < demands_.size(); ++v) {
      if (!is_known_zero(demands_[v])) all.push_back(v);
    }
    return all;
  }

  [[nodiscard]] posed_question<T> all_served() const {
    return pose_for_whole(model_, {terminals(consumers()), suppliers()});
  }

  [[nodiscard]] network_model<T> with_all_nodes() const {
    network_model<T> model = model_;
    model.nodes.resize(model.topology.vertex_count());
    return model;
  }

  static avoidable_losses<T> avoidable_in(const blame_result<T>& found) {
    const auto list = [](const std::vector<element_blame<T>>& all) {
      std::vector<T> own;
      own.reserve(all.size());
      for (const element_blame<T>& one : all) own.push_back(one.avoidable);
      return own;
    };
    return {list(found.links), list(found.nodes), list(found.risks)};
  }

  transport_network<T> make_network(const supervisor& guard) {
    const std::size_t n = model_.topology.vertex_count();
    const std::size_t m = model_.topology.edge_count();
    if (model_.source_capacities.size() > n || model_.link_capacities.size() > m)
      reject("there are more capacities than the graph has vertices or edges");
    T total(0);
    for (const T& demand : demands_) total += demand;
    // No flow needs more than the total, so the digits of a capacity such as 1e30 do not matter.
    const T ample = rounds<T> ? T(total + total / T(1024)) : total;
    std::vector<T> numbers = demands_;
    buffer<bool> is_unlimited;
    const auto add = [&](const std::optional<T>& capacity) {
      is_unlimited.push_back(!capacity || !(*capacity < ample));
      numbers.push_back(capacity && !is_unlimited.back() ? *capacity : T(0));
    };
    const auto stated = [](const std::vector<std::optional<T>>& all, std::size_t i, const char* kind) {
      std::optional<T> own = i < all.size() ? all[i] : std::nullopt;
      if (own && !(T(0) < *own || *own == T(0)))
        reject("the capacity of ", kind, " ", i, " is negative or no number");
      return own;
    };
    buffer<bool> is_named(n), has_units(n);
    for (const vertex_id v : named_) is_named[v] = true;
    for (const supply_unit<T>& unit : model_.units) has_units[unit.node] = true;
    for (vertex_id v = 0; v < n; ++v) {
      const std::optional<T> own = stated(model_.source_capacities, v, "source");
      add(is_named[v] && (own || !has_units[v]) ? own : T(0));
      can_bind_ = can_bind_ || has_units[v] || (is_named[v] && !is_unlimited.back());
    }
    for (edge_id id = 0; id < m; ++id) {
      add(stated(model_.link_capacities, id, "link"));
      can_bind_ = can_bind_ || !is_unlimited.back();
    }
    for (const supply_unit<T>& unit : model_.units) add(unit.capacity);
    can_bind_ = can_bind_ || !has_demand();  // the other engines need a terminal
    return {space_, {numbers, "demands and capacities"}, is_unlimited, model_.units, guard};
  }

  const network_model<T>& model_;
  std::vector<T> demands_;
  std::vector<vertex_id> named_;
  bool can_bind_ = false;
  state_space<T> space_;
  transport_network<T> net_;
  mutable std::vector<flow_judge<T>> judges_;  // each thread uses its own
};

}  // namespace netrel::detail
