#include <netrel/bounds/worst_pair.hpp>
#include <netrel/service/served_terminals.hpp>

#include "commands/common.hpp"
#include "flags/frequency_flags.hpp"
#include "numbers/engines.hpp"

namespace netrel::cli {
namespace {

constexpr const char* wider_methods =
    "`netrel enclose` gives guaranteed digits for wider networks, and `netrel estimate` an estimate for any";

struct reliability_command {
  command line;
  limit_flags limits{line};
  network_flags input{line, chances::links_and_nodes, limits, {.risks = true, .directions = true}};
  question_flags question{line};
  flag method = engine_flag(line);
  result_flags output{line};
  frequency_flags frequency{line};
  flag worst_pair =
      line.toggle("--worst-pair", "For the least reliable pair of nodes")
          .excludes({"--terminals", "--sources", "--frequency", "--risks", "--risk-attribute", "--directed"});
  flag survivors = line.toggle("--survivors", "Only the nodes that are up need stay connected")
                       .excludes({"--terminals", "--sources", "--frequency", "--worst-pair", "--engine",
                                  "--risks", "--risk-attribute", "--directed"});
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
    const whole_model<T> failures = input.whole_model_of<T>(net);
    options settings = limits(method);
    settings.progress = terminal_progress(wider_methods);
    if ((worst_pair || survivors) && net.sources_are_declared)
      notice("the file's sources play no part in this question");
    if (worst_pair) {
      const pair_reliability<T> worst = worst_pair_reliability(net, failures.alone, settings);
      number.add_sides(result, worst);
      add_ends(result, net, {worst.s, worst.t}).set("engine", method.text("automatic"));
    } else if (survivors) {
      const empty_network convention =
          empty_is_disconnected ? empty_network::disconnected : empty_network::connected;
      number.add_sides(result, survivor_reliability(net, failures.alone, convention, settings));
      result["engine"] = to_string(engine::frontier);
    } else if (frequency) {
      add_outages<T>(net, failures, number, settings, result);
    } else {
      const asked_nodes asked = question.in(net, result);
      const exact_probability<T> found = reliability(net, failures, asked.supply, asked.chosen, settings);
      number.add_sides(result, found);
      result.set("engine", to_string(found.engine)).set("width", found.width);
    }
  }

  template <ordered_field T>
  void add_outages(const network& net, const whole_model<T>& failures, const number_format& number,
                   const options& settings, value& result) const {
    const asked_nodes asked = question.in(net, result);
    const outages<T> found =
        network_outages(net, failures, frequency.rates<T>(net), asked.supply, asked.chosen, settings);
    number.add_sides(result, found);
    result.set("failure_frequency", number(found.failure_frequency))
        .set("mean_up_time", number(found.mean_up_time()))
        .set("mean_down_time", number(found.mean_down_time()));
    if (!net.time_unit.empty()) result["time_unit"] = net.time_unit;
  }
};

}  // namespace

void add_reliability(command program) {
  program.add<reliability_command>("reliability", "The exact probability that the terminals stay connected");
}

}  // namespace netrel::cli
