#include <netrel/core/parse.hpp>
#include <netrel/lifetime/network_lifetime.hpp>
#include <netrel/random/degree_distribution.hpp>

#include "commands/common.hpp"
#include "flags/lifetime_flags.hpp"

namespace netrel::cli {
namespace {

double real_of(const std::string& text, const flag& given) {
  return parse_rational(text, given.name()).convert_to<double>();
}

struct threshold_command {
  command line;
  flag poisson = line.option("--poisson", "MEAN", "The degrees follow Poisson's law");
  flag power_law =
      line.option("--power-law", "EXPONENT", "Degree k has the weight k^-EXPONENT").excludes({"--poisson"});
  flag cutoff = line.option("--cutoff", "K", "The power law's weights are multiplied by exp(-k/K)")
                    .needs("--power-law");
  flag degree_range = line.option("--degree-range", "LEAST,MOST", "The power law has only these degrees")
                          .list(2)
                          .needs("--power-law")
                          .excludes({"--cutoff"});
  flag degree_weights = line.option("--degree-weights", "W0,W1,...", "The weights of the degrees from 0")
                            .list()
                            .excludes({"--poisson", "--power-law"});
  chance_flags links = chance_flags::of_links(line);
  chance_flags nodes = chance_flags::of_nodes(line);
  result_flags output{line, "One row as CSV; with a lifetime, its curve"};
  lifetime_flags lifetimes{line};
  flag edges = line.count("--edges", "N", "The number of links, which a lifetime needs")
                   .excludes({"--up", "--down", "--node-up", "--node-down"});

  void run() const {
    const number_format number = output.number();
    number.require_double();
    const link_law law = lifetimes.law();
    require_whole_lifetime(static_cast<bool>(law));
    const degree_distribution degrees = named_degrees();
    const std::optional<double> threshold = degrees.threshold();
    if (law && output.is_csv()) {
      return lifetimes.print_curve(giant_component_lifetime(threshold.value_or(1), edges.count(), law),
                                   "time,giant_component_survival,loss,hazard_rate\n");
    }
    value result;
    result.set("mean_degree", degrees.mean()).set("second_moment", degrees.second_moment());
    result.set("giant_component", degrees.has_giant_component()).set("threshold", number(threshold));
    if (degree_range && degree_at(0) < degree_at(1)) {
      result["continuous_threshold"] = number(continuous_power_law_threshold(
          real_of(power_law.text(), power_law), static_cast<double>(degree_at(0)),
          static_cast<double>(degree_at(1))));
    }
    const probability<double> node =
        probability_cast<double>(nodes.given().value_or(probability<rational>()));
    if (nodes) result["link_threshold"] = number(degrees.threshold(node));
    if (links)
      result["share_averaged"] =
          degrees.giant_component_share(probability_cast<double>(links.required()), node);
    if (law && threshold) {
      result["percolation_time"] = percolation_time(*threshold, edges.count(), law);
      result["giant_component_mean_lifetime"] =
          giant_component_lifetime(*threshold, edges.count(), law).mean();
    }
    output.print(std::move(result));
  }

  void require_whole_lifetime(bool has_law) const {
    constexpr std::uint64_t most_edges = 1'000'000'000;
    for (const flag& given : {edges, line.declared("--points"), line.declared("--until")}) {
      if (given && !has_law)
        throw input_error(given.name() + " needs a lifetime, such as --rate or --weibull");
    }
    if (has_law && !edges) throw input_error("a lifetime needs the number of links; give --edges N");
    if (has_law && (edges.count() == 0 || edges.count() > most_edges))
      detail::reject("--edges: ", edges.count(), " is not between 1 and ", most_edges);
  }

  [[nodiscard]] std::uint64_t degree_at(std::size_t end) const {
    return whole_number(degree_range.texts()[end], degree_range.name());
  }

  [[nodiscard]] degree_distribution named_degrees() const {
    if (poisson) return degree_distribution::poisson(real_of(poisson.text(), poisson));
    if (degree_weights) {
      std::vector<double> weights;
      for (const std::string& text : degree_weights.texts()) weights.push_back(real_of(text, degree_weights));
      return degree_distribution::tabulated(weights);
    }
    if (!power_law)
      throw input_error("name the degrees' law with --poisson, --power-law or --degree-weights");
    const double exponent = real_of(power_law.text(), power_law);
    if (cutoff) return degree_distribution::power_law_with_cutoff(exponent, cutoff.positive());
    if (degree_range) return degree_distribution::bounded_power_law(exponent, degree_at(0), degree_at(1));
    return degree_distribution::power_law(exponent);
  }
};

}  // namespace

void add_threshold(command program) {
  program.add<threshold_command>("threshold",
                                 "The percolation threshold of a law of degrees, such as a power law");
}

}  // namespace netrel::cli
