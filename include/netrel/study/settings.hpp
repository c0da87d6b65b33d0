#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <netrel/cuts/element_cuts.hpp>
#include <netrel/io/read_options.hpp>
#include <netrel/model/network.hpp>

namespace netrel::study {

/// How a command line gives an option's value.
enum class option_shape { toggle, one, pair, list, repeated, argument, arguments };

/// What an option's value is, or each of its values.
enum class option_type { toggle, count, number, text, file, node, network };

/// What a study may be told, for designated initialisers: `{.down = rational(1, 1000), .frequency = true}`.
/// Each member is the program's flag of that name, and `option.hpp` says what it means. `catalogue.hpp` says
/// which studies take it, and a study refuses by name any other that is set.
struct settings {
  // For all links or all nodes, in place of the file's probabilities.
  std::optional<rational> up{}, down{}, node_up{}, node_down{};
  // Nodes by id or label, in place of the file's.
  std::vector<std::string> terminals{}, sources{};
  // "double", "rational", or a count of digits.
  std::string number{};
  // The same, where `number` is empty and the study can honour it.
  std::string preferred_number{};

  // What is asked.
  std::string cuts{};
  std::optional<std::uint64_t> count{};
  std::filesystem::path demands{};
  std::vector<std::string> form{};
  std::filesystem::path cases{};
  std::optional<std::uint64_t> max_hops{};
  std::optional<rational> max_length{};

  // The method.
  std::optional<double> tolerance{};
  std::optional<std::uint64_t> seed{}, max_samples{}, max_states{};

  // Cuts and paths.
  std::string from{}, to{};
  std::optional<std::uint64_t> max_size{};

  // Lifetimes.
  std::optional<rational> rate{};
  std::vector<double> weibull{}, gamma{}, lognormal{};
  std::vector<std::string> law{};
  std::optional<double> mission_time{};
  std::optional<std::uint64_t> points{};
  std::optional<double> until{};

  // Families of graphs.
  std::string family{};
  std::vector<std::string> parameters{};
  std::optional<std::uint64_t> vertices{}, edges{}, degree{};
  std::optional<rational> poisson{}, power_law{};
  std::optional<double> cutoff{};
  std::vector<std::uint64_t> degree_range{};
  std::vector<double> degree_weights{};

  // Design.
  std::optional<rational> target{};
  std::filesystem::path candidates{}, second{};
  std::string kind{}, automate{}, tie_time{};

  // What is one of a few choices, or only on or off, comes last.
  std::optional<cut_members> of{};
  bool frequency = false, links_only = false, worst_pair = false, survivors = false;
  bool empty_is_disconnected = false, exact = false, estimate = false, plain = false;
  bool list = false, measures = false, weights = false, curve = false, table = false, bounds = false;
  bool approximations = false, distributions = false, bounds_only = false;
  bool unserved_demand = false, frequent_failures = false;

  read_options reading{};  ///< how the network was read; a study reads its other files alike
  options limits{};
  /// In place of reading the file `second`, which then only names it.
  std::shared_ptr<const network> second_network{};

  /// Is given each cut or path as it is found, in place of a table of all.
  std::function<void(const element_cut&)> each_set{};
  /// Is given each notice at once, which may be long before the result.
  std::function<void(const std::string&)> each_notice{};
  /// Rewords the notices and the advice of a report, as a rule by `respelled`.
  std::function<std::string(const std::string&)> spelling{};
};

}  // namespace netrel::study
