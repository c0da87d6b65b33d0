#pragma once

#include <string_view>

#include <netrel/io/detail/formats/graph6.hpp>
#include <netrel/io/detail/table_header.hpp>

namespace netrel::detail {

/// Whether a line near the top starts with `word`, and `bracket` comes next.
inline bool opens_section(std::string_view text, std::string_view word, char bracket) {
  for (int lines = 0; lines < 100 && !text.empty(); ++lines, take_line(text)) {
    text = trim(text);
    if (text.starts_with(word) && trim(text.substr(word.size())).starts_with(bracket)) return true;
  }
  return false;
}

/// The format, and its header if that had to be found to tell.
struct detected_format {
  file_format format;
  std::optional<table_header> header{};
};

inline detected_format detect_format(const source_text& source) {
  std::string_view text = trim(source.text);
  while (is_comment(text)) {
    take_line(text);
    text = trim(text);
  }
  std::string_view rest = text;
  const std::string_view first = trim(take_line(rest));
  if (first.starts_with('<')) return {file_format::graphml};
  if (first.starts_with("?SNDlib") || opens_section(text, "NODES", '(')) return {file_format::sndlib};
  if (first.starts_with("Creator \"") || opens_section(text, "graph", '[')) return {file_format::gml};
  // "{" is also graph6 for 60 vertices, but then neither a quote nor the end of the line follows.
  if (first == "{" || first == "[" ||
      ((first.starts_with('{') || first.starts_with('[')) && !is_six_bit_text(first)))
    return {file_format::json};
  if (first.ends_with('{') &&
      (first.starts_with("graph ") || first.starts_with("digraph ") || first.starts_with("strict ")))
    return {file_format::dot};
  if (std::optional<table_header> header = find_header(source, false))
    return {file_format::csv, std::move(header)};
  const bool marked = first.starts_with(':') || first.starts_with('&');
  const bool one_word_next = trim(take_line(rest)).find_first_of(" \t") == std::string_view::npos;
  if (first.starts_with(">>") ||
      (!first.empty() && one_word_next && is_six_bit_text(first.substr(marked ? 1 : 0))))
    return {file_format::graph6};
  return {file_format::edge_list};
}

}  // namespace netrel::detail
