#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <netrel/io/detail/meaning/network_builder.hpp>
#include <netrel/io/detail/text/matlab_script.hpp>

namespace netrel::detail {

/// The matrices of a MATPOWER case, as its statements leave them. A case is a program, and this follows only
/// what cases commonly do: assign a matrix, append rows, and scale the loads. Other code that may bear on the
/// network gets a notice.
class matpower_case {
 public:
  struct block {
    std::string_view rows;  ///< with its brackets
    rational load_scale = 1;
  };

  explicit matpower_case(network_builder& builder) : builder_(builder), script_(builder.source()) {
    script_.for_each_statement([this](const matlab_script::statement& one) { follow(one); });
  }

  [[nodiscard]] const matlab_script& script() const { return script_; }
  /// Empty if it is never assigned.
  const std::vector<block>& matrix(const std::string& name) { return matrices_[name]; }

 private:
  /// The columns that netrel reads, by number and by MATPOWER's name.
  [[nodiscard]] std::string_view columns_read(std::string_view matrix) const {
    if (matrix == "bus") return " 1 2 3 BUS_I BUS_TYPE PD ";
    if (matrix == "gen") return " 1 8 9 10 GEN_BUS GEN_STATUS PMAX PMIN ";
    if (matrix == "branch" && reads_capacities(builder_.settings()))
      return " 1 2 6 11 F_BUS T_BUS RATE_A BR_STATUS ";
    if (matrix == "dcline" && reads_capacities(builder_.settings())) return " 1 2 3 10 11 PMIN PMAX ";
    if (matrix == "branch") return " 1 2 11 F_BUS T_BUS BR_STATUS ";
    return matrix == "dcline" || matrix == "bus_name" ? " 1 2 3 " : "";
  }

  static std::string without_blanks(std::string_view text) {
    std::string bare(text);
    std::erase_if(bare, [](char c) { return c == ' ' || c == '\t'; });
    return bare;
  }

  static bool is_matrix(std::string_view value) {
    return (value.starts_with('[') && value.ends_with(']')) ||
           (value.starts_with('{') && value.ends_with('}'));
  }

  void follow(const matlab_script::statement& one) {
    if (one.target.empty() || one.whole.starts_with("function")) return;
    const std::string_view variable = trim(one.target.substr(0, one.target.find_first_of("({")));
    const std::string_view index = trim(one.target.substr(variable.size()));
    const bool is_field = variable.find('.') != std::string_view::npos;
    const std::string name(variable.substr(variable.find('.') + 1));
    if (!columns_read(name).empty()) {
      if (is_field) case_name_ = variable.substr(0, variable.find('.'));
      return change_matrix(one, variable, name, index);
    }
    if (variable == case_name_ && !matrices_.empty()) return doubt(one);
    if (is_field) return doubt_dropped_block(one, name);
    scalars_[name] = one.is_conditional || !index.empty() ? "" : one.value;
  }

  void change_matrix(const matlab_script::statement& one, std::string_view variable, const std::string& name,
                     std::string_view index) {
    std::vector<block>& blocks = matrices_[name];
    const bool appends = without_blanks(index) == "(end+1,:)";
    if (!index.empty() && !appends) {
      const std::vector<std::string> columns = columns_in(index);
      const auto is_read = [&](const std::string& column) { return is_one_of(column, columns_read(name)); };
      if (!columns.empty() && std::none_of(columns.begin(), columns.end(), is_read) &&
          without_blanks(one.value) != "[]")
        return;
      const bool is_load_alone = name == "bus" &&
                                 std::count_if(columns.begin(), columns.end(), is_read) == 1 &&
                                 std::any_of(columns.begin(), columns.end(),
                                             [](const std::string& c) { return c == "PD" || c == "3"; });
      if (!is_load_alone || one.is_conditional || !scale_loads(one)) doubt(one);
      return;
    }
    if (!is_matrix(one.value) || (one.is_conditional && !blocks.empty())) return doubt(one);
    if (one.is_conditional)
      builder_.doubt(script_.offset_of(one.whole),
                     "a matrix under a condition is taken, whatever that is: ", name);
    const std::string_view inside = trim(one.value.substr(1));
    const std::string_view after = inside.starts_with(variable) ? inside.substr(variable.size()) : "";
    if (const std::size_t end = after.find_first_not_of(" \t");
        !after.empty() && (after[end] == ';' || after[end] == '\n'))
      return blocks.push_back({after.substr(end)});
    if (!blocks.empty() && one.value.find(variable) != std::string_view::npos) return doubt(one);
    if (!appends) blocks.clear();
    blocks.push_back({one.value});
  }

