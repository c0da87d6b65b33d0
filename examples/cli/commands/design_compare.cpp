#include <array>

#include <netrel/design/compare.hpp>
#include <netrel/exact/reliability_polynomial.hpp>

#include "commands/common.hpp"

namespace netrel::cli {
namespace {

struct compare_command {
  command line;
  limit_flags limits{line};
  network_flags input{line, chances::none, limits};
  terminals_flag chosen{line};
  result_flags output{line};
  flag second = line.option("SECOND", "", "The other network").required();

  void run() const {
    const number_format number = output.number();
    const network_polynomial first = polynomial_of(input.file());
    const comparison found = compare_reliability(first, polynomial_of(second.text()), limits());
    constexpr std::array<const char*, 4> names{"equal", "first", "second", "depends"};
    value result;
    result.set("more_reliable", names.at(static_cast<std::size_t>(found.verdict)))
        .set("crossings", value::list());
    for (const crossing_point& crossing : found.crossings) {
      value& row = result["crossings"].push_back({});
      row.set("link_up_lower", number.bound(crossing.lower, false))
          .set("link_up_upper", number.bound(crossing.upper, true));
      row["better_above"] = crossing.first_is_better_above ? "first" : "second";
    }
    output.print(std::move(result));
  }

  [[nodiscard]] network_polynomial polynomial_of(const std::string& file) const {
    const network net = network_flags::read(file, input.settings());
    require_perfect_nodes(net);
    return reliability_polynomial(net, chosen.in(net), limits());
  }
};

}  // namespace

void add_design_compare(command design) {
  design.add<compare_command>("compare",
                              "Which of two networks is more reliable, or where their curves cross");
}

}  // namespace netrel::cli
