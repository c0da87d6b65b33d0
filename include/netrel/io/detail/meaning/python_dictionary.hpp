#pragma once

#include <algorithm>
#include <string_view>
#include <vector>

#include <netrel/io/detail/meaning/attributes.hpp>

namespace netrel::detail {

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
    if (const std::size_t open = part.find('(');
        part.starts_with("np.") && part.ends_with(')') && open < part.size())
      part = part.substr(open + 1, part.size() - open - 2);  // np.float64(0.9)
    return part.size() >= 2 && part.find_first_of("'\"") == 0 ? part.substr(1, part.size() - 2) : part;
  };
  for (text = text.substr(1, close - 1); !text.empty();) {
    const std::string_view item = text.substr(0, find_outermost(text, ','));
    text.remove_prefix(std::min(text.size(), item.size() + 1));
    if (const std::size_t colon = find_outermost(item, ':'); colon < item.size())
      attributes.push_back({bare(item.substr(0, colon)), bare(item.substr(colon + 1)), offset});
  }
}

}  // namespace netrel::detail
