#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include <netrel/io/detail/network_builder.hpp>

namespace netrel::detail {

inline bool starts_like_a_number(std::string_view word) { return word.find_first_of("0123456789.+-") == 0; }

/// Takes a quoted field off `rest`, which starts with the quote. A doubled quote stands for one.
inline std::string take_quoted(std::string_view& rest, const source_text& source) {
  std::string field;
  for (const std::size_t start = source.offset_of(rest);; field += '"') {
    const std::size_t close = rest.find('"', 1);
    if (close == std::string_view::npos) source.fail(start, "a quote is opened and never closed");
    field += rest.substr(1, close - 1);
    rest.remove_prefix(close + 1);
    if (!rest.starts_with('"')) return field;
  }
}

/// Stops at a comment, and at the dictionary of attributes that NetworkX appends, which it returns.
inline std::string_view split_words(std::string_view line, std::string_view separators,
                                    const source_text& source, std::vector<std::string>& words) {
  words.clear();
  while (!(line = trim(line)).empty() && line[0] != '#') {
    if (words.size() == 2 && line[0] == '{') return line;
    if (line[0] == '"') {
      words.push_back(take_quoted(line, source));
      continue;
    }
    // NetworkX writes a node that is a tuple as (0, 1).
    const std::size_t tuple_end = line[0] == '(' ? std::min(line.find(')'), line.size()) : 0;
    const std::string_view word = line.substr(0, line.find_first_of(separators, tuple_end));
    words.emplace_back(trim(word));
    line.remove_prefix(word.size());
  }
  return {};
}

/// The place of the first `wanted` outside Python's strings and brackets, or the text's size.
inline std::size_t find_outermost(std::string_view text, char wanted) {
  std::size_t depth = 0;
  char open_quote = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (open_quote != 0) {
      if (c == '\\') ++at;
      if (c == open_quote) open_quote = 0;
    } else if (c == wanted && depth == 0) {
      return at;
    } else if (c == '\'' || c == '"') {
      open_quote = c;
    } else if (c == '(' || c == '[' || c == '{') {
      ++depth;
    } else if (depth > 0 && (c == ')' || c == ']' || c == '}')) {
      --depth;
    }
  }
  return text.size();
}

/// The pairs of `{'weight': 3, 'reliability': 0.9}`.
inline void read_python_dictionary(std::string_view text, const source_text& source,
                                   std::vector<attribute>& attributes) {
  const std::size_t offset = source.offset_of(text);
  const std::size_t close = text.rfind('}');
  if (close == std::string_view::npos)
    source.fail(offset, "the attributes ", quote(text), " have no closing brace");
  const auto bare = [](std::string_view part) {
    part = trim(part);
    if (part.starts_with("np."))
      part.remove_prefix(std::min(part.find('('), part.size()));  // np.float64(0.9)
    return part.size() >= 2 && part.find_first_of("'\"(") == 0 ? part.substr(1, part.size() - 2) : part;
  };
  for (text = text.substr(1, close - 1); !text.empty();) {
    const std::string_view item = text.substr(0, find_outermost(text, ','));
    text.remove_prefix(std::min(text.size(), item.size() + 1));
    if (const std::size_t colon = find_outermost(item, ':'); colon < item.size())
      attributes.push_back({bare(item.substr(0, colon)), bare(item.substr(colon + 1)), offset});
  }
}

/// One link a line: "a b", or "a b up-probability".
inline void read_edge_list(const source_text& source, const read_options& settings,
                           const network_sink& sink) {
  network_builder builder(source, settings);
  std::vector<std::string> words;
  std::vector<attribute> attributes;
  const auto is_link = [&] {
    if (words.size() == 4 && words[3] == "%") {
      words.pop_back();
      words.back() += '%';
    }
    return words.size() == 2 || (words.size() == 3 && starts_like_a_number(words[2]));
  };
  for (std::string_view rest = source.text; !rest.empty();) {
    const std::string_view line = trim(take_line(rest));
    if (line.empty() || is_comment(line)) continue;
    const std::size_t offset = source.offset_of(line);
    std::string_view dictionary = split_words(line, " \t\v\f", source, words);
    if (!is_link() && line.find('\t') != std::string_view::npos)
      dictionary = split_words(line, "\t", source, words);
    // "a, b" and "New York,Boston" are rows of a table, and no links between "a," and "b".
    const auto has_separator = [](const std::string& word) {
      return !word.starts_with('(') && word.find_first_of(",;") != std::string::npos;
    };
    const bool delimited =
        line.find_first_of("\"\t") == std::string_view::npos &&
        std::any_of(words.begin(), words.begin() + std::min<std::ptrdiff_t>(2, std::ssize(words)),
                    has_separator);
    if (!is_link() || delimited) {
      source.fail(offset, quote(line), " is not \"a b\" or \"a b up-probability\"; ",
                  delimited
                      ? "a table needs a header such as source,target, and a name with a comma needs quotes"
                      : "put names with spaces in quotes, and # before a title");
    }
    attributes.clear();
    if (words.size() == 3) attributes.push_back({"up", words[2], offset});
    if (!dictionary.empty()) read_python_dictionary(dictionary, source, attributes);
    builder.add_link(words[0], words[1], attributes, offset);
  }
  sink(std::move(builder).finish(false));
}

}  // namespace netrel::detail
