#include <filesystem>
#include <iostream>

#include <netrel/report/report.hpp>

#include "commands/common.hpp"

namespace netrel::cli {
namespace {

struct report_command {
  command line;
  limit_flags limits{line};
  network_flags input{line, chances::links_and_nodes, limits};
  terminals_flag chosen{line};
  flag output = line.option("-o,--output", "FILE", "Where to write the page; standard output by default");

  void run() const {
    network net = input.only();
    if (net.name.empty() && input.file() != "-")
      net.name = std::filesystem::path(input.file()).stem().string();
    input.require_another_file(output.text());
    const auto write_to = [&](auto&& destination) {
      write_report(destination, net, input.model_of<double>(net), chosen.in(net), limits());
    };
    output.text().empty() || output.text() == "-" ? write_to(std::cout)
                                                  : write_to(std::filesystem::path(output.text()));
  }
};

}  // namespace

void add_report(command program) {
  program.add<report_command>("report", "One HTML page: map, figures, curve, cuts and links worth adding");
}

}  // namespace netrel::cli
