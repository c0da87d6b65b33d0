#include <netrel/bounds/worst_pair.hpp>

#include "commands/common.hpp"
#include "numbers/engines.hpp"

namespace netrel::cli {
namespace {

constexpr const char* wider_methods =
    "`netrel enclose` gives guaranteed digits for wider networks, and `netrel estimate` an estimate for any";

struct reliability_command {
  command line;
  limit_flags limits{line};
  network_flags input{line, chances::links_and_nodes, limits};
  terminals_flag chosen{line};
  flag method = engine_flag(line);
  result_flags output{line};
  flag worst_pair =
      line.toggle("--worst-pair", "For the least reliable pair of nodes").excludes({"--terminals"});
  flag survivors = line.toggle("--survivors", "Only the nodes that are up need stay connected")
                       .excludes({"--terminals", "--worst-pair", "--engine"});
  flag empty_is_disconnected =
      line.toggle("--empty-is-disconnected", "Count it as a failure if all nodes are down")
          .needs("--survivors");

  void run() const {
    const number_format number = output.number();
    input.for_each([&](const network& net) {
      value result = describe(net);
      try {
        number.with_type([&]<class T>(const T&) { add_value<T>(net, number, result); });
      } catch (const limit_error& reached) {
        throw limit_error(reached.cause(), reached.what() + std::string("\n") + wider_methods);
      }
      output.print(std::move(result));
    });
  }

  template <ordered_field T>
  void add_value(const network& net, const number_format& number, value& result) const {
    const model<T> failures = input.model_of<T>(net);
    options settings = limits(method);
    settings.progress = terminal_progress(wider_methods);
    if (worst_pair) {
      const pair_reliability<T> worst = worst_pair_reliability(net, failures, settings);
      number.add_sides(result, worst);
      add_ends(result, net, {worst.s, worst.t}).set("engine", method.text("automatic"));
    } else if (survivors) {
      const empty_network convention =
          empty_is_disconnected ? empty_network::disconnected : empty_network::connected;
      number.add_sides(result, survivor_reliability(net, failures, convention, settings));
      result["engine"] = to_string(engine::frontier);
    } else {
      const exact_probability<T> found = reliability(net, failures, chosen.in(net), settings);
      number.add_sides(result, found);
      result.set("engine", to_string(found.engine)).set("width", found.width);
    }
  }
};

}  // namespace

void add_reliability(command program) {
  program.add<reliability_command>("reliability", "The exact probability that the terminals stay connected");
}

}  // namespace netrel::cli
