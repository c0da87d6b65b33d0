#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <netrel/study/detail/rule_study.hpp>

#include "rules.hpp"

namespace netrel::python {

study::result study_rule(const network& net, const study::settings& given, bool is_yes_or_no,
                         const shared_object& rule) {
  using places = std::vector<std::vector<std::uint32_t>>;
  const auto ask = [&](const network_state& state) {
    const element_set down = state.down();
    const nb::gil_scoped_acquire gil;
    const auto [loss, witness] = nb::cast<std::pair<std::string, std::optional<places>>>(
        (*rule)(nb::make_tuple(down.links, down.nodes, down.risks, down.units)));
    witnessed<rational> answer{parse_rational(loss)};
    if (witness) {
      const places& all = *witness;
      answer.witness = {
          all.at(0), all.at(1), {all.at(2).begin(), all.at(2).end()}, {all.at(3).begin(), all.at(3).end()}};
    }
    return answer;
  };
  return study::detail::study_rule(net, given, is_yes_or_no, ask);
}

}  // namespace netrel::python
