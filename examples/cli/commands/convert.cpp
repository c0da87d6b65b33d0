
#include "commands/common.hpp"
#include "flags/destination_flags.hpp"

namespace netrel::cli {
namespace {

struct convert_command {
  command line;
  limit_flags limits{line};
  network_flags input{line, chances::links_and_nodes, limits};
  destination_flags destination{line, "--to"};

  void run() const {
    input.require_another_file(destination.path());
    read_options settings = input.settings();
    settings.pack_probabilities = false;
    destination.write(network_flags::read(input.file(), settings), input.links(), input.nodes());
  }
};

}  // namespace

void add_convert(command program) {
  program.add<convert_command>("convert", "The same network in another format");
}

}  // namespace netrel::cli
