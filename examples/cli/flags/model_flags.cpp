#include <netrel/core/parse.hpp>

#include "flags/model_flags.hpp"

namespace netrel::cli {

model_flags::model_flags(command line, honours taken) : line_(line), taken_(taken) {
  if (taken.directions) {
    directed_ =
        line.toggle(
                "--directed",
                "Every link runs from its first end to its second; in EPANET, pumps and one-way valves do")
            .excludes({"--ignore-directions"})
            .group("Reading");
  }
  if (!taken.risks) return;
  const auto option = [&](const char* name, const char* type, const char* help) {
    return line.option(name, type, help).group("Shared risks");
  };
  risks_ = option("--risks", "FILE", "A table with a row for each member: risk, down, and link or node");
  risks_sheet_ = option("--risks-sheet", "NAME", "As --sheet, for that table").needs("--risks");
  risk_attribute_ = option("--risk-attribute", "NAME", "The attribute or column that names a link's risks");
  risk_down_ = option("--risk-down", "Q", "The chance that a risk strikes, where no table gives one");
  exclusive_ = line.toggle("--exclusive-risks", "At most one risk strikes, as in a list of disasters")
                   .group("Shared risks");
}

void model_flags::add_to(read_options& settings) const {
  for (const flag& detail : {risk_down_, exclusive_}) {
    if (detail && !risks_ && !risk_attribute_)
      throw input_error(detail.name() + " needs --risks or --risk-attribute");
  }
  if (taken_.directions)
    settings.directions = taken_.needs_sources || line_.declared("--sources")
                              ? link_directions::kept
                              : link_directions::kept_with_sources;
  settings.directed = static_cast<bool>(directed_);
  settings.risks = risks_.text();
  settings.risks_sheet = risks_sheet_.text();
  settings.risk_attribute = risk_attribute_.text();
  if (risk_down_) settings.risk_down = parse_probability(risk_down_.text(), "--risk-down");
  settings.exclusive_risks = risks_are_exclusive();
}

}  // namespace netrel::cli
