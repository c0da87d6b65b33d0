#include <filesystem>
#include <iostream>

#include <netrel/report/report.hpp>

#include "input.hpp"
#include "output.hpp"

namespace netrel::cli {

void run_report(const arguments& args) {
  number_format(args).require_double();
  network net = only_input(args.file, reading_of(args, link_data::used));
  if (net.name.empty() && args.file != "-") net.name = std::filesystem::path(args.file).stem().string();
  if (std::error_code unknown; std::filesystem::equivalent(args.file, args.output, unknown))
    throw input_error("--output: the page would replace the network's own file");
  const auto write_to = [&](auto&& destination) {
    write_report(destination, net, model_of<double>(args, net), terminals_of(args, net), limits_of(args));
  };
  args.output.empty() || args.output == "-" ? write_to(std::cout)
                                            : write_to(std::filesystem::path(args.output));
}

}  // namespace netrel::cli
