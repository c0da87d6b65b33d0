#include <algorithm>

#include <CLI/CLI.hpp>

#include <netrel/core/error.hpp>

#include "flags/command.hpp"

namespace netrel::cli {

flag flag::excludes(std::initializer_list<const char*> names) const {
  for (const char* other : names) option_->excludes(std::string(other));
  return *this;
}

flag flag::needs(const char* name) const { return flag(option_->needs(std::string(name))); }
flag flag::required() const { return flag(option_->required()); }
flag flag::group(const char* heading) const { return flag(option_->group(heading)); }
flag flag::again() const { return flag(option_->multi_option_policy(CLI::MultiOptionPolicy::TakeAll)); }
flag flag::repeated() const { return flag(option_->expected(1, -1)->allow_extra_args()); }

flag flag::list(int count) const {
  return flag(option_->delimiter(',')
                  ->expected(std::max(count, 1), count == 0 ? -1 : count)
                  ->allow_extra_args(count != 0));
}

flag flag::one_of(const std::vector<std::string>& words) const {
  return flag(option_->check(CLI::IsMember(words).description("")));
}

flag::operator bool() const {
  return option_ != nullptr && option_->count() > 0 &&
         (option_->get_expected_min() > 0 || option_->as<bool>());
}

std::string flag::name() const { return option_->get_name(); }
std::string flag::text(const std::string& otherwise) const {
  return *this ? option_->results().back() : otherwise;
}
std::vector<std::string> flag::texts() const {
  return *this ? option_->results() : std::vector<std::string>();
}
std::uint64_t flag::count(std::uint64_t otherwise) const {
  return *this ? whole_number(text(), name()) : otherwise;
}
double flag::positive(double otherwise) const { return *this ? cli::positive(text(), name()) : otherwise; }

flag command::option(const std::string& name, const std::string& type, const std::string& help) const {
  return flag(app_->add_option(name, [](const CLI::results_t&) { return true; }, help)->type_name(type));
}

flag command::count(const std::string& name, const std::string& type, const std::string& help) const {
  const auto is_whole = [name](const CLI::results_t& given) {
    return whole_number(given.back(), name) <= SIZE_MAX;
  };
  return flag(app_->add_option(name, is_whole, help)->type_name(type));
}

flag command::toggle(const std::string& name, const std::string& help) const {
  return flag(app_->add_flag_function(
                      name, [](std::int64_t) {}, help)
                  ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast));
}

flag command::declared(const std::string& name) const { return flag(app_->get_option_no_throw(name)); }

command command::subcommand(const std::string& name, const std::string& summary) const {
  CLI::App* const added = app_->add_subcommand(name, summary);
  return command(heading_ == nullptr ? *added : *added->group(heading_));
}

command command::family(const std::string& name, const std::string& summary) const {
  const command added = subcommand(name, summary);
  added.app_->require_subcommand(1);
  return added.under("Subcommands");
}

void command::runs(std::function<void()> action) const { app_->callback(std::move(action)); }

void run_program(int argc, char** argv, const std::string& summary, const std::string& version,
                 const std::function<void(command)>& add_commands) {
  CLI::App app(summary, "netrel");
  app.set_version_flag("--version", version);
  app.require_subcommand(1);
  add_commands(command(app));
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request);
  } catch (const CLI::ParseError& problem) {
    if (!app.get_subcommands().empty())
      throw input_error(problem.what() + std::string("\nRun with --help for the flags."));
    throw input_error((argc > 1 ? '"' + std::string(argv[1]) + "\" is not a command" : "give a command") +
                      "\n\n" + app.help());
  }
}

}  // namespace netrel::cli
