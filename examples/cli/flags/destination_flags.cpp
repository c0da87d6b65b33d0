#include <iostream>
#include <sstream>

#include <netrel/io/write.hpp>

#include "flags/destination_flags.hpp"
#include "output/terminal.hpp"
#include "processes/processes.hpp"

namespace netrel::cli {

destination_flags::destination_flags(command line, const char* format_flag)
    : format_(
          line.option(format_flag, "NAME", detail::format_names(true) + "; else by the output's extension")),
      output_(line.option("-o,--output", "FILE", "Where to write; standard output by default")) {}

void destination_flags::write(network net, const chance_flags& links, const chance_flags& nodes) const {
  if (links) net.link_up.assign(net.topology.edge_count(), links.required().up);
  if (nodes) net.node_up.assign(net.topology.vertex_count(), nodes.required().up);
  const bool is_file = !path().empty() && path() != "-";
  if (links) net.link_failure_rate.clear();
  if (nodes) net.node_failure_rate.clear();
  std::string lost;
  for (const std::string& part :
       lost_in_writing(net, is_file && format() == file_format::automatic ? format_of(path()) : format()))
    lost += (lost.empty() ? "" : ", ") + part;
  if (!lost.empty()) notice("this format has no place for " + lost);
  if (!processes().writes()) return;
  if (is_file) return write_network(std::filesystem::path(path()), net, format());
  if (!is_terminal(1)) return write_network(std::cout, net, format());
  std::ostringstream text;
  write_network(text, net, format());
  std::cout << detail::inert(text.str(), true);
}

}  // namespace netrel::cli
