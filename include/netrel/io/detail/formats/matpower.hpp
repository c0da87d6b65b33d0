#pragma once

#include <array>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include <netrel/io/detail/meaning/network_builder.hpp>
#include <netrel/io/detail/text/records.hpp>

namespace netrel::detail {

/// What follows `name = [` or `name = {` at the start of a line, where the name may follow "mpc.".
inline std::optional<std::string_view> matlab_array(std::string_view text, std::string_view name) {
  while (!text.empty()) {
    const std::string_view all = text;
    std::string_view line = trim(take_line(text));
    if (const std::size_t dot = line.substr(0, line.find_first_of(" \t=%(")).find('.');
        dot != std::string_view::npos)
      line.remove_prefix(dot + 1);
    if (!line.starts_with(name) || !(line = trim(line.substr(name.size()))).starts_with('=')) continue;
    if ((line = trim(line.substr(1))).starts_with('[') || line.starts_with('{'))
      return all.substr(static_cast<std::size_t>(line.data() + 1 - all.data()));
  }
  return std::nullopt;
}

inline bool is_matpower(std::string_view text) {
  const std::string_view first = first_line_but(text, "%#");
  return (first.starts_with("function") || first.starts_with("mpc")) && matlab_array(text, "bus") &&
         matlab_array(text, "branch");
}

/// A MATPOWER case: the matrices bus, gen, branch and dcline, whose columns its manual fixes. The file is not
/// run. A bus with a generator that is in service and can give power is a source.
class matpower_reader {
 public:
  explicit matpower_reader(const reading& job) : job_(job), builder_(job, network_builder::nodes::declared) {}

  void read() {
    if (!matlab_array(job_.source.text, "bus") || !matlab_array(job_.source.text, "branch"))
      job_.source.fail(0, "the file has no matrices mpc.bus and mpc.branch, and so is no MATPOWER case");
    network& net = builder_.result();
    const std::string_view first = first_line_but(job_.source.text, "%#");
    const std::string_view head = first.substr(0, first.find_first_of("(%;"));
    if (head.starts_with("function")) net.name = trim(head.substr(head.find('=') + 1));
    net.demand_unit = "MW";
    std::vector<std::string> names;
    for_each_row("bus_name", 1, [&] { names.emplace_back(row_[0]); });
    for_each_row("bus", 3, [&] { read_bus(entry_or_empty(names, row_number_ - 1)); });
    std::vector<bool> generates(net.topology.vertex_count());
    for_each_row("gen", 9, [&] {
      if (const std::optional<vertex_id> v = bus(0);
          v && number(7) > 0 && (row_[8] == "Inf" || number(8) > 0))
        generates[*v] = true;
    });
    for (vertex_id v = 0; v < generates.size(); ++v) {
      if (generates[v]) net.source_nodes.push_back(v);
      net.sources_are_declared = true;
    }
    for_each_row("branch", 11, [&] { read_branch("branch", 10, ""); });
    for_each_row("dcline", 3, [&] { read_branch("dcline", 2, "dc"); });
    doubt_later_code();
    job_.deliver(builder_);
  }

 private:
  /// Rows end at ";" or at a line's end, unless "..." continues it.
  void for_each_row(std::string_view name, std::size_t least_columns, function_ref<void()> visit) {
    std::optional<std::string_view> found = matlab_array(job_.source.text, name);
    if (!found) return;
    std::string_view& rest = *found;
    row_.clear();
    row_number_ = 0;
    for (char c = 0; c != ']' && c != '}';) {
      if (rest.empty()) job_.source.fail(job_.source.text.size(), "the matrix ", name, " is never closed");
      c = rest[0];
      if (row_.empty()) offset_ = job_.source.offset_of(rest);
      std::size_t length = 1;
      if (c == '%' || c == '#' || rest.starts_with("...")) {
        length = std::min(rest.find('\n'), rest.size() - 1) + (c == '.' ? 1 : 0);
      } else if (c == '\'') {
        length = std::min(rest.find_first_of("'\n", 1), rest.size() - 1) + 1;
        row_.push_back(rest.substr(1, std::max<std::size_t>(length, 2) - 2));
      } else if (std::string_view(" \t,;\n]}").find(c) == std::string_view::npos) {
        length = row_.emplace_back(rest.substr(0, rest.find_first_of(" \t,;\n]}%"))).size();
      } else if (c != ' ' && c != '\t' && c != ',' && !row_.empty()) {
        if (row_.size() < least_columns)
          job_.source.fail(offset_, "a row of ", name, " has ", row_.size(), " columns, and needs ",
                           least_columns);
        ++row_number_;
        visit();
        row_.clear();
      }
      rest.remove_prefix(std::max<std::size_t>(length, 1));
    }
  }

  [[nodiscard]] rational number(std::size_t column) const {
    if (const std::optional<rational> value = try_parse_rational(row_[column])) return *value;
    job_.source.fail(offset_, "column ", column + 1, " holds ", quote(row_[column]),
                     ", which is not a plain number");
  }

  /// None for a bus that is left out.
  [[nodiscard]] std::optional<vertex_id> bus(std::size_t column) const {
    const std::string id = to_text(number(column));
    const std::optional<vertex_id> v = builder_.find_node(id);
    if (!v && !isolated_.contains(id)) job_.source.fail(offset_, "there is no bus ", id);
    return v;
  }

  void read_bus(const std::string& label) {
    constexpr int isolated_type = 4;
    const std::string id = to_text(number(0));
    if (number(1) == isolated_type) {
      builder_.doubt(offset_, "a bus that is marked as isolated is left out, with its branches: ", id);
      isolated_.insert(id);
      return;
    }
    const attribute name{"label", label, offset_};
    builder_.add_node(id, {&name, 1}, offset_);
    const rational demand = number(2);
    if (demand < 0)
      builder_.doubt(offset_, "a negative demand is an injection; it counts as no demand, and as no source");
    builder_.result().demands.emplace_back(std::max(demand, rational()));
  }

  void read_branch(const char* type, std::size_t status, const char* prefix) {
    const std::optional<vertex_id> from = bus(0);
    const std::optional<vertex_id> to = bus(1);
    if (number(status) == 0)
      return builder_.doubt(offset_, "a branch that is out of service is left out: from bus ", row_[0],
                            " to ", row_[1]);
    const std::string id = concat(prefix, row_number_);
    if (from && to)
      builder_.add_link(*from, *to,
                        std::array{attribute{"id", id, offset_}, attribute{"type", type, offset_}}, offset_);
  }

  /// Some cases convert their loads from kW, or open branches, after the matrices.
  void doubt_later_code() {
    for (std::string_view rest = job_.source.text; !rest.empty();) {
      const std::string_view line = trim(take_line(rest));
      const std::string_view target = line.substr(0, line.find('='));
      const bool changes_impedance =
          target.find("BR_R") != std::string_view::npos || target.find("BR_X") != std::string_view::npos;
      if (!changes_impedance &&
          (line.starts_with("mpc.bus(") || line.starts_with("mpc.gen(") || line.starts_with("mpc.branch(")))
        builder_.doubt(job_.source.offset_of(line),
                       "code that changes a matrix is not run, so the values and their units are as listed: ",
                       quote(line));
    }
  }

  const reading& job_;
  network_builder builder_;
  std::vector<std::string_view> row_;
  std::size_t row_number_ = 0;
  std::size_t offset_ = 0;
  std::set<std::string> isolated_;
};

inline void read_matpower(const reading& job) { matpower_reader(job).read(); }

}  // namespace netrel::detail
