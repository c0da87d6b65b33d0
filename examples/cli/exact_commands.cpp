#include <netrel/bounds/worst_pair.hpp>
#include <netrel/exact/reliability.hpp>
#include <netrel/exact/reliability_polynomial.hpp>
#include <netrel/exact/survivor_reliability.hpp>

#include "input.hpp"
#include "output.hpp"

namespace netrel::cli {
namespace {

template <ordered_field T>
void add_reliability(const arguments& args, const network& net, const number_format& number, record& result) {
  const model<T> chances = model_of<T>(args, net);
  if (args.worst_pair) {
    const pair_reliability<T> worst = worst_pair_reliability(net, chances, limits_of(args));
    number.add_sides(result, worst);
    result.update(describe_link(net, {worst.s, worst.t}));
    result["engine"] = args.engine;
  } else if (args.survivors) {
    const empty_network convention =
        args.empty_is_disconnected ? empty_network::disconnected : empty_network::connected;
    number.add_sides(result, survivor_reliability(net, chances, convention, limits_of(args)));
    result["engine"] = to_string(engine::frontier);
  } else {
    const exact_probability<T> value = reliability(net, chances, terminals_of(args, net), limits_of(args));
    number.add_sides(result, value);
    result["engine"] = to_string(value.engine);
    result["width"] = value.width;
  }
}

}  // namespace

void run_reliability(const arguments& args) {
  const number_format number(args);
  for_each_input(args, link_data::used, [&](const network& net) {
    record result = describe(net);
    try {
      number.with_type([&]<class T>(const T&) { add_reliability<T>(args, net, number, result); });
    } catch (const limit_error& reached) {
      throw limit_error(reached.cause(),
                        reached.what() + std::string("\n`netrel enclose` gives guaranteed digits for wider "
                                                     "networks, and `netrel estimate` an estimate for any"));
    }
    print(args, result);
  });
}

void run_polynomial(const arguments& args) {
  const number_format number(args);
  const std::optional<probability<rational>> link = link_flag(args);
  for_each_input(args, link_data::unused, [&](const network& net) {
    if (link) require_perfect_nodes(net);
    const network_polynomial r = reliability_polynomial(net, terminals_of(args, net), limits_of(args));
    record result = describe(net);
    result["F"] = strings(r.f_form());
    for (const std::string& form : args.forms) {
      if (form == "N") result["N"] = strings(r.n_form());
      if (form == "C") result["C"] = strings(r.c_form());
      if (form == "H") result["H"] = strings(r.h_form());
      if (form == "power") result["power"] = strings(r.power_form().coefficients());
    }
    if (link)
      number.with_type([&]<class T>(const T&) { number.add_sides(result, r(probability_cast<T>(*link))); });
    print(args, result);
  });
}

}  // namespace netrel::cli
