#pragma once

#include <algorithm>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include <netrel/io/detail/meaning/python_dictionary.hpp>
#include <netrel/io/detail/meaning/written_attributes.hpp>
#include <netrel/io/detail/tables/first_row.hpp>
#include <netrel/io/detail/tables/table_header.hpp>

namespace netrel::detail {

/// One link a line: "a b", or "a b up-probability". Further numbers, as in KONECT's files, mean nothing.
class edge_list_reader {
 public:
  explicit edge_list_reader(const reading& job)
      : job_(job), builder_(job, network_builder::nodes::mentioned) {}

  void read() {
    std::optional<std::size_t> first;
    for (std::string_view rest = job_.source.text; !rest.empty();) {
      const std::string_view line = trim(take_line(rest));
      if (line.empty()) continue;
      if (is_comment(line)) {
        read_comment(line, !first);
        continue;
      }
      if (!first) first = job_.source.offset_of(line);
      read_link(line);
    }
    if (first) doubt_first_link(builder_, *first);
    judge_comments();
    job_.deliver(builder_);
  }

 private:
  [[nodiscard]] bool is_link() const {
    const auto& cells = words_.cells();
    const std::size_t numbers = std::min<std::size_t>(2, cells.size());
    return cells.size() >= 2 &&
           (has_percent_sign() || std::all_of(cells.begin() + static_cast<std::ptrdiff_t>(numbers),
                                              cells.end(), starts_like_a_number));
  }

  [[nodiscard]] bool has_percent_sign() const {
    return words_.size() == 4 && words_[3] == "%" && starts_like_a_number(words_[2]);
  }

  void read_link(std::string_view line) {
    const std::size_t offset = job_.source.offset_of(line);
    record::require_none(words_.take_words(line), job_.source, offset);
    if ((!is_link() || (words_.size() > 3 && !has_percent_sign())) &&
        line.find('\t') != std::string_view::npos) {
      words_.take_words(line, '#', true);  // names with spaces, between tabs
      if (!is_link()) words_.take_words(line);
    }
    const auto has_separator = [](std::string_view word) {
      return !word.starts_with('(') &&
             std::any_of(word.begin(), word.end(), [](char c) { return c == ',' || c == ';'; });
    };
    if (!is_link() || ((has_separator(words_[0]) || has_separator(words_[1])) &&
                       line.find_first_of("\"\t") == std::string_view::npos))
      job_.source.fail(
          offset, quote(line),
          R"( is not "a b" or "a b up-probability"; put a name with a space or a comma in quotes, and # before a title, or give the columns of the ends with {.ends})");
    attributes_.clear();
    if (words_.size() > 2) read_numbers(line, offset);
    if (words_.remainder().starts_with('{'))
      read_python_dictionary(words_.remainder(), job_.source, attributes_);
    builder_.add_link(words_[0], words_[1], attributes_, offset);
  }

  void read_numbers(std::string_view line, std::size_t offset) {
    const bool is_plain = words_.size() == 3 || has_percent_sign();
    if (!is_plain && !is_wide_ && builder_.result().topology.edge_count() > 0)
      job_.source.fail(offset, quote(line), " has more numbers than the lines before it");
    is_wide_ = !is_plain;
    const read_options& settings = job_.settings;
    const bool is_named = !settings.up_attribute.empty() || !settings.down_attribute.empty() ||
                          settings.down_per_length || renames_a_number_;
    if (has_percent_sign()) percentage_ = concat(words_[2], '%');
    const std::string_view third = has_percent_sign() ? percentage_ : words_[2];
    if (is_plain && !renames_a_number_) attributes_.push_back({"up", third, offset});
    for (std::size_t i = 2; is_named && i < (is_plain ? 3 : words_.size()); ++i) {
      while (numbers_.size() <= i) numbers_.push_back(std::to_string(numbers_.size() + 1));
      attributes_.push_back({numbers_[i], i == 2 ? third : words_[i], offset});
      if (i < names_.size() && (meaning_of(names_[i], {}) != meaning::up || renames_a_number_))
        attributes_.push_back({names_[i], i == 2 ? third : words_[i], offset});
    }
    if (is_named || has_doubted_numbers_) return;
    if (!is_plain) {
      builder_.doubt(offset,
                     "the columns after the second are left out; {.ends} gives the ends' columns, and "
                     "{.up_attribute} or {.down_attribute} the probability's, by number");
    } else if (settings.ignore_link_probabilities) {
      const std::optional<rational> value =
          packed_fractions::parse_plain(third) ? rational() : try_parse_rational(third);
      if (value && *value >= 0 && *value <= 1) return;
      builder_.doubt(offset,
                     "the third column is left out, and cannot be a probability; if it holds an end, say so "
                     "with --ends: ",
                     quote(line));
    } else if (names_.size() == 3 && meaning_of(names_[2], {}) != meaning::up) {
      builder_.doubt(offset, "the third column is read as the chance of working, but a comment calls it ",
                     quote(names_[2]),
                     "; {.down_attribute} with that name reads it as the chance of failing, and {.up} or "
                     "{.down} replaces it");
    }
    has_doubted_numbers_ = true;
  }

