#include <netrel/exact/reliability_polynomial.hpp>

#include "commands/common.hpp"

namespace netrel::cli {
namespace {

struct polynomial_command {
  command line;
  limit_flags limits{line};
  network_flags input{line, chances::none, limits};
  terminals_flag chosen{line};
  chance_flags links = chance_flags::of_links(line);
  flag method = engine_flag(line);
  result_flags output{line};
  flag forms = line.option("--form", "N,C,H,power", "Other forms, beside F")
                   .list()
                   .one_of({"F", "N", "C", "H", "power"});

  void run() const {
    const number_format number = output.number();
    const std::optional<probability<rational>> link = links.given();
    const options settings = limits(method);
    input.for_each([&](const network& net) {
      if (link) require_perfect_nodes(net);
      const network_polynomial r = reliability_polynomial(net, chosen.in(net), settings);
      value result = describe(net);
      result["F"] = describe(r.f_form());
      for (const std::string& form : forms.texts()) {
        if (form == "N") result["N"] = describe(r.n_form());
        if (form == "C") result["C"] = describe(r.c_form());
        if (form == "H") result["H"] = describe(r.h_form());
        if (form == "power") result["power"] = describe(r.power_form().coefficients());
      }
      if (link)
        number.with_type([&]<class T>(const T&) { number.add_sides(result, r(probability_cast<T>(*link))); });
      output.print(std::move(result));
    });
  }
};

}  // namespace

void add_polynomial(command program) {
  program.add<polynomial_command>("polynomial",
                                  "The reliability polynomial, for equal links and perfect nodes");
}

}  // namespace netrel::cli
