#include <netrel/bounds/enclosure.hpp>
#include <netrel/sampling/estimate.hpp>

#include "input.hpp"
#include "output.hpp"

namespace netrel::cli {
namespace {

/// The result is printed all the same; the exit status tells a script that it is less precise than asked.
void require_convergence(bool converged) {
  if (!converged)
    throw limit_error(limit::size,
                      "a limit was reached before the tolerance was met; the result is the best so far");
}

}  // namespace

void run_enclose(const arguments& args) {
  const number_format number(args);
  number.require_double();
  const double tolerance = positive(args.tolerance.value_or("1e-6"), "--tolerance");
  bool converged = true;
  for_each_input(args, link_data::used, [&](const network& net) {
    const enclosure found = enclose_reliability(net, model_of<double>(args, net), terminals_of(args, net),
                                                {tolerance, args.max_states, limits_of(args)});
    record result = describe(net);
    number.add_bounds(result, found);
    result.update({{"reliability_lower", found.lower.up},
                   {"reliability_upper", found.upper.up},
                   {"relative_width", found.relative_width},
                   {"converged", found.converged},
                   {"states", found.states}});
    print(args, result);
    converged = converged && found.converged;
  });
  require_convergence(converged);
}

void run_estimate(const arguments& args) {
  number_format(args).require_double();
  const double tolerance = positive(args.tolerance.value_or("0.01"), "--tolerance");
  bool converged = true;
  for_each_input(args, link_data::used, [&](const network& net) {
    const estimate_options settings{tolerance, args.seed, args.max_samples,
                                    args.plain ? sampler::plain : sampler::merge_process, limits_of(args)};
    const estimate found =
        estimate_reliability(net, model_of<double>(args, net), terminals_of(args, net), settings);
    record result = describe(net);
    result.update({{"reliability", found.up},
                   {"unreliability", found.down},
                   {"standard_error", found.standard_error},
                   {"unreliability_confidence_lower", found.unreliability_confidence_lower},
                   {"unreliability_confidence_upper", found.unreliability_confidence_upper},
                   {"samples", found.samples},
                   {"converged", found.converged}});
    print(args, result);
    converged = converged && found.converged;
  });
  require_convergence(converged);
}

}  // namespace netrel::cli
