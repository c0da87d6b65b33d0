#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <netrel/bounds/enclosure.hpp>
#include <netrel/exact/reliability.hpp>
#include <netrel/rules/detail/exact_loss.hpp>
#include <netrel/rules/detail/path_judge.hpp>
#include <netrel/rules/detail/sampled_loss.hpp>
#include <netrel/sampling/estimate.hpp>

namespace netrel {

/// A terminal counts only if one working path from a source keeps to all that is set here.
template <ring T = double>
struct path_limit {
  std::optional<std::uint64_t> max_hops{};  ///< links
  std::optional<T> max_length{};            ///< the sum of the model's `link_lengths`
};

namespace detail {

/// A question with a limit on paths, in the terms of both methods.
template <ring T>
struct limited_question {
  const state_space<T>& space;
  const judge<T>& rule;
  /// Mere connection, without the links that no short path can use. It is at least as likely.
  const posed_question<T>& connection;
  bool can_bind;  ///< if not, the two are the same
};

template <ring T>
network_model<T> with_links(const network_model<T>& model, const graph<>& directed,
                            const buffer<bool>& is_kept) {
  network_model<T> fewer = model;
  fewer.topology = graph<>(directed.vertex_count());
  fewer.links.clear();
  fewer.one_way_with_sources.clear();
  buffer<edge_id> renamed(is_kept.size(), none);
  for (edge_id id = 0; id < is_kept.size(); ++id) {
    if (!is_kept[id]) continue;
    renamed[id] = fewer.topology.add_edge(directed.edges()[id].u, directed.edges()[id].v);
    if (directed.is_one_way(id)) fewer.topology.make_one_way(renamed[id]);
    fewer.links.push_back(model.links[id]);
  }
  for (shared_risk<T>& risk : fewer.risks) {
    for (edge_id& id : risk.links) id = renamed[id];
    std::erase(risk.links, none);
  }
  return fewer;
}

/// The lengths, and then the limit. A link that is too long by itself is never used, so its digits are moot.
template <ordered_field T>
exact_amounts<T> exact_lengths(const network_model<T>& model, const T& longest) {
  if (!is_an_amount(longest)) reject("{.max_length} is negative or not finite");
  if (model.link_lengths.empty() && model.topology.edge_count() > 0)
    reject("{.max_length} needs the links' lengths; a file's are read if `read_options::lengths` is set");
  std::vector<T> all = checked_amounts(model.link_lengths, model.topology.edge_count(), "the length of link");
  for (T& length : all) {
    if (longest < length) length = is_known_zero(longest) ? T(1) : T(longest + longest);
  }
  all.push_back(longest);
  return {std::move(all), "lengths"};
}

template <ring T>
void with_limited_question(const network_model<T>& model, const path_limit<T>& limit, const question& asked,
                           supervisor& guard, function_ref<void(const limited_question<T>&)> answer) {
  require_no_devices(model, "a limit on paths");
  if (!sources_of(model, asked))
    throw hypothesis_error(
        concat(limit.max_length ? "{.max_length}" : "{.max_hops}",
               " limits the paths from the sources, and there are none; {.sources} names some"));
  const state_space<T> space(pose_for_whole(model, asked), {}, identical_units::apart, guard);
  const auto go_on = [&]<summable Length>(const short_paths<Length>& paths) {
    constexpr double nanoseconds_per_element = 4;  // on the highways of the benchmarks
    std::vector<path_judge<Length>> judges(guard.threads(), path_judge<Length>(paths));
    const auto examine = [&](unsigned worker, const box_to_judge<T>& box, reliances& witness) {
      return loss_unless<T>(judges[worker].works(box.ranges, witness));
    };
    const buffer<bool> is_useful = paths.useful_links();
    answer({space,
            {examine, nanoseconds_per_element * static_cast<double>(space.whole.size() + 50), true},
            pose_for_whole(with_links(model, space.g, is_useful), asked),
            paths.can_bind(is_useful)});
  };
  if (!limit.max_length)
    return go_on(short_paths<wide_integer>{space, std::vector(space.g.edge_count(), wide_integer(1)),
                                           wide_integer(limit.max_hops.value_or(UINT64_MAX)), std::nullopt});
  if constexpr (ordered_field<T>) {
    std::vector<typename exact_amounts<T>::amount> lengths = exact_lengths(model, *limit.max_length).list;
    const auto longest = lengths.back();
    lengths.pop_back();
    go_on(short_paths<typename exact_amounts<T>::amount>{space, std::move(lengths), longest, limit.max_hops});
  } else {
    throw hypothesis_error("{.max_length} needs a number type whose values can be compared");
  }
}

template <ring T>
exact_probability<T> reliability_within_of(const network_model<T>& model, const path_limit<T>& limit,
                                           const question& asked, const options& limits) {
  supervisor guard(without_ranks(limits));
  exact_probability<T> found;
  with_limited_question<T>(model, limit, asked, guard, [&](const limited_question<T>& own) {
    found = own.can_bind ? exact_probability<T>{exact_loss(own.space, own.rule, guard), engine::splitting}
                         : reliability_of(own.connection, guard.remaining());
  });
  return found;
}

/// The bounds on connection that also hold under the limit.
template <on_demand = void>
loss_enclosure bounds_by_connection(const limited_question<double>& own, double tolerance,
                                    const options& limits) {
  loss_enclosure found;
  found.upper = enclosure_of(own.connection, {.tolerance = tolerance / 8, .limits = limits}).upper;
  return found;
}

template <on_demand = void>
enclosure enclosure_within(const network_model<>& model, const path_limit<>& limit, const question& asked,
                           const enclosure_options& settings) {
  supervisor guard(without_ranks(settings.limits));
  enclosure found;
  with_limited_question<double>(model, limit, asked, guard, [&](const limited_question<double>& own) {
    const auto outside = [&](const options& limits) {
      return bounds_by_connection(own, settings.tolerance, limits);
    };
    const std::size_t most_states = own.connection.is_plain() ? settings.max_states : SIZE_MAX;
    found = own.can_bind ? enclosure(enclosed_loss(own.space, own.rule, outside, settings, guard))
                         : enclosure_of(own.connection, {settings.tolerance, most_states, guard.remaining()});
  });
  return found;
}

template <on_demand = void>
estimate estimate_within(const network_model<>& model, const path_limit<>& limit, const question& asked,
                         estimate_options settings) {
  supervisor guard(without_ranks(settings.limits));
  settings.limits = guard.remaining();
  estimate found;
  with_limited_question<double>(model, limit, asked, guard, [&](const limited_question<double>& own) {
    const auto outside = [&](const options& limits) {
      return bounds_by_connection(own, settings.tolerance, limits);
    };
    found = own.can_bind ? sampled_loss(own.space, own.rule, outside, settings, guard).reliability
                         : estimate_of(own.connection, settings);
  });
  return found;
}

NETREL_DETAIL_PRECOMPILED(reliability_within_of<double>);
NETREL_DETAIL_PRECOMPILED(enclosure_within<>);
NETREL_DETAIL_PRECOMPILED(estimate_within<>);

}  // namespace detail

/// The probability that a short path from a source reaches every terminal. Lengths are added exactly: a
/// floating-point one stands for the shortest decimal or simple fraction that rounds to it, so 0.1 + 0.2 is
/// within 0.3.
///
/// The time grows exponentially with the links that short paths can use. It throws as `expected_loss` does,
/// and `hypothesis_error` if there are no sources.
template <any_model Model>
[[nodiscard]] exact_probability<number_type<Model>> reliability_within(
    const Model& model, const path_limit<number_type<Model>>& limit, const question& asked = {},
    const options& limits = {}) {
  return detail::reliability_within_of(detail::as_model(model), limit, asked, limits);
}

/// Guaranteed bounds on that. It ends as `enclose_loss` does.
template <any_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] enclosure enclose_reliability_within(const Model& model, const path_limit<>& limit,
                                                   const question& asked = {},
                                                   const enclosure_options& settings = {}) {
  return detail::enclosure_within(detail::as_model(model), limit, asked, settings);
}

/// An estimate of it. It ends as `estimate_loss` does.
template <any_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] estimate estimate_reliability_within(const Model& model, const path_limit<>& limit,
                                                   const question& asked = {},
                                                   const estimate_options& settings = {}) {
  return detail::estimate_within(detail::as_model(model), limit, asked, settings);
}

}  // namespace netrel
