#include <iostream>

#include <boost/math/distributions/exponential.hpp>
#include <boost/math/distributions/gamma.hpp>
#include <boost/math/distributions/lognormal.hpp>
#include <boost/math/distributions/weibull.hpp>

#include <netrel/exact/reliability_polynomial.hpp>
#include <netrel/lifetime/k_out_of_n.hpp>
#include <netrel/lifetime/network_lifetime.hpp>
#include <netrel/random/degree_distribution.hpp>
#include <netrel/random/giant_component.hpp>

#include "input.hpp"
#include "output.hpp"

namespace netrel::cli {
namespace {

using link_law = std::function<probability<double>(double)>;

template <class Distribution>
link_law law_from(Distribution d) {
  return [d](double t) { return probability<double>::from_sides(cdf(complement(d, t)), cdf(d, t)); };
}

/// Empty if the flags name none.
link_law law_of(const arguments& args) {
  namespace math = boost::math;
  // With a large shape, Boost overflows on its way to a result that it then gets right.
  using tolerant = math::policies::policy<math::policies::overflow_error<math::policies::ignore_error>>;
  if (args.rate) return law_from(math::exponential(positive(*args.rate, "--rate")));
  if (!args.weibull.empty())
    return law_from(
        math::weibull(positive(args.weibull[0], "--weibull"), positive(args.weibull[1], "--weibull")));
  if (!args.gamma.empty())
    return law_from(math::gamma_distribution<double, tolerant>(positive(args.gamma[0], "--gamma"),
                                                               positive(args.gamma[1], "--gamma")));
  if (args.lognormal.empty()) return {};
  return law_from(math::lognormal(parse_rational(args.lognormal[0], "--lognormal").convert_to<double>(),
                                  positive(args.lognormal[1], "--lognormal")));
}

/// Up to `--until`, or else to where one in a thousand is left.
void print_lifetime_curve(const arguments& args, const lifetime_distribution& lifetime, const char* heading) {
  const double end = args.until ? positive(*args.until, "--until") : lifetime.quantile(up(0.001));
  if (end == 0 || std::isinf(end))
    throw input_error("the network is down from the start, or never; give the curve's end with --until");
  std::cout << heading;
  for (std::size_t i = 0; i <= args.points; ++i) {
    const double time = end * static_cast<double>(i) / static_cast<double>(args.points);
    const probability<double> state = lifetime(time);
    print_csv_row({time, state.up, state.down, i == 0 ? std::nan("") : lifetime.hazard_rate(time)});
  }
}

void print_share_curve(const arguments& args, const network& net, const degree_distribution& degrees) {
  std::cout << "link_up,share_averaged,share_by_messages\n";
  for (std::size_t i = 0; i <= args.points; ++i) {
    const probability<double> link = up(static_cast<double>(i) / static_cast<double>(args.points));
    print_csv_row({link.up, degrees.giant_component_share(link),
                   giant_component_by_messages(net, link, limits_of(args)).share});
  }
}

void add_giant_component(const arguments& args, const network& net, const degree_distribution& degrees,
                         record& result) {
  const std::vector<probability<double>> links = model_of<double>(args, net).links;
  const giant_component_estimate messages = giant_component_by_messages(net, links, limits_of(args));
  if (const auto link = link_flag(args))
    result["share_averaged"] = degrees.giant_component_share(probability_cast<double>(*link));
  result["share_by_messages"] = messages.share;
  result["messages_converged"] = messages.converged;
  const double threshold = degrees.threshold().value_or(1);
  result["giant_component_survival"] = link_flag(args) && !links.empty()
                                           ? giant_component_survival(threshold, links.size(), links[0]).up
                                           : giant_component_survival(threshold, links).up;
}

}  // namespace

void run_lifetime(const arguments& args) {
  const number_format number(args);
  const link_law law = law_of(args);
  if (!law) throw input_error("give the links' lifetime with --rate, --weibull, --lognormal or --gamma");
  if (!args.rate || args.csv) number.require_double();
  for_each_input(args, link_data::unused, [&](const network& net) {
    require_perfect_nodes(net);
    const terminals chosen = terminals_of(args, net);
    if (args.csv)
      return print_lifetime_curve(args, network_lifetime(net, law, chosen, limits_of(args)),
                                  "time,reliability,unreliability,hazard_rate\n");
    const network_polynomial r = reliability_polynomial(net, chosen, limits_of(args));
    const k_out_of_n_system system(r);
    const lifetime_distribution lifetime([&](double time) { return r(law(time)); });
    record result = describe(net);
    if (args.rate) {
      const std::optional<rational> mean = system.mean_time_to_failure(parse_rational(*args.rate));
      result["mean_time_to_failure"] = mean ? number(*mean) : record();
    } else {
      result["mean_time_to_failure"] = lifetime.mean();
    }
    result["median_time_to_failure"] = lifetime.quantile(down(0.5));
    result["signature"] = number(system.signature());
    print(args, result);
  });
}

void run_percolation(const arguments& args) {
  number_format(args).require_double();
  if (args.csv && link_flag(args))
    throw input_error("--csv prints a curve over all probabilities, and takes no --up or --down");
  const link_law law = law_of(args);
  for_each_input(args, link_data::used, [&](const network& net) {
    require_perfect_nodes(net);
    const degree_distribution degrees = degree_distribution::of(net);
    const std::optional<double> threshold = degrees.threshold();
    const std::size_t links = net.topology.edge_count();
    if (args.csv && !law) return print_share_curve(args, net, degrees);
    if (args.csv)
      return print_lifetime_curve(args, giant_component_lifetime(threshold.value_or(1), links, law),
                                  "time,giant_component_survival,loss,hazard_rate\n");
    record result = describe(net);
    result.update({{"mean_degree", degrees.mean()},
                   {"second_moment", degrees.second_moment()},
                   {"giant_component", degrees.has_giant_component()},
                   {"threshold", threshold ? record(*threshold) : record()}});
    if (link_flag(args) || !net.link_up.empty()) add_giant_component(args, net, degrees, result);
    if (law && threshold) {
      result["percolation_time"] = percolation_time(*threshold, links, law);
      result["giant_component_mean_lifetime"] = giant_component_lifetime(*threshold, links, law).mean();
    }
    print(args, result);
  });
}

}  // namespace netrel::cli
