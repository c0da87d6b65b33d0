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
/// generator that is in service and can give power is a source, whose capacity is the sum of PMAX.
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
    if (has_limits_)
      builder_.assume("capacities",
                      "PMAX of the generators, and RATE_A of the branches, with MVA taken for MW");
    for_each_row("branch", 11, [&] { read_branch("branch", 10, "", has_limits_ ? rating() : ""); });
    for_each_row("dcline", has_limits_ ? 11 : 3,
                 [&] { read_branch("dcline", 2, "dc", has_limits_ ? rating_of_dc_line() : ""); });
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
      if (has_limits_)
        add_to_capacity(*v, generates[*v], row_[most] == "Inf" ? std::nullopt : std::optional(number(most)));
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

  void add_to_capacity(vertex_id v, bool has_others, const std::optional<rational>& most) {
    std::vector<std::optional<rational>>& all = builder_.result().source_capacities;
    all.resize(builder_.result().topology.vertex_count());
    std::optional<rational>& sum = all[v];
    sum = !has_others ? most : sum && most ? std::optional<rational>(*sum + *most) : std::nullopt;
  }

  /// Empty for no limit, which a RATE_A of 0 stands for.
  [[nodiscard]] std::string_view rating() const {
    constexpr std::size_t rate_a = 5;
    return row_[rate_a] == "Inf" || number(rate_a) == 0 ? "" : row_[rate_a];
  }

  std::string_view rating_of_dc_line() {
    constexpr std::size_t least = 9, most = 10;
    const std::string_view back = row_[least].substr(row_[least].starts_with('-') ? 1 : 0);
    if (back != row_[most] || back == row_[least])
      builder_.doubt(offset_, "a DC line may carry its PMAX both ways, whatever its PMIN: from bus ", row_[0],
                     " to ", row_[1]);
    return row_[most];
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

  void read_branch(const char* type, std::size_t status, const char* prefix, std::string_view capacity) {
    const std::optional<vertex_id> from = bus(0);
    const std::optional<vertex_id> to = bus(1);
    if (number(status) == 0)
      return builder_.doubt(offset_, "a branch that is out of service is left out: from bus ", row_[0],
                            " to ", row_[1]);
    const std::string id = concat(prefix, row_number_);
    const std::array given{attribute{"id", id, offset_}, attribute{"type", type, offset_},
                           attribute{"capacity (MW)", capacity, offset_}};
    if (from && to) builder_.add_link(*from, *to, std::span(given).first(has_limits_ ? 3 : 2), offset_);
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
  bool has_limits_ = reads_capacities(job_.settings);
};

inline void read_matpower(const reading& job) { matpower_reader(job).read(); }

}  // namespace netrel::detail
