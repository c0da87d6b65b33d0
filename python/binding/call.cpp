#include <sstream>

#include <nanobind/stl/string.h>

#include <netrel/io/detail/held_input.hpp>
#include <netrel/report/geojson.hpp>
#include <netrel/report/report.hpp>
#include <netrel/study/run.hpp>

#include "archives.hpp"
#include "call.hpp"
#include "prepared.hpp"
#include "rules.hpp"

namespace netrel::python {
namespace {

decltype(read_options::open) opener(shared_object open) {
  return [open = std::move(open)](const std::filesystem::path& file) -> std::unique_ptr<std::istream> {
    const nb::gil_scoped_acquire gil;
    const nb::object found = (*open)(file.string());
    const nb::bytes bytes(found[0]);
    std::string text(bytes.c_str(), bytes.size());
    if (nb::cast<bool>(found[1])) return std::make_unique<detail::held_input>(std::move(text));
    return std::make_unique<std::istringstream>(std::move(text));
  };
}

void set_unpacker(read_options& how, const options& limits) {
  how.unpack = [limits](std::string bytes) {
    return cli::unpack(list_with_python, std::move(bytes), limits);
  };
}

}  // namespace

std::string with_keywords(const std::string& message) {
  if (message.find('{') == std::string::npos)
    return message;  // as most help is, and importing reads all of that
  return study::respelled(
      message, [](const std::string& name) { return '`' + name + (name == "from" ? "_`" : "`"); },
      [](const std::string& name) { return "netrel." + name + "()"; });
}

call::call(const std::string& name, const study::detail::keywords& given,
           const study::detail::keywords& standing, nb::object open, nb::object watcher)
    : command_(study::command_named(name)),
      settings_(study::detail::settings_of_call(command_, given, standing)),
      watcher_(std::move(watcher)) {
  settings_.asked.limits.time_limit_start = std::chrono::steady_clock::now();
  settings_.asked.spelling = with_keywords;
  settings_.reading.open = settings_.asked.reading.open = opener(share(std::move(open)));
}

template <std::invocable<const study::settings&> Work>
auto call::with_settings(Work work) const {
  return supervised(
      [work = std::move(work), asked = settings_.asked, &command = command_](channel& line) {
        study::settings connected = asked;
        connected.limits =
            line.connect(asked.limits, command.advice_if_too_large.empty()
                                           ? ""
                                           : with_keywords(std::string(command.advice_if_too_large)));
        connected.each_notice = [&line](const std::string& text) { line.notice(text); };
        set_unpacker(connected.reading, connected.limits);
        return work(connected);
      },
      watcher_);
}

std::pair<study::detail::keywords, unsigned> call::way_of_reading() const {
  const read_options& how = settings_.reading;
  auto added = static_cast<unsigned>(how.directions);
  for (const bool is_on : {how.ignore_link_probabilities, how.pack_probabilities, how.lifetimes, how.lengths,
                           how.capacities, how.column.empty() || how.column[0].is_required})
    added = 2 * added + (is_on ? 1 : 0);
  return {settings_.read_with, added};
}

shared_network call::read(const std::string& file, std::vector<std::string> notices) const {
  return with_settings(
      [file, notices = std::move(notices), reading = settings_.reading](const study::settings& given) {
        read_options how = reading;
        set_unpacker(how, how.limits = given.limits);
        network net = read_network(file, how);
        net.notices.insert(net.notices.begin(), notices.begin(), notices.end());
        return shared_network{std::make_shared<network>(std::move(net))};
      });
}

void call::set(const std::string& option, const std::vector<std::string>& values) {
  command_.find(option)->set_each(settings_.asked, values);
}

shared_result call::run(const shared_network* net) const {
  return with_settings([name = command_.name, own = net != nullptr ? net->own : std::make_shared<network>()](
                           const study::settings& given) {
    return shared_result{std::make_shared<study::result>(study::run(name, *own, given))};
  });
}

shared_result call::run_rule(const shared_network& net, bool is_yes_or_no, nb::object rule) const {
  return with_settings([net, is_yes_or_no, own = share(std::move(rule))](const study::settings& given) {
    return shared_result{std::make_shared<study::result>(study_rule(*net.own, given, is_yes_or_no, own))};
  });
}

shared_network call::generate() const {
  return with_settings([](const study::settings& given) {
    return shared_network{std::make_shared<network>(study::generate(given))};
  });
}

prepared call::prepare(const shared_network& net) const {
  prepared ready{with_settings([net](const study::settings& given) {
                   return std::make_shared<const prepared_network<>>(study::detail::prepare(*net.own, given));
                 }),
                 settings_.asked.limits};
  ready.limits.time_limit_start.reset();
  return ready;
}

std::string call::report(const shared_network& net, const std::string& file, const std::string& title) const {
  return with_settings([net, file, title](const study::settings& given) {
    network named = *net.own;
    if (named.name.empty()) named.name = title;
    std::ostringstream page;
    file.empty() ? write_report(page, named, given) : write_report(std::filesystem::path(file), named, given);
    return page.str();
  });
}

std::string call::convert(const shared_network& net, const std::string& file,
                          const std::string& format) const {
  return with_settings([net, file, asked = parse_format(format)](const study::settings& given) {
    const network changed = study::convert(*net.own, given);
    const file_format written = asked == file_format::automatic ? format_of(file) : asked;
    for (const std::string& text : detail::notices_of_writing(changed, written))
      given.each_notice(with_keywords(text));
    std::ostringstream text;
    file.empty() ? write_network(text, changed, written)
                 : write_network(std::filesystem::path(file), changed, written);
    return text.str();
  });
}

}  // namespace netrel::python
