// The commands and flags are the library's catalogue of studies. Only those for files and output are added
// here.

#include <CLI/CLI.hpp>

#include "flags.hpp"

namespace netrel::cli {

namespace {

using study::option;

std::string replaced(std::string name, char underscore) {
  std::replace(name.begin(), name.end(), '_', underscore);
  return name;
}

/// A curve is what --csv prints, where there is one.
std::string flag_of(const std::string& name) {
  if (name == "second" || name == "family") return name == "second" ? "SECOND" : "FAMILY";
  return name == "curve" ? "--csv" : "--" + replaced(name, '-');
}

void add_flag(CLI::App& app, const study::command& command, const option& o, study::settings& settings) {
  const std::string help = with_flags(std::string(o.help));
  const bool is_argument = o.shape == option::argument || o.shape == option::arguments;
  const std::string name = is_argument ? std::string(o.placeholder) : flag_of(std::string(o.name()));
  const auto take = [o, &settings](const CLI::results_t& words) { return o.set(settings, words), true; };
  CLI::Option* const flag =
      o.shape == option::toggle
          ? app.add_flag_callback(
                name, [take] { take({}); }, help)
          : app.add_option(name, take, help)->type_name(is_argument ? "" : std::string(o.placeholder));
  if (o.shape == option::pair) flag->delimiter(',')->expected(2)->allow_extra_args();
  if (o.shape == option::list) flag->delimiter(',')->expected(1, -1)->allow_extra_args(false);
  if (o.shape == option::repeated) flag->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  if (o.shape == option::arguments) flag->expected(1, -1)->allow_extra_args();
  if (!o.group.empty()) flag->group(std::string(o.group));
  flag->required(command.needs(o));
}

void add_result_flags(CLI::App& app, const study::command& command, request& asked) {
  const bool has_curve = command.find("curve") != nullptr;
  CLI::Option* const json = app.add_flag_callback(
      "--json", [&asked] { asked.format = study::result_format::json; },
      "One JSON object for each graph, one a line");
  const auto as_csv = [&asked, has_curve] {
    asked.format = study::result_format::csv;
    asked.settings.curve = has_curve;
  };
  CLI::Option* const csv =
      app.add_flag_callback(
             "--csv", as_csv,
             has_curve ? "Print a curve as CSV" : "The result's tables, or else its one row, as CSV")
          ->excludes(json);
  if (command.find("cuts") != nullptr) csv->excludes("--cuts");
  if (command.name == "service" || command.name == "blame" || command.name == "pairs")
    app.add_option("--top", asked.top, "The rows of each table; 10 by default, and 0 for all")
        ->type_name("N")
        ->check(CLI::NonNegativeNumber.description(""))
        ->excludes(json, csv);
}

void add_flags(CLI::App& app, const study::command& command, request& asked) {
  if (command.reads_a_network())
    app.add_option("FILE", asked.file, "The network, or - for standard input")->type_name("")->required();
  for (const option& o : command.options()) {
    if (o.name() != "curve") add_flag(app, command, o, asked.settings);
  }
  const bool gives_figures = command.find("number") != nullptr;
  if (gives_figures) add_result_flags(app, command, asked);
  if (!gives_figures || command.name == "design_topology" || command.name == "design_circulant")
    app.add_option("-o,--output", asked.output,
                   gives_figures ? "Also write the graph here" : "Where to write; standard output by default")
        ->type_name("FILE");
  if (command.name == "generate" || command.name == "convert")
    app.add_option(command.name == "convert" ? "--to" : "--to,--format", asked.output_format,
                   "The name of a format; else by the output's extension")
        ->type_name("NAME");
  app.callback([&] { asked.command = &command; });
}

}  // namespace

std::optional<request> parse_flags(int argc, char** argv) {
  request asked;
  asked.settings.limits.time_limit_start =
      std::chrono::steady_clock::now();  // the limit is for the whole run
  CLI::App program("Who loses service when links and nodes fail, how often, and why?", "netrel");
  program.set_version_flag("--version", NETREL_PROGRAM_VERSION);
  program.require_subcommand(1);
  CLI::App* design = nullptr;
  for (const study::command& command : study::commands()) {
    constexpr std::string_view family = "design_";
    const std::string heading(command.heading);
    const bool is_design = command.name.starts_with(family);
    if (is_design && design == nullptr)
      design = program.add_subcommand("design", "Choose a topology, add links, or compare two networks")
                   ->group(heading)
                   ->require_subcommand(1);
    CLI::App* const app = (is_design ? *design : program)
                              .add_subcommand(std::string(command.name.substr(is_design ? family.size() : 0)),
                                              std::string(command.summary));
    app->group(is_design ? "Subcommands" : heading)->preparse_callback([app, &command, &asked](std::size_t) {
      add_flags(*app, command, asked);
    });
  }
  try {
    program.parse(argc, argv);
    return asked;
  } catch (const CLI::Success& wish) {
    program.exit(wish);
    return std::nullopt;
  } catch (const CLI::ParseError& problem) {
    if (!program.get_subcommands().empty())
      throw input_error(problem.what() + std::string("\nRun with --help for the flags."));
    throw input_error((argc > 1 ? '"' + std::string(argv[1]) + "\" is not a command" : "give a command") +
                      "\n\n" + program.help());
  }
}

std::string with_flags(const std::string& message) {
  return study::respelled(message, flag_of,
                          [](const std::string& name) { return "`netrel " + replaced(name, ' ') + '`'; });
}

}  // namespace netrel::cli
