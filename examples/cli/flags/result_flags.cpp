#include <cfenv>

#include "flags/result_flags.hpp"
#include "output/csv.hpp"
#include "output/print.hpp"
#include "output/terminal.hpp"

namespace netrel::cli {

result_flags::result_flags(command line, const char* csv_help)
    : number_(line.option("--number", "TYPE", "double, rational, or a count of digits")),
      json_(line.toggle("--json", "One JSON object for each graph, one a line")),
      csv_(line.toggle("--csv", csv_help).excludes({"--json"})) {}

void result_flags::print(value result) const {
  std::feclearexcept(FE_UNDERFLOW);  // for the next graph
  const std::vector<std::string> notices = take_notices();
  if (is_csv()) return print_csv(result);
  if (!is_json()) return print_tables(result);
  for (const std::string& text : notices) result["notices"].push_back(text);
  print_line(result.json());
}

}  // namespace netrel::cli
