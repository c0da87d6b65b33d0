#include <filesystem>
#include <iostream>

#include <netrel/report/report.hpp>

#include "commands/common.hpp"

namespace netrel::cli {
namespace {

struct report_command {
  command line;
  network_flags input{line, chances::links_and_nodes};
  terminals_flag chosen{line};
  limit_flags limits{line};
  flag output = line.option("-o,--output", "FILE", "Where to write the page; standard output by default");

  void run() const {
    network net = input.only();
    if (net.name.empty() && input.file() != "-")
      net.name = std::filesystem::path(input.file()).stem().string();
    if (std::error_code unknown; std::filesystem::equivalent(input.file(), output.text(), unknown))
      throw input_error("--output: the page would replace the network's own file");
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
