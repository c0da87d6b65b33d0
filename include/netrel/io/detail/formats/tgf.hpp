#pragma once

#include <set>
#include <string_view>

#include <netrel/io/detail/meaning/network_builder.hpp>
#include <netrel/io/detail/text/records.hpp>

namespace netrel::detail {

/// Takes a line's first word off it.
inline std::string_view take_word(std::string_view& line) {
  const std::string_view word = line.substr(0, line.find_first_of(" \t"));
  line = trim(line.substr(word.size()));
  return word;
}

/// An edge list may have a line "#" too. But there, the first words above it are not all distinct, or the
/// second ones are nodes too, or links below it name other nodes.
inline bool is_tgf(std::string_view text) {
  if (text.find("\n#") == std::string_view::npos) return false;
  std::set<std::string_view> ids;
  std::set<std::string_view> labels;
  for (std::string_view line; (line = trim(take_line(text))) != "#";) {
    if (text.empty() || is_comment(line) || (!line.empty() && !ids.insert(take_word(line)).second))
      return false;
    labels.insert(line);
  }
  bool has_links = false;
  while (!text.empty()) {
    std::string_view line = trim(take_line(text));
    if (!line.empty() && !(ids.contains(take_word(line)) && ids.contains(take_word(line)))) return false;
    has_links = true;
  }
  return has_links && !std::all_of(labels.begin(), labels.end(),
                                   [&](std::string_view label) { return ids.contains(take_word(label)); });
}

/// Whether each line above the "#" could also be a link, as an edge list has always read it.
inline bool starts_like_links(std::string_view text) {
  for (std::string_view line; !text.empty() && (line = trim(take_line(text))) != "#";) {
    if (!take_word(line).empty() &&
        (take_word(line).empty() ||
         !(line.empty() || starts_like_a_number(line) || line[0] == '{' || line[0] == '#')))
      return false;
  }
  return true;
}

/// The Trivial Graph Format: lines "id label", a line "#", and lines "from to label".
inline void read_tgf(const reading& job) {
  network_builder builder(job, network_builder::nodes::declared);
  bool has_reached_links = false;
  for (std::string_view rest = job.source.text; !rest.empty();) {
    std::string_view line = trim(take_line(rest));
    if (line.empty()) continue;
    const std::size_t offset = job.source.offset_of(line);
    const std::string_view first = take_word(line);
    const std::string_view second = has_reached_links ? take_word(line) : "";
    const attribute label{has_reached_links ? "name" : "label", line, offset};
    if (first == "#") {
      has_reached_links = true;
    } else if (has_reached_links) {
      builder.add_link(first, second, {&label, 1}, offset);
    } else {
      builder.add_node(first, {&label, 1}, offset);
    }
  }
  if (!has_reached_links) job.source.fail(0, "the file has no line \"#\" between its nodes and its links");
  job.deliver(builder);
}

}  // namespace netrel::detail
