#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <vector>

// What a reader made of a file, for `study::inspect` and for the notices about columns that are not used.

namespace netrel::detail {

/// What the cells of a column hold. A cell may be of several kinds: "1" is a yes, a whole number and a
/// chance.
namespace cell_kind {
inline constexpr unsigned yes = 1, no = 2, open_or_closed = 4, idle = 8, text = 16, zero_or_one = 32,
                          fraction = 64, whole = 128, amount = 256, negative = 512;
/// Beside one of the above, a number that is no availability in per cent.
inline constexpr unsigned not_near_hundred = 1024;
inline constexpr unsigned any_chance = zero_or_one | fraction, any_count = zero_or_one | whole,
                          any_amount = any_chance | whole | amount;
}  // namespace cell_kind

/// A column of a table, or an attribute of any other format.
struct column_account {
  std::string name;
  std::string read_as{};    ///< empty if it keeps its name
  std::string taken_for{};  ///< empty if it is not used
  std::string example{};
  std::size_t count = 0;  ///< of the cells that are not empty
  unsigned kinds = 0;     ///< this and the next are only of one that is not used
  bool varies = false;
  bool is_understood = false;  ///< its name has a meaning, or the user has set it aside

  /// Whether it has values, and might hold something that the reader missed.
  [[nodiscard]] bool is_spare() const { return taken_for.empty() && count > 0 && !is_understood; }
};

struct table_account {
  std::string holds;  ///< "links", "nodes", "risks", "rates", "devices" or "units"
  std::string file;
  std::size_t rows = 0;
  std::vector<column_account> columns{};
};

/// Of the same workbook, with a table of nodes; empty if there is none.
struct unread_sheets {
  std::string with_demands{};
  std::string with_chances{};
};

struct reading_account {
  std::string format{};
  std::string sheet{};
  std::vector<table_account> tables{};
  /// The reader's own defaults: a topic, and what holds for it.
  std::vector<std::pair<std::string, std::string>> assumptions{};
  unread_sheets unread{};
  std::set<std::string, std::less<>> left_out{};  ///< the ids of links that are out of service
};

}  // namespace netrel::detail
