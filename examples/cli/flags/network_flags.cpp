#include <iostream>

#include <netrel/io/read.hpp>

#include "archives/unpack.hpp"
#include "flags/network_flags.hpp"
#include "output/terminal.hpp"
#include "processes/processes.hpp"

namespace netrel::cli {

network_flags::network_flags(command line, chances used, const limit_flags& limits, honours taken)
    : used_(used), limits_(limits) {
  const auto reading = [&](const char* name, const char* type, const std::string& help) {
    return line.option(name, type, help).group("Reading");
  };
  file_ = line.option("FILE", "", "The network, or - for standard input").required();
  format_ = reading("--format", "NAME", detail::format_names(false) + "; else by content and extension");
  sheet_ = reading("--sheet", "NAME", "The sheet of a workbook, or the file of an archive");
  skip_lines_ = line.count("--skip-lines", "N", "Leave out so many lines at the top").group("Reading");
  ends_ = reading("--ends", "A,B", "The columns with a link's ends, by name or from 1").list(2);
  node_table_ =
      reading("--nodes", "FILE", "A table of nodes: id, and label, probability, demand, source and so on");
  nodes_sheet_ = reading("--nodes-sheet", "NAME", "As --sheet, for the table of nodes").needs("--nodes");
  in_service_attribute_ =
      reading("--in-service-attribute", "NAME", "The attribute or column that says whether a link is there");
  merge_opposite_ =
      line.toggle("--merge-opposite", "A link that is listed once each way is one link").group("Reading");
  ignore_directions_ =
      line.toggle("--ignore-directions", "Read each arc of a directed file as one link").group("Reading");
  extras_.emplace(line, taken);
  if (used == chances::none) return;
  up_attribute_ =
      reading("--up-attribute", "NAME", "The attribute or column with the probability of working");
  down_attribute_ =
      reading("--down-attribute", "NAME", "The attribute or column with the probability of failing");
  links_ = chance_flags::of_links(line);
  down_per_length_ = reading("--down-per-length", "X", "A link is down with X times its length")
                         .excludes({"--up", "--down"});
  length_attribute_ = reading("--length-attribute", "NAME", "The attribute or column with the length")
                          .needs("--down-per-length");
  mtbf_ = reading("--mtbf", "TIME", "Every link's mean working time between failures: 2000, \"5 years\"")
              .excludes({"--up", "--down"});
  mttr_ = reading("--mttr", "TIME", "Every link's mean time to repair").excludes({"--up", "--down"});
  time_unit_ = reading("--time-unit", "NAME", "Of times that name none, and of frequencies: hour, day, year")
                   .excludes({"--up", "--down"});
  if (used == chances::links_and_nodes) nodes_ = chance_flags::of_nodes(line);
}

read_options network_flags::settings() const {
  read_options all{
      .format = parse_format(format_.text("automatic")),
      .ignore_directions = static_cast<bool>(ignore_directions_),
      .ignore_link_probabilities = used_ == chances::none || links_.given().has_value(),
      .up_attribute = up_attribute_.text(),
      .down_attribute = down_attribute_.text(),
      .down_per_length = down_per_length_
                             ? std::optional(parse_rational(down_per_length_.text(), "--down-per-length"))
                             : std::nullopt,
      .length_attribute = length_attribute_.text(),
      .in_service_attribute = in_service_attribute_.text(),
      .mtbf = mtbf_.text(),
      .mttr = mttr_.text(),
      .time_unit = time_unit_.text(),
      .ends = ends_ ? ends_.texts() : std::vector<std::string>(),
      .skip_lines = skip_lines_.count(),
      .merge_opposite = static_cast<bool>(merge_opposite_),
      .pack_probabilities = true,
      .nodes = node_table_.text(),
      .sheet = sheet_.text(),
      .nodes_sheet = nodes_sheet_.text(),
      .unpack = [limits = limits_()](std::string bytes) { return unpack(std::move(bytes), limits); },
      .open = processes().file_opener(),
      .limits = limits_()};
  extras_->add_to(all);
  return all;
}

void network_flags::require_another_file(const std::string& output) const {
  for (const std::string& input : {file(), node_table_.text(), extras_->risk_table()}) {
    if (std::error_code unknown; std::filesystem::equivalent(input, output, unknown))
      throw input_error(
          "--output: this would replace the input file, and the network's own attributes would be lost");
  }
}

void network_flags::for_each(read_options chosen, const std::function<void(const network&)>& visit) const {
  const auto take = [&](const network& net) {
    for (const std::string& doubt : net.notices) notice(doubt);
    visit(net);
  };
  processes().read_each_graph(std::move(chosen), [&](const read_options& own) {
    file() == "-" ? for_each_network(std::cin, take, own) : for_each_network(file(), take, own);
  });
}

void network_flags::for_each_to_tolerance(const std::function<bool(const network&)>& visit) const {
  bool converged = true;
  for_each([&](const network& net) { converged = visit(net) && converged; });
  if (!converged)
    throw limit_error(limit::size,
                      "a limit was reached before the tolerance was met; the result is the best so far");
}

network network_flags::read(const std::string& path, const read_options& settings) {
  network net = path == "-" ? read_network(std::cin, settings) : read_network(path, settings);
  for (const std::string& doubt : net.notices) notice(doubt);
  return net;
}

template <field T>
model<T> network_flags::model_of(const network& net) const {
  if (!links_ && !net.has_link_probabilities() && net.topology.edge_count() > 0) {
    throw input_error(
        "the file gives no probabilities for its links; add --up P or --down Q, or --mtbf and --mttr, or "
        "name "
        "the attribute with --up-attribute");
  }
  return {links_ ? std::vector(net.topology.edge_count(), probability_cast<T>(links_.required()))
                 : net.link_probabilities<T>(),
          nodes_ ? std::vector(net.topology.vertex_count(), probability_cast<T>(nodes_.required()))
                 : net.node_probabilities<T>()};
}

template model<double> network_flags::model_of(const network&) const;
template model<long_float> network_flags::model_of(const network&) const;
template model<rational> network_flags::model_of(const network&) const;

void require_perfect_nodes(const network& net) {
  for (vertex_id v = 0; v < net.node_up.size(); ++v) {
    if (net.node_up[v].value_or(1) != 1)
      throw input_error("this command takes nodes to be perfect, but the file gives \"" + net.node_name(v) +
                        "\" a probability");
  }
}

}  // namespace netrel::cli
