#pragma once

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <memory>
#include <string>
#include <vector>

#include "flags/numbers.hpp"

// CLI11 takes longer to compile than any command does, so only command.cpp includes it.
namespace CLI {
class App;     // NOLINT(readability-identifier-naming)
class Option;  // NOLINT(readability-identifier-naming)
}  // namespace CLI

namespace netrel::cli {

/// One flag of a command and, once the line is parsed, what was given for it. A default one stands for a flag
/// that the command lacks, and is never given.
class flag {
 public:
  flag() = default;
  explicit flag(CLI::Option* option) : option_(option) {}

  /// The command's flags of these names must have been declared before.
  flag excludes(std::initializer_list<const char*> names) const;
  flag needs(const char* name) const;
  flag required() const;
  /// The heading under which --help lists it.
  flag group(const char* heading) const;
  /// Takes values that commas separate: exactly `count` of them, or with 0 any number.
  flag list(int count = 0) const;
  /// May be given several times, with one value each.
  flag again() const;
  /// For a positional argument that takes all that are left.
  flag repeated() const;
  flag one_of(const std::vector<std::string>& words) const;

  /// Whether it was given.
  explicit operator bool() const;
  [[nodiscard]] std::string name() const;
  [[nodiscard]] std::string text(const std::string& otherwise = "") const;
  [[nodiscard]] std::vector<std::string> texts() const;
  /// For a flag from `command::count`.
  [[nodiscard]] std::uint64_t count(std::uint64_t otherwise = 0) const;
  /// A number above 0.
  [[nodiscard]] double positive(double otherwise = 0) const;

 private:
  CLI::Option* option_ = nullptr;
};

/// The program, or one of its commands.
class command {
 public:
  explicit command(CLI::App& app, const char* heading = nullptr) : app_(&app), heading_(heading) {}

  /// The same, with --help listing the commands that are added to it under this heading.
  [[nodiscard]] command under(const char* heading) const { return command(*app_, heading); }

  flag option(const std::string& name, const std::string& type, const std::string& help) const;
  /// Takes a whole number.
  flag count(const std::string& name, const std::string& type, const std::string& help) const;
  /// Takes no value.
  flag toggle(const std::string& name, const std::string& help) const;

  /// The flag of this name, which is never given if the command lacks it.
  [[nodiscard]] flag declared(const std::string& name) const;

  /// A `Command` is an aggregate whose first member is its `command`, and whose others declare its flags.
  template <class Command>
    requires requires(const Command& declared) { declared.run(); }
  void add(const std::string& name, const std::string& summary) const {
    const command line = subcommand(name, summary);
    line.runs([declared = std::shared_ptr<const Command>(new Command{line})] { declared->run(); });
  }

  /// A command that only holds others.
  [[nodiscard]] command family(const std::string& name, const std::string& summary) const;

 private:
  [[nodiscard]] command subcommand(const std::string& name, const std::string& summary) const;
  void runs(std::function<void()> action) const;

  CLI::App* app_;
  const char* heading_;
};

/// Parses the line and runs its command. Bad usage throws `input_error`.
void run_program(int argc, char** argv, const std::string& summary, const std::string& version,
                 const std::function<void(command)>& add_commands);

}  // namespace netrel::cli
