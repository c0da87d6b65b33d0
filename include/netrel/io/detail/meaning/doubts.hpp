#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include <netrel/io/detail/text/source_text.hpp>

namespace netrel::detail {

/// Collects a file's notices. One that many rows give is told once, at its first row, with the count of the
/// rest.
class doubts {
 public:
  /// The first part of the message names its kind.
  template <printable... Parts>
  NETREL_DETAIL_TRIVIAL void add(const source_text& source, std::size_t offset, const char* kind,
                                 const Parts&... parts) {
    if (const auto known = places_.find(kind); known != places_.end()) {
      ++told_[known->second].more;
      return;
    }
    places_.emplace(kind, told_.size());
    add_once(offset == whole_file ? source.name : source.place(offset), {kind, parts...});
  }

  static constexpr std::size_t whole_file = SIZE_MAX;

  [[nodiscard]] std::vector<std::string> texts() const {
    std::vector<std::string> result;
    result.reserve(told_.size());
    for (const auto& [text, more] : told_)
      result.push_back(more == 0 ? text : concat(text, " (and ", more, " more like it)"));
    return result;
  }

 private:
  struct told {
    std::string text;
    std::size_t more;
  };

  NETREL_DETAIL_COLD void add_once(const std::string& place, message parts) {
    told_.push_back({inert(place + ": " + join(parts)), 0});
  }

  std::map<std::string_view, std::size_t> places_;
  std::vector<told> told_;
};

}  // namespace netrel::detail