  void read_comment(std::string_view line, bool is_above_links) {
    const std::size_t offset = job_.source.offset_of(line);
    const std::string_view text = line.substr(std::min(line.find_first_not_of("#%/"), line.size()));
    if (words_.take_words(text, '\0') != record::fault::none) return;
    if (is_above_links && end_columns(words_.copy(), end_names::any) == column_pair(0, 1)) {
      names_ = words_.copy();
      for (std::size_t i = 2; i < names_.size(); ++i)
        renames_a_number_ = renames_a_number_ || renamed(names_[i], job_.settings.column);
      return;
    }
    if (is_link() && static_cast<unsigned char>(text[0]) > ' ') comments_.push_back(line);
    if (!is_above_links || job_.settings.ignore_directions || job_.settings.merge_opposite) return;
    std::string words = ' ' + lower_case(text) + ' ';
    std::replace_if(words.begin(), words.end(), [](char c) { return c < 'a' || c > 'z'; }, ' ');
    if ((is_one_of("directed", words) || is_one_of("asym", words)) && !is_one_of("not", words))
      builder_.doubt(offset,
                     "a comment says that the graph is directed, but each line is read as a link that works "
                     "both ways; {.merge_opposite} makes one link of two that run against each other");
  }

  void judge_comments() {
    for (const std::string_view line : comments_) {
      words_.take_words(line, '\0');
      if (builder_.find_node(words_[0]) || builder_.find_node(words_[1]) || is_digit(line[1]))
        builder_.doubt(
            job_.source.offset_of(line),
            "a line like a link is taken for a comment; if it is a link, put its first name in quotes: ",
            quote(line));
    }
  }

  const reading& job_;
  network_builder builder_;
  record words_;
  std::vector<attribute> attributes_;
  std::vector<std::string> names_;   // of the columns, from a comment
  std::deque<std::string> numbers_;  // "1", "2", ...
  std::string percentage_;
  std::vector<std::string_view> comments_;  // that look like links
  bool renames_a_number_ = std::any_of(
      job_.settings.column.begin(), job_.settings.column.end(),
      [](const column_renaming& one) { return try_parse_integer<unsigned>(one.name).has_value(); });
  bool is_wide_ = false;
  bool has_doubted_numbers_ = false;
};

inline std::string edge_list_word(const std::string& id) {
  // Decoding would drop a byte-order mark, and may take control characters for another kind of file.
  const auto is_control = [](char c) { return static_cast<unsigned char>(c) < ' ' && c != '\t'; };
  if (std::any_of(id.begin(), id.end(), is_control) || id.find("\xEF\xBB\xBF") != std::string::npos)
    reject("an edge list cannot hold the node id ", quote(id), "; write GML or GraphML");
  if (!is_comment(id) && id.find_first_of(" \t\"#{}[]<>()?,;|*") == std::string::npos) return id;
  std::string word = "\"";
  for (const char c : id) word.append(c == '"' ? 2 : 1, c);
  return word + '"';
}

inline std::string edge_list_text(const network& net) {
  require_links_alone(net, "an edge list");
  std::string text;
  for (edge_id id = 0; id < net.topology.edge_count(); ++id) {
    const edge& e = net.topology.edges()[id];
    text += edge_list_word(net.topology.label(e.u)) + ' ' + edge_list_word(net.topology.label(e.v));
    if (const std::optional<rational> p = link_up_of(net, id)) text += ' ' + exact_text(*p);
    text += '\n';
  }
  // A link between nodes called "from" and "to" would be read as a header.
  if (find_header({"", text.substr(0, text.rfind('\n', 1 << 16))}, false))
    reject("an edge list cannot hold a link that looks like a header; write GML or GraphML");
  return text;
}

}  // namespace netrel::detail
