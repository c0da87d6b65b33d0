// Runs the study that the flags ask for, and prints what it gives.

#include <algorithm>
#include <array>
#include <fstream>
#include <iostream>
#include <sstream>

#include <netrel/io/write.hpp>
#include <netrel/report/geojson.hpp>
#include <netrel/report/report.hpp>
#include <netrel/study/run.hpp>

#include "archives/unpack.hpp"
#include "flags.hpp"
#include "memory_ceiling.hpp"
#include "processes.hpp"
#include "set_printer.hpp"
#include "terminal.hpp"

namespace netrel::cli {

namespace {

bool is_standard(const std::string& file) { return file.empty() || file == "-"; }

/// Lets the study reach this program's terminal, files and processes.
void connect(request& asked, process_group& processes, archive_lister list) {
  study::settings& settings = asked.settings;
  settings.limits.progress = terminal_progress(with_flags(std::string(asked.command->advice_if_too_large)));
  settings.limits = processes.within(settings.limits);
  hold_memory_to(settings.limits);
  settings.reading.unpack = [list, limits = settings.limits](std::string bytes) {
    return unpack(list, std::move(bytes), limits);
  };
  settings.reading.open = processes.file_opener();
  settings.each_notice = notice;
  settings.spelling = with_flags;
  for (const std::filesystem::path& input :
       {std::filesystem::path(asked.file), settings.reading.nodes, settings.reading.risks,
        settings.reading.devices, settings.reading.rates}) {
    if (std::error_code unknown; std::filesystem::equivalent(input, asked.output, unknown))
      throw input_error("--output: this would replace the input file, and lose its attributes");
  }
}

network read_only_network(const request& asked) {
  const read_options how = asked.command->reading(asked.settings);
  return asked.file == "-" ? read_network(std::cin, how) : read_network(asked.file, how);
}

/// For a study's other file, which the library opens by name.
decltype(read_options::open) with_standard_input(process_group& processes) {
  const decltype(read_options::open) open = processes.file_opener();
  return [open](const std::filesystem::path& file) -> std::unique_ptr<std::istream> {
    if (file == "-") return std::make_unique<std::istream>(std::cin.rdbuf());
    return open ? open(file) : std::make_unique<std::ifstream>(file, std::ios::binary);
  };
}

void print_network(const network& net, const request& asked, const process_group& processes) {
  const file_format format = parse_format(asked.output_format);
  const file_format written = format == file_format::automatic ? format_of(asked.output) : format;
  for (const std::string& text : detail::notices_of_writing(net, written)) notice(text);

  if (!processes.writes()) return;
  if (!is_standard(asked.output)) return write_network(std::filesystem::path(asked.output), net, format);
  if (!is_terminal(1)) return write_network(std::cout, net, format);
  std::ostringstream text;
  write_network(text, net, format);
  std::cout << study::for_terminal(text.str());
}

void print_report(const request& asked, const process_group& processes) {
  network net = read_only_network(asked);
  if (net.name.empty() && asked.file != "-") net.name = std::filesystem::path(asked.file).stem().string();
  if (is_standard(asked.output)) return write_report(std::cout, net, asked.settings);
  if (processes.writes()) return write_report(std::filesystem::path(asked.output), net, asked.settings);
  std::ostringstream unread;  // this process still has its share of the work
  write_report(unread, net, asked.settings);
}

void print_results(request& asked, process_group& processes) {
  study::result_writer out(std::cout, asked.format);
  out.top = asked.top;
  out.top_hint = " (--top 0 lists all)";
  out.is_terminal = is_terminal(1);
  const bool lists_sets = asked.settings.list || asked.command->name == "paths";
  bool converged = true;
  const auto answer = [&](const network& net) {
    if (lists_sets) asked.settings.each_set = set_printer(net, asked, out);
    for (const std::string& text : asked.is_geojson ? geojson_notices(net) : std::vector<std::string>())
      notice(text);
    const study::result found = study::run(asked.command->name, net, asked.settings);
    if (found.design && !asked.output.empty() && processes.writes())
      write_network(std::filesystem::path(asked.output), *found.design);
    clear_progress();
    if (asked.is_geojson) write_geojson(std::cout, net, found);
    if (!lists_sets && !asked.is_geojson) out.write(found);
    converged = converged && found.converged;
  };
  if (!asked.command->reads_a_network()) return answer({});
  const std::array others{asked.settings.candidates, asked.settings.second, asked.settings.cases};
  if (std::ranges::any_of(others, [](const std::filesystem::path& file) { return !file.empty(); })) {
    const network net = read_only_network(asked);
    if (std::ranges::find(others, std::filesystem::path("-")) != others.end())
      asked.settings.reading.open = with_standard_input(processes);
    return answer(net);
  }
  processes.read_each_graph(asked.command->reading(asked.settings), [&](const read_options& how) {
    asked.file == "-" ? for_each_network(std::cin, answer, how) : for_each_network(asked.file, answer, how);
  });
  if (!converged)
    throw limit_error(limit::size,
                      "a limit was reached before the tolerance was met; the result is the best so far");
}

/// Names the limit, if it was that and not the system which refused the memory.
std::string with_limit(const std::string& message) {
  if (memory_limit_met() == 0 || !message.starts_with(detail::memory_exhausted)) return message;
  return "this needs more than the memory limit of " + detail::describe_bytes(memory_limit_met()) +
         message.substr(std::string_view(detail::memory_exhausted).size());
}

void run(request asked, process_group& processes, archive_lister list) {
  asked.command->check(asked.settings);  // before any file is read
  connect(asked, processes, list);
  const std::string_view name = asked.command->name;
  if (name == "generate") return print_network(study::generate(asked.settings), asked, processes);
  if (name == "convert")
    return print_network(study::convert(read_only_network(asked), asked.settings), asked, processes);
  name == "report" ? print_report(asked, processes) : print_results(asked, processes);
}

}  // namespace

void run_commands(int argc, char** argv, process_group& processes, archive_lister list) {
  if (std::optional<request> asked = parse_flags(argc, argv)) run(std::move(*asked), processes, list);
  clear_progress();
  if (!std::cout.flush()) throw input_error("the output cannot be written");
}

int run_program(int argc, char** argv, archive_lister list) {
  std::ios::sync_with_stdio(false);
  try {
    process_group alone;
    run_commands(argc, argv, alone, list);
    return 0;
  } catch (const std::exception&) {
    return report_failure();
  }
}

int report_failure() {
  constexpr int bad_input = 2;
  constexpr int limit_reached = 3;
  try {
    throw;
  } catch (const limit_error& reached) {
    tell(with_flags(with_limit(reached.what())));
    return limit_reached;
  } catch (const std::bad_alloc&) {
    tell(with_limit(detail::memory_exhausted));
    return limit_reached;
  } catch (const std::exception& problem) {
    tell(with_flags(problem.what()));
    return bad_input;
  }
}

}  // namespace netrel::cli
