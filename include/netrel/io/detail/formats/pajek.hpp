#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <netrel/io/detail/meaning/matrix_links.hpp>
#include <netrel/io/detail/text/records.hpp>

namespace netrel::detail {

inline bool is_pajek(std::string_view text) {
  const std::string first = lower_case(first_line_but(text, "%#").substr(0, 100));
  const bool counts =
      first.starts_with("*vertices") && starts_like_a_number(trim(std::string_view(first).substr(9)));
  return (counts || first.starts_with("*network")) &&
         text.find("\n*", text.find('*')) != std::string_view::npos;
}

/// "*Vertices n", with lines `number "label" x y`, and then sections of links: *Edges and *Arcs with "u v
/// weight", *Edgeslist and *Arcslist with "u v w ...", or a *Matrix. Pairs of a name and a value may end a
/// line. A section such as `*Edges :2 "roads"` is of one relation, which becomes its links' type.
class pajek_reader {
 public:
  explicit pajek_reader(const reading& job) : job_(job), line_(job.source, '%') {}

  void read() {
    std::string name;
    for (bool more = line_.next(true); more;) {
      const std::string section = lower_case(line_[0]);
      if (!section.starts_with('*')) line_.expected("the start of a section, such as *Vertices");
      if (section == "*network") name = trim(line_.line().substr(section.size()));
      // A project's partitions and vectors count the vertices again.
      is_aside_ = section != "*network" &&
                  (is_aside_ || is_one_of(section, " *partition *vector *permutation *cluster *hierarchy "));
      if (section == "*vertices" && !is_aside_) start_network(name);
      more = read_section(section);
    }
    if (!builder_) job_.source.fail(0, "the file has no *Vertices");
    deliver();
  }

 private:
  void deliver() {
    if (!builder_) return;
    if (!job_.part.empty() && !std::exchange(has_wanted_relation_, false))
      reject(job_.source.name, ": {.sheet}: there is no relation ", quote(job_.part),
             relations_.empty() ? "" : "; there are ", listed_names(relations_));
    if (job_.part.empty() && relations_.size() > 1)
      builder_->doubt(doubts::whole_file,
                      "the links of several relations are read as one network: ", listed_names(relations_),
                      "; {.sheet} chooses one");
    relations_.clear();
    job_.deliver(*builder_);
  }

  /// Of the section that starts here. A later one may give the number alone.
  std::string take_relation() {
    if (!line_[1].starts_with(':')) return "";
    const std::string number(line_[1].substr(1));
    const auto known =
        relation_names_.try_emplace(number, line_[2].empty() ? number : std::string(line_[2])).first;
    constexpr std::size_t most_listed = 100;
    if (relations_.size() < most_listed &&
        std::count(relations_.begin(), relations_.end(), known->second) == 0)
      relations_.push_back(known->second);
    return known->second;
  }

  void start_network(const std::string& name) {
    deliver();
    relation_names_.clear();
    builder_.emplace(job_, network_builder::nodes::declared);
    builder_->result().name = name;
    builder_->add_numbered_nodes(line_.whole_number(1, R"("*Vertices n")"), 1, line_.offset(),
                                 job_.source.text.size());
    first_mode_ = try_parse_integer<vertex_id>(line_[2]).value_or(0);
  }

  /// Stops on the next section's line, or returns false.
  bool read_section(const std::string& section) {
    const bool is_links = is_one_of(section, " *edges *arcs *edgeslist *arcslist *matrix ");
    if (!is_aside_ && section != "*network" && (!builder_ || (!is_links && section != "*vertices")))
      line_.expected("a section that can follow here");
    const direction way = section.starts_with("*arcs") ? direction::one_way : direction::both_ways;
    const std::string relation = is_links && !is_aside_ ? take_relation() : "";
    const bool is_wanted =
        job_.part.empty() || !is_links || job_.part == relation || concat(':', job_.part) == line_[1];
    has_wanted_relation_ = has_wanted_relation_ || (is_links && is_wanted);
    matrix_links matrix;
    bool more = true;
    for (vertex_id row = 0; (more = line_.next(is_aside_)) && !line_.line().starts_with('*'); ++row) {
      if (is_aside_ || !is_wanted || section == "*network") continue;
      const attribute type{"type", relation, line_.offset()};
      if (section == "*vertices") {
        read_vertex();
      } else if (section == "*matrix") {
        read_matrix_row(row, matrix);
      } else if (section.ends_with("list")) {
        for (std::size_t i = 1; i < line_.size(); ++i)
          builder_->add_link(node(0), node(i), {&type, relation.empty() ? 0U : 1U}, line_.offset(), way);
      } else {
        attributes_.clear();
        if (starts_like_a_number(line_[2])) attributes_.push_back({"weight", line_[2], line_.offset()});
        add_pairs(2 + attributes_.size());
        if (!relation.empty()) attributes_.push_back(type);
        builder_->add_link(node(0), node(1), attributes_, line_.offset(), way);
      }
    }
    if (section == "*matrix" && !is_aside_) matrix.add_to(*builder_, first_mode_ != 0, relation);
    return more;
  }

  [[nodiscard]] vertex_id node(std::size_t i) const {
    return builder_->numbered(line_[i].substr(line_[i].starts_with('-') ? 1 : 0), line_.offset());
  }

  void add_pairs(std::size_t first) {
    for (std::size_t i = first; i + 1 < line_.size(); i += 2)
      attributes_.push_back({line_[i], line_[i + 1], line_.offset()});
  }

  void read_vertex() {
    attributes_.assign(1, {"label", line_[1], line_.offset()});
    std::size_t next = 2;
    while (starts_like_a_number(line_[next])) ++next;
    if (next >= 4)
      attributes_.insert(attributes_.end(),
                         {{"x", line_[2], line_.offset()}, {"y", line_[3], line_.offset()}});
    add_pairs(next + (line_.size() - std::min(next, line_.size())) % 2);  // a shape may stand alone
    builder_->describe_node(node(0), attributes_, line_.offset());
  }

  /// In a network of two modes, the rows are the first mode and the columns the second.
  void read_matrix_row(vertex_id row, matrix_links& matrix) {
    const std::size_t n = builder_->result().topology.vertex_count();
    if (line_.size() + first_mode_ != n || row >= (first_mode_ != 0 ? first_mode_ : n) ||
        line_.line().find('"') != std::string_view::npos)
      line_.expected("a row of the matrix");
    for (vertex_id column = 0; column < line_.size(); ++column)
      matrix.add(row, first_mode_ + column, line_[column], line_.offset());
  }

  const reading& job_;
  word_lines line_;
  std::optional<network_builder> builder_;
  std::vector<attribute> attributes_;
  std::map<std::string, std::string> relation_names_;  // by number
  std::vector<std::string> relations_;
  vertex_id first_mode_ = 0;
  bool has_wanted_relation_ = false;
  bool is_aside_ = false;
};

inline void read_pajek(const reading& job) { pajek_reader(job).read(); }

}  // namespace netrel::detail
