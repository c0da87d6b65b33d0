#include <filesystem>

#include "commands/common.hpp"
#include "flags/destination_flags.hpp"

namespace netrel::cli {
namespace {

struct convert_command {
  command line;
  network_flags input{line, chances::links_and_nodes};
  destination_flags destination{line, "--to"};

  void run() const {
    if (std::error_code unknown; std::filesystem::equivalent(input.file(), destination.path(), unknown))
      throw input_error("--output: this is the input file, whose other attributes would be lost");
    destination.write(input.only(), input.links(), input.nodes());
  }
};

}  // namespace

void add_convert(command program) {
  program.add<convert_command>("convert", "The same network in another format");
}

}  // namespace netrel::cli
