#include <filesystem>
#include <iostream>
#include <sstream>

#include <netrel/report/report.hpp>

#include "commands/common.hpp"
#include "processes/processes.hpp"

namespace netrel::cli {
namespace {

struct report_command {
  command line;
  limit_flags limits{line};
  network_flags input{line, chances::links_and_nodes, limits, {.risks = true, .directions = true}};
  question_flags question{line};
  flag output = line.option("-o,--output", "FILE", "Where to write the page; standard output by default");

  void run() const {
    network net = input.only();
    if (net.name.empty() && input.file() != "-")
      net.name = std::filesystem::path(input.file()).stem().string();
    input.require_another_file(output.text());
    const std::optional<sources> supply = sources_in(net);
    if (!supply && !net.risks.empty())
      throw input_error(
          "a report honours shared risks only with sources, and without --terminals; name some with "
          "--sources");
    const auto write_to = [&](auto&& destination) {
      if (supply) return write_report(destination, net, input.whole_model_of<double>(net), *supply, limits());
      write_report(destination, net, input.model_of<double>(net), question.ends().in(net), limits());
    };
    if (output.text().empty() || output.text() == "-") return write_to(std::cout);
    if (processes().writes()) return write_to(std::filesystem::path(output.text()));
    std::ostringstream unread;  // this process still has its share of the work
    write_to(unread);
  }

  /// Terminals ask for the other page, on which the file's sources play no part.
  [[nodiscard]] std::optional<sources> sources_in(const network& net) const {
    if (line.declared("--sources") && line.declared("--terminals"))
      throw input_error(
          "a report is of every node's service from --sources, or of --terminals staying connected, not of "
          "both");
    if (line.declared("--terminals") || !question.supply().declared(net)) return std::nullopt;
    return question.supply().required(net);
  }
};

}  // namespace

void add_report(command program) {
  program.add<report_command>("report",
                              "One HTML page: who is worst served, why, and the links worth adding");
}

}  // namespace netrel::cli
