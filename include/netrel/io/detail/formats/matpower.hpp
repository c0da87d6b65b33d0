#pragma once

#include <array>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include <netrel/io/detail/formats/matpower_case.hpp>

namespace netrel::detail {

/// Whether a line starts with `name = [`, where the name may follow "mpc.".
inline bool assigns_matrix(std::string_view text, std::string_view name) {
  while (!text.empty()) {
    std::string_view line = trim(take_line(text));
    if (const std::size_t dot = line.substr(0, line.find_first_of(" \t=%(")).find('.');
        dot != std::string_view::npos)
      line.remove_prefix(dot + 1);
    if (line.starts_with(name) && (line = trim(line.substr(name.size()))).starts_with('=') &&
        trim(line.substr(1)).starts_with('['))
      return true;
  }
  return false;
}

/// The first line that is no comment.
inline std::string_view first_matlab_line(std::string_view text) {
  for (std::size_t blocks = 0; !text.empty();) {
    const std::string_view line = trim(take_line(text));
    if (line == "%{") ++blocks;
    if (line == "%}" && blocks > 0) --blocks;
    if (blocks == 0 && !line.empty() && line[0] != '%' && line[0] != '#') return line;
  }
  return {};
}

inline bool is_matpower(std::string_view text) {
  const std::string_view first = first_matlab_line(text);
  return (first.starts_with("function") || first.starts_with("mpc")) && assigns_matrix(text, "bus") &&
         assigns_matrix(text, "branch");
}

/// A MATPOWER case: the matrices bus, gen, branch and dcline, whose columns its manual fixes. A bus with a
/// generator that is in service and can give power is a source.
class matpower_reader {
 public:
  explicit matpower_reader(const reading& job) : job_(job), builder_(job, network_builder::nodes::declared) {}

  void read() {
    if (case_.matrix("bus").empty() || case_.matrix("branch").empty())
      job_.source.fail(0, "the file has no matrices mpc.bus and mpc.branch, and so is no MATPOWER case");
    network& net = builder_.result();
    const std::string_view first = first_matlab_line(job_.source.text);
    const std::string_view head = first.substr(0, first.find_first_of("(%;"));
    if (head.starts_with("function")) net.name = trim(head.substr(head.find('=') + 1));
    net.demand_unit = "MW";
    std::vector<std::string> names;
    for_each_row("bus_name", 1, [&] {
      for (const std::string_view cell : row_) names.push_back(matlab_script::unquoted(cell));
    });
    for_each_row("bus", 3, [&] { read_bus(entry_or_empty(names, row_number_ - 1)); });
    std::vector<bool> generates(net.topology.vertex_count());
    for_each_row("gen", 9, [&] { read_generator(generates); });
    for (vertex_id v = 0; v < generates.size(); ++v) {
      if (generates[v]) net.source_nodes.push_back(v);
      net.sources_are_declared = true;
    }
    for (const vertex_id v : reference_buses_) {
      if (!generates[v])
        builder_.doubt(
            doubts::whole_file,
            "the reference bus is no source, since it has no generator in service with a PMAX above 0: ",
            net.topology.label(v));
    }
    builder_.assume("sources", "the buses with a generator in service");
    for_each_row("branch", 11, [&] { read_branch("branch", 10, ""); });
    for_each_row("dcline", 3, [&] { read_branch("dcline", 2, "dc"); });
    job_.deliver(builder_);
  }

 private:
  void for_each_row(const std::string& name, std::size_t least_columns, function_ref<void()> visit) {
    row_number_ = 0;
    for (const matpower_case::block& block : case_.matrix(name)) {
      load_scale_ = block.load_scale;
      case_.script().for_each_row(block.rows, [&](const std::vector<std::string_view>& row) {
        row_ = row;
        offset_ = case_.script().offset_of(row[0]);
        if (row.size() < least_columns)
          job_.source.fail(offset_, "a row of ", name, " has ", row.size(), " columns, and needs ",
                           least_columns);
        ++row_number_;
        visit();
      });
    }
  }

  /// One that can only take power is a dispatchable load, and its demand is the most that it takes.
  void read_generator(std::vector<bool>& generates) {
    constexpr std::size_t status = 7, most = 8, least = 9;
    const std::optional<vertex_id> v = bus(0);
    if (!v || number(status) <= 0) return;
    if (row_[most] == "Inf" || number(most) > 0) {
      generates[*v] = true;
    } else if (row_.size() > least && row_[least] == "-Inf") {
      builder_.doubt(offset_, "a dispatchable load without a limit counts as no demand: at bus ", row_[0]);
    } else if (row_.size() > least && number(least) < 0) {
      std::optional<rational>& demand = builder_.result().demands[*v];
      demand = demand.value_or(0) - number(least);
      if (!std::exchange(has_dispatchable_loads_, true))
        builder_.assume("demands", "with each dispatchable load at its most");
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
    constexpr int reference_type = 3, isolated_type = 4;
    const std::string id = to_text(number(0));
    if (number(1) == isolated_type) {
      builder_.doubt(offset_, "a bus that is marked as isolated is left out, with its branches: ", id);
      isolated_.insert(id);
      return;
    }
    const attribute name{"label", label, offset_};
    const vertex_id v = builder_.add_node(id, {&name, 1}, offset_);
    if (number(1) == reference_type) reference_buses_.push_back(v);
    const rational demand = number(2) * load_scale_;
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

  const reading& job_;
  network_builder builder_;
  matpower_case case_{builder_};
  std::vector<std::string_view> row_;
  rational load_scale_;
  std::size_t row_number_ = 0;
  std::size_t offset_ = 0;
  std::set<std::string, std::less<>> isolated_;
  std::vector<vertex_id> reference_buses_;
  bool has_dispatchable_loads_ = false;
};

inline void read_matpower(const reading& job) { matpower_reader(job).read(); }

}  // namespace netrel::detail
