// The commands and flags are the library's catalogue of studies, with a few more for files and output.

#include <CLI/CLI.hpp>

#include "flags.hpp"

namespace netrel::cli {

namespace {

using study::option;
using enum study::option_shape;

std::string replaced(std::string name, char underscore) {
  std::replace(name.begin(), name.end(), '_', underscore);
  return name;
}

/// A curve is what --csv prints, where there is one.
std::string flag_of(const std::string& name) {
  return name == "curve" ? "--csv" : "--" + replaced(name, '-');
}

void add_flag(CLI::App& app, const study::command& command, const option& o, study::settings& settings) {
  const std::string help = (o.key == "format" ? format_names() + ". " : "") + with_flags(std::string(o.help));
  const bool is_argument = o.shape() == argument || o.shape() == arguments;
  const std::string name = is_argument ? std::string(o.placeholder) : flag_of(std::string(o.name()));
  const auto take = [o, &settings](const CLI::results_t& words) { return o.set(settings, words), true; };
  const auto turn_on = [take] { take({}); };
  CLI::Option* const flag =
      o.shape() == toggle ? app.add_flag_callback(name, turn_on, help) : app.add_option(name, take, help);
  flag->type_name(is_argument ? "" : std::string(o.placeholder));
  if (o.shape() == pair) flag->delimiter(',')->expected(2)->allow_extra_args();
  if (o.shape() == list) flag->delimiter(',')->expected(1, -1)->allow_extra_args(false);
  if (o.shape() == repeated) flag->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  if (o.shape() == arguments) flag->expected(1, -1)->allow_extra_args();
  if (!o.group.empty()) flag->group(std::string(o.group));
  flag->required(command.is_required(o));
}

void add_result_flags(CLI::App& app, const study::command& command, request& asked) {
  const bool has_curve = command.find("curve") != nullptr;
  const auto add_format = [&](const char* name, study::result_format format, const char* help) {
    const auto choose = [&asked, format, has_curve] {
      asked.format = format;
      asked.settings.curve = has_curve && format == study::result_format::csv;
    };
    return app.add_flag_callback(name, choose, help);
  };
  const char* const csv_help = has_curve ? "Print a curve as CSV" : "The tables, or else one row, as CSV";
  CLI::Option* const json =
      add_format("--json", study::result_format::json, "One JSON object for each graph");
  CLI::Option* const csv = add_format("--csv", study::result_format::csv, csv_help)->excludes(json);
  if (command.find("cuts") != nullptr) csv->excludes("--cuts");
  if (command.name == "service" || command.name == "blame" || command.name == "pairs" ||
      command.name == "sections" || command.name == "shortfall")
    app.add_option("--top", asked.top, "The rows of each table; 10 by default, and 0 for all")
        ->type_name("N")
        ->check(CLI::NonNegativeNumber.description(""))
        ->excludes(json, csv);
  if (command.name == "service" || command.name == "blame")
    app.add_flag("--geojson", asked.is_geojson, "The nodes and links with their figures, for a GIS")
        ->excludes(json, csv, app.get_option("--top"));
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
                   format_names(true) + ". By default, that of the output's extension")
        ->type_name("NAME");
  asked.command = &command;
}

/// Throws for a flag that only other commands take.
void refuse_foreign_flags(const study::command& command, const std::vector<std::string>& unexpected) {
  for (const study::command& other : study::commands()) {
    for (const option& o : other.options()) {
      const bool is_given =
          std::find(unexpected.begin(), unexpected.end(), flag_of(std::string(o.name()))) != unexpected.end();
      if (is_given && o.name() != "curve" && command.find(o.name()) == nullptr)
        throw input_error('{' + std::string(command.name) + "} cannot honour " + o.in_a_message());
    }
  }
}

}  // namespace

std::optional<request> parse_flags(int argc, char** argv) {
  request asked;
  asked.settings.limits.time_limit_start = std::chrono::steady_clock::now();  // for the whole run
  CLI::App program("Who loses service when links and nodes fail, how often, and why?", "netrel");
  program.set_version_flag("--version", NETREL_PROGRAM_VERSION);
  program.require_subcommand(1);
  CLI::App* design = nullptr;
  for (const study::command& command : study::commands()) {
    constexpr std::string_view family = "design_";
    const std::string heading(command.heading);
    const bool is_design = command.name.starts_with(family);
    if (is_design && design == nullptr)
      design =
          program
              .add_subcommand("design", "Choose a topology, add links or devices, or compare two networks")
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
    if (asked.command != nullptr) refuse_foreign_flags(*asked.command, program.remaining(true));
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
