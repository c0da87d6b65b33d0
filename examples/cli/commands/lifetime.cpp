#include <netrel/exact/reliability_polynomial.hpp>
#include <netrel/lifetime/k_out_of_n.hpp>
#include <netrel/lifetime/network_lifetime.hpp>

#include "commands/common.hpp"
#include "flags/lifetime_flags.hpp"

namespace netrel::cli {
namespace {

struct lifetime_command {
  command line;
  limit_flags limits{line};
  network_flags input{line, chances::none, limits};
  terminals_flag chosen{line};
  result_flags output{line, "Print a curve as CSV"};
  lifetime_flags lifetimes{line};

  void run() const {
    const number_format number = output.number();
    const link_law law = lifetimes.law();
    if (!law) throw input_error("give the links' lifetime with --rate, --weibull, --lognormal or --gamma");
    if (!lifetimes.rate() || output.is_csv()) number.require_double();
    input.for_each([&](const network& net) {
      require_perfect_nodes(net);
      if (!output.is_csv()) return print_measures(net, law, number);
      lifetimes.print_curve(network_lifetime(net, law, chosen.in(net), limits()),
                            "time,reliability,unreliability,hazard_rate\n");
    });
  }

  void print_measures(const network& net, const link_law& law, const number_format& number) const {
    const network_polynomial r = reliability_polynomial(net, chosen.in(net), limits());
    const k_out_of_n_system system(r);
    const lifetime_distribution lifetime([&](double time) { return r(law(time)); });
    value result = describe(net);
    if (lifetimes.rate()) {
      const std::optional<rational> mean =
          system.mean_time_to_failure(parse_rational(lifetimes.rate().text()));
      result["mean_time_to_failure"] = mean ? number(*mean) : value();
    } else {
      result["mean_time_to_failure"] = lifetime.mean();
    }
    result["median_time_to_failure"] = lifetime.quantile(down(0.5));
    result["signature"] = number(system.signature());
    output.print(std::move(result));
  }
};

}  // namespace

void add_lifetime(command program) {
  program.add<lifetime_command>("lifetime",
                                "The signature, and the time until the terminals are disconnected");
}

}  // namespace netrel::cli
