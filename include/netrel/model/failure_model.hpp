#pragma once

#include <concepts>
#include <iterator>
#include <type_traits>
#include <utility>
#include <vector>

#include <netrel/core/probability.hpp>
#include <netrel/graph/graph.hpp>

namespace netrel {
namespace detail {

template <class P>
concept is_probability =
    std::derived_from<std::remove_cvref_t<P>, probability<typename std::remove_cvref_t<P>::value_type>>;

/// `std::ranges::range_value_t`, without the cost of <ranges>.
template <class Range>
using item_of = std::iter_value_t<decltype(std::ranges::begin(std::declval<const Range&>()))>;

template <class Source>
struct number_in {};
template <is_probability Source>
struct number_in<Source> {
  using type = typename Source::value_type;
};
template <class Source>
  requires is_probability<item_of<Source>>
struct number_in<Source> : number_in<item_of<Source>> {};
template <class Source>
  requires is_probability<std::invoke_result_t<const Source&, edge_id>>
struct number_in<Source> : number_in<std::remove_cvref_t<std::invoke_result_t<const Source&, edge_id>>> {};

}  // namespace detail

/// One `probability` for all, a range of them in the order of the ids, or a callable from an id to one.
template <class Source>
concept probability_source = requires { typename detail::number_in<Source>::type; };

/// Links and nodes that both fail. A terminal that is down brings the network down.
template <probability_source Links, probability_source Nodes>
  requires std::same_as<typename detail::number_in<Links>::type, typename detail::number_in<Nodes>::type>
struct links_and_nodes {
  links_and_nodes(Links link_source, Nodes node_source)
      : links(std::move(link_source)), nodes(std::move(node_source)) {}
  Links links;
  Nodes nodes;
};

namespace detail {

template <class Model>
struct model_number : number_in<Model> {};
template <class Links, class Nodes>
struct model_number<links_and_nodes<Links, Nodes>> : number_in<Links> {};

template <class Model>
inline constexpr bool is_links_and_nodes = false;
template <class Links, class Nodes>
inline constexpr bool is_links_and_nodes<links_and_nodes<Links, Nodes>> = true;

}  // namespace detail

/// The number type of any kind of model, and so of the results.
template <class Model>
  requires requires { typename detail::model_number<Model>::type; }
using number_type = typename detail::model_number<Model>::type;

/// Chances of independent failures: a `probability_source` for the links, or `links_and_nodes`.
template <class Model>
concept failure_model = probability_source<Model> || detail::is_links_and_nodes<Model>;

namespace detail {

/// Fills `count` places from `first` on.
template <probability_source Source, ring T>
void copy_probabilities(const Source& source, std::size_t count, const char* kind, probability<T>* first) {
  if constexpr (is_probability<Source>) {
    for (std::size_t id = 0; id < count; ++id) first[id] = source;
  } else if constexpr (requires { typename item_of<Source>; }) {
    std::size_t given = 0;
    for (const auto& p : source) {
      if (given++ < count) first[given - 1] = p;
    }
    if (given != count) reject(given, " probabilities were given for ", count, " ", kind, "s");
  } else {
    for (std::uint32_t id = 0; id < count; ++id) first[id] = source(id);
  }
  for (std::size_t id = 0; id < count; ++id) {
    require_probability(first[id].up, kind, " ", id);
    require_probability(first[id].down, kind, " ", id);
    if constexpr (is_probability<Source>) break;
  }
}

template <probability_source Source>
std::vector<probability<number_type<Source>>> listed(const Source& source, std::size_t count,
                                                     const char* kind) {
  std::vector<probability<number_type<Source>>> list(count);
  copy_probabilities(source, count, kind, list.data());
  return list;
}

}  // namespace detail
}  // namespace netrel
