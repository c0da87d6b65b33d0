#include <map>

#include <netrel/lifetime/network_lifetime.hpp>

#include "commands/common.hpp"
#include "flags/type_flags.hpp"

namespace netrel::cli {
namespace {

struct signature_command {
  command line;
  limit_flags limits{line};
  network_flags input{line, chances::none, limits, {.directions = true}};
  question_flags question{line};
  result_flags output{line};
  type_flags types{line};

  void run() const {
    if (types.mission() && !types.given_laws())
      throw input_error("--mission-time needs a --law for each type");
    input.for_each(types.added_to(input.settings()), [&](const network& net) {
      std::map<std::string, std::size_t> numbers;
      const component_types typed = number_types(net, numbers);
      const std::vector<link_law> laws = laws_in_order(net, numbers);
      value result = describe(net);
      const asked_nodes asked = question.in(net, result);
      const typed_signature found = survival_signature(net, typed, asked.supply, asked.chosen, limits());
      if (!laws.empty()) types.add_measures(result, network_lifetime(found, laws), number_format("double"));
      add_entries(result, numbers, found);
      output.print(std::move(result));
    });
  }

  /// In the order of their names.
  static component_types number_types(const network& net, std::map<std::string, std::size_t>& numbers) {
    for (const std::vector<std::string>* names : {&net.link_types, &net.node_types}) {
      for (const std::string& name : *names) numbers[name];
    }
    numbers.erase("");
    if (numbers.empty())
      throw input_error("no link or node has a type; name the attribute or column with --type-attribute");
    std::size_t count = 0;
    for (auto& [name, number] : numbers) number = count++;
    component_types typed;
    for (const auto& [names, list] :
         {std::pair(&net.link_types, &typed.links), std::pair(&net.node_types, &typed.nodes)}) {
      for (const std::string& name : *names)
        list->push_back(name.empty() ? std::nullopt : std::optional(numbers[name]));
    }
    return typed;
  }

  [[nodiscard]] std::vector<link_law> laws_in_order(const network& net,
                                                    const std::map<std::string, std::size_t>& numbers) const {
    const std::map<std::string, link_law> by_type = types.laws(net);
    std::vector<link_law> laws;
    for (const auto& [name, number] : numbers) {
      if (by_type.empty()) break;
      if (!by_type.contains(name)) detail::reject("--law: the type ", detail::quote(name), " has none");
      laws.push_back(by_type.at(name));
    }
    return laws;
  }

  /// JSON has the counts as a list, and a table a column for each type.
  void add_entries(value& result, const std::map<std::string, std::size_t>& numbers,
                   const typed_signature& found) const {
    const number_format number = line.declared("--number") ? output.number() : number_format("rational");
    value names = value::list();
    value sizes = value::list();
    for (const auto& [name, type] : numbers) {
      names.push_back(name);
      sizes.push_back(found.type_sizes()[type]);
    }
    result.set("types", in_one_cell(std::move(names))).set("type_sizes", in_one_cell(std::move(sizes)));
    value entries = value::list();
    for (std::size_t i = 0; i < found.size(); ++i) {
      value& row = entries.push_back({});
      const std::vector<std::size_t> working = found.working(i);
      for (std::size_t type = 0; type < working.size(); ++type) {
        if (output.is_json()) row["working"].push_back(working[type]);
        if (!output.is_json()) row[detail::concat("working_", type + 1)] = working[type];
      }
      row["probability"] = number(found.survival(i));
    }
    result["survival_signature"] = std::move(entries);
  }
};

}  // namespace

void add_signature(command program) {
  program.add<signature_command>("signature", "The survival signature, for components of several types");
}

}  // namespace netrel::cli