  /// Of an index such as "(:, [PD, QD])"; none if they are not plainly listed.
  static std::vector<std::string> columns_in(std::string_view index) {
    const std::size_t start = index.ends_with("])") ? index.rfind('[') : index.rfind(',');
    std::vector<std::string> columns;
    if (start == std::string_view::npos) return columns;
    for (std::string_view rest = index.substr(start + 1); !rest.empty();) {
      const std::string_view word = rest.substr(0, rest.find_first_of(" \t,])"));
      if (word == "3:4") return {"3", "4"};  // PD and QD
      if (word.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789") != std::string_view::npos)
        return {};
      if (!word.empty()) columns.emplace_back(word);
      rest.remove_prefix(std::min(word.size() + 1, rest.size()));
    }
    return columns;
  }

  /// Such as `mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3`, for a case that lists kW.
  bool scale_loads(const matlab_script::statement& one) {
    const std::string target = without_blanks(one.target);
    std::string rest = without_blanks(one.value);
    if (target.find("(:,") == std::string::npos) return false;
    if (rest.ends_with('*' + target))
      rest = concat(target, '*', rest.substr(0, rest.size() - target.size() - 1));
    if (!rest.starts_with(target)) return false;
    rest.erase(0, target.size() + (rest[target.size()] == '.' ? 1 : 0));
    if (!rest.starts_with('*') && !rest.starts_with('/')) return false;
    const std::string word = rest.substr(1);
    const rational factor = try_parse_rational(scalars_.contains(word) ? scalars_[word] : word).value_or(0);
    constexpr std::size_t most_scalings = 8;
    if (factor <= 0 || word.find_first_of("/%") != std::string::npos || ++scalings_ > most_scalings)
      return false;
    for (block& rows : matrices_["bus"]) rows.load_scale *= rest[0] == '*' ? factor : rational(1 / factor);
    builder_.assume("demands", concat("the listed loads ", rest[0] == '*' ? "times " : "over ", inert(word),
                                      ", as the case's code has it"));
    return true;
  }

  void doubt(const matlab_script::statement& one) {
    builder_.doubt(script_.offset_of(one.whole),
                   "code that changes a matrix is not run, so the values and their units are as listed: ",
                   quote(one.whole));
  }

  /// Extensions keep switches, storage and other networks in blocks of their own.
  void doubt_dropped_block(const matlab_script::statement& one, const std::string& name) {
    const bool is_harmless = name.ends_with("name") || name.ends_with("names") || name.ends_with("cost") ||
                             is_one_of(name.substr(0, name.find('.')),
                                       " version baseMVA areas gentype genfuel reserves if softlims A l u N "
                                       "H Cw fparm z0 zl zu userfcn ");
    if (!is_harmless && is_matrix(one.value) && trim(one.value.substr(1)).size() > 1)
      builder_.doubt(script_.offset_of(one.whole),
                     "a block that is no part of a plain case is left out: ", quote(one.target));
  }

  network_builder& builder_;
  matlab_script script_;
  std::string case_name_ = "mpc";
  std::map<std::string, std::vector<block>> matrices_;
  std::map<std::string, std::string> scalars_;  // as they were last assigned
  std::size_t scalings_ = 0;
};

}  // namespace netrel::detail
