#pragma once

#include <functional>
#include <string>

#include <netrel/io/format.hpp>
#include <netrel/model/network.hpp>

#include "flags/chance_flags.hpp"
#include "flags/limit_flags.hpp"
#include "flags/model_flags.hpp"
#include "numbers/model.hpp"

namespace netrel::cli {

/// Which probabilities a command computes with.
enum class chances {
  none,
  links,           ///< from the flags, and else from the file
  links_and_nodes  ///< likewise
};

/// FILE, and the flags that say how to read it.
class network_flags {
 public:
  network_flags(command line, chances used, const limit_flags& limits, honours taken = {});

  void for_each(const std::function<void(const network&)>& visit) const { for_each(settings(), visit); }
  void for_each(read_options chosen, const std::function<void(const network&)>& visit) const;
  /// `visit` says whether its result is as precise as asked. If one is not, the exit status tells a script
  /// so.
  void for_each_to_tolerance(const std::function<bool(const network&)>& visit) const;
  [[nodiscard]] network only() const { return read(file(), settings()); }
  /// Gives the reader's notices, as `for_each` does.
  [[nodiscard]] static network read(const std::string& path, const read_options& settings);

  [[nodiscard]] std::string file() const { return file_.text(); }
  [[nodiscard]] read_options settings() const;
  /// For -o, which must replace none of the files that are read.
  void require_another_file(const std::string& output) const;
  [[nodiscard]] const chance_flags& links() const { return links_; }
  [[nodiscard]] const chance_flags& nodes() const { return nodes_; }

  /// The flags' probabilities, and else the file's.
  template <field T>
  [[nodiscard]] model<T> model_of(const network& net) const;

  /// The same, with the shared risks.
  template <field T>
  [[nodiscard]] whole_model<T> whole_model_of(const network& net) const {
    return {model_of<T>(net), net.shared_risks<T>(), extras_->risks_are_exclusive()};
  }

 private:
  chances used_;
  limit_flags limits_;
  flag file_, format_, sheet_, skip_lines_, ends_, node_table_, nodes_sheet_;
  flag ignore_directions_, merge_opposite_, in_service_attribute_;
  flag up_attribute_, down_attribute_, down_per_length_, length_attribute_, mtbf_, mttr_, time_unit_;
  chance_flags links_, nodes_;
  std::optional<model_flags> extras_;
};

/// For a command that knows no failing nodes, and must not ignore the file's.
void require_perfect_nodes(const network& net);

}  // namespace netrel::cli
