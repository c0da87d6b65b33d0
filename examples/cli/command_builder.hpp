#pragma once

#include <string>
#include <utility>

#include <CLI/CLI.hpp>

#include "commands.hpp"

namespace netrel::cli {

/// Gives a command its groups of flags, each of which means the same everywhere.
class command_builder {
 public:
  command_builder(CLI::App& parent, const std::string& name, const std::string& summary,
                  void (*run)(const arguments&), arguments& args)
      : app_(*parent.add_subcommand(name, summary)), args_(args) {
    app_.callback([run, &args] { run(args); });
  }

  template <class Value>
  CLI::Option* option(const std::string& name, Value& value, const std::string& type,
                      const std::string& help) {
    CLI::Option* const added = app_.add_option(name, value, help)->type_name(type);
    // CLI11 would wrap a negative count round, and read 010 as octal.
    if constexpr (std::is_unsigned_v<Value>) added->transform(CLI::Validator(whole_number, ""));
    return added;
  }

  CLI::Option* option(const std::string& name, arguments::text& value, const std::string& type,
                      const std::string& help) {
    return app_
        .add_option_function<std::string>(
            name, [&value](const std::string& given) { value = given; }, help)
        ->type_name(type);
  }

  CLI::Option* flag(const std::string& name, bool& value, const std::string& help) {
    return app_.add_flag(name, value, help);
  }

  command_builder& file() {
    const std::string group = "Reading";
    option("FILE", args_.file, "", "The network, or - for standard input")->required();
    option("--format", args_.format, "NAME",
           "edges, csv, gml, graphml, json, sndlib, graph6 or sparse6; else by extension and content")
        ->group(group);
    flag("--ignore-directions", args_.ignore_directions, "Read each arc of a directed file as one link")
        ->group(group);
    return *this;
  }

  command_builder& terminals() {
    option("--terminals", args_.terminals, "A,B,C", "Node ids, or labels where unique; all nodes by default");
    return *this;
  }

  command_builder& links() {
    option("--up", args_.up, "P", "Every link works with this probability: 0.99, 99%, 99/100")
        ->excludes(option("--down", args_.down, "Q", "Every link fails with this probability: 0.01, 1e-9"));
    return *this;
  }

  /// From the flags, or from the file's attributes.
  command_builder& links_of_file() {
    const std::string group = "Reading";
    option("--up-attribute", args_.up_attribute, "NAME",
           "The attribute or column with the probability of working")
        ->group(group);
    option("--down-attribute", args_.down_attribute, "NAME",
           "The attribute or column with the probability of failing")
        ->group(group);
    links();
    option("--down-per-length", args_.down_per_length, "X", "A link is down with X times its length")
        ->group(group)
        ->excludes("--up", "--down");
    option("--length-attribute", args_.length_attribute, "NAME", "The attribute or column with the length")
        ->group(group)
        ->needs("--down-per-length");
    return *this;
  }

  command_builder& nodes() {
    option("--node-up", args_.node_up, "P",
           "Every node works with this probability; nodes are perfect by default")
        ->excludes(option("--node-down", args_.node_down, "Q", "Every node fails with this probability"));
    return *this;
  }

  command_builder& network() { return file().links_of_file().nodes().terminals(); }

  command_builder& engine() {
    option("--engine", args_.engine, "NAME", "automatic, frontier, planar, subsets or pivotal");
    return *this;
  }

  command_builder& limits() {
    const std::string group = "Limits";
    option("--threads", args_.threads, "N", "One for each core by default")->group(group);
    option("--max-memory", args_.max_memory, "SIZE",
           "Such as 4G; three quarters of what is available by default")
        ->group(group);
    option("--time-limit", args_.time_limit, "SECONDS", "None by default")->group(group);
    return *this;
  }

  /// For a command that prints a result.
  command_builder& result() {
    option("--number", args_.number, "TYPE", "double, rational, or a count of digits");
    flag("--json", args_.json, "One JSON object for each graph, one a line");
    return limits();
  }

  command_builder& output(const std::string& help) {
    option("-o,--output", args_.output, "FILE", help);
    return *this;
  }

  command_builder& lifetimes() {
    const auto pair = [&](const char* name, std::vector<std::string>& values, const char* type,
                          const char* help) {
      return option(name, values, type, help)->delimiter(',')->expected(2);
    };
    CLI::Option* const weibull = pair("--weibull", args_.weibull, "SHAPE,SCALE", "Links last a Weibull time");
    CLI::Option* const gamma =
        pair("--gamma", args_.gamma, "SHAPE,SCALE", "Links last a gamma time")->excludes(weibull);
    CLI::Option* const lognormal =
        pair("--lognormal", args_.lognormal, "MU,SIGMA", "Links last a lognormal time")
            ->excludes(weibull, gamma);
    option("--rate", args_.rate, "L", "Links fail at this constant rate")
        ->excludes(weibull, gamma, lognormal);
    CLI::Option* const csv = flag("--csv", args_.csv, "Print a curve as CSV")->excludes("--json");
    option("--points", args_.points, "N", "The curve's intervals; 100 by default")
        ->check(CLI::Range(1, 1'000'000))
        ->needs(csv);
    option("--until", args_.until, "T", "The curve's last time")->needs(csv);
    return *this;
  }

 private:
  static std::string whole_number(std::string& text) {
    if (text.empty() || text.find_first_not_of("0123456789") != std::string::npos)
      return '"' + text + "\" is not a whole number";
    text.erase(0, std::min(text.find_first_not_of('0'), text.size() - 1));
    return text.size() > 20 || (text.size() == 20 && text > "18446744073709551615")
               ? '"' + text + "\" is too large"
               : "";
  }

  CLI::App& app_;
  arguments& args_;
};

}  // namespace netrel::cli
