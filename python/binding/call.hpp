#pragma once

#include <memory>
#include <string>
#include <vector>

#include <netrel/study/detail/keywords.hpp>
#include <netrel/study/result.hpp>

#include "supervised.hpp"

namespace netrel::python {

// Work that was interrupted may still use these when Python has dropped them.
struct shared_network {
  std::shared_ptr<const network> own;
};
struct shared_result {
  std::shared_ptr<const study::result> own;
};

struct prepared;

/// One of the library's messages, with options as keywords and studies as functions.
[[nodiscard]] std::string with_keywords(const std::string& message);

/// One call of a command, with one time limit for all of its steps.
class call {
 public:
  /// `open(name)` gives a file's bytes, and whether they are a `held_input`. `watcher` is as for
  /// `supervised`.
  call(const std::string& name, const study::detail::keywords& given, const study::detail::keywords& standing,
       nb::object open, nb::object watcher);

  /// The options with which the network is read, and what the command itself adds to them. Two calls that
  /// agree in both can share a network.
  [[nodiscard]] std::pair<study::detail::keywords, unsigned> way_of_reading() const;
  /// The `notices` come before the reader's own.
  [[nodiscard]] shared_network read(const std::string& file, std::vector<std::string> notices) const;

  // What is known only once the network has been read.
  void set(const std::string& option, const std::vector<std::string>& values);
  void prefer(const std::string& number) { settings_.asked.preferred_number = number; }
  void compare_with(const shared_network& second) { settings_.asked.second_network = second.own; }

  /// `net` is null for a command that reads none.
  [[nodiscard]] shared_result run(const shared_network* net) const;
  /// `rule` is as for `study_rule`.
  [[nodiscard]] shared_result run_rule(const shared_network& net, bool is_yes_or_no, nb::object rule) const;
  [[nodiscard]] shared_network generate() const;
  [[nodiscard]] prepared prepare(const shared_network& net) const;
  /// These write the `file` or, if that is empty, return the text.
  [[nodiscard]] std::string report(const shared_network& net, const std::string& file,
                                   const std::string& title) const;
  [[nodiscard]] std::string convert(const shared_network& net, const std::string& file,
                                    const std::string& format) const;

 private:
  /// Runs `work(settings)` as `supervised` does.
  template <std::invocable<const study::settings&> Work>
  auto with_settings(Work work) const;

  const study::command& command_;
  study::detail::call_settings settings_;
  nb::object watcher_;
};

}  // namespace netrel::python
