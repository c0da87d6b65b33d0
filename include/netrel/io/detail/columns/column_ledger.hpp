#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <netrel/io/detail/columns/loose_names.hpp>
#include <netrel/io/detail/columns/renaming.hpp>
#include <netrel/io/detail/text/decimal.hpp>

namespace netrel::detail {

/// The `cell_kind`s of a cell that is not empty.
inline unsigned kinds_of(std::string_view cell) {
  using namespace cell_kind;
  constexpr std::size_t telling = 15;  // the rest of a long number changes no kind, and is slow to read
  if (cell.size() > telling && std::all_of(cell.begin() + telling, cell.end(), is_digit) &&
      is_digit(cell[0]) && is_digit(cell[telling - 1]))
    cell = cell.substr(0, telling);
  const bool is_percent = cell.ends_with('%');
  if (const std::optional<double> read =
          whole_decimal(is_percent ? trim(cell.substr(0, cell.size() - 1)) : cell)) {
    const double x = is_percent ? *read / 100 : *read;
    const unsigned size = x >= 90 && x <= 100 ? 0 : not_near_hundred;
    if (x == 0 || x == 1) return size | zero_or_one | (x == 1 ? yes : no);
    return size | (x < 0 ? negative : (x < 1 ? fraction : (x == std::floor(x) ? whole : amount)));
  }
  constexpr std::size_t longest_word = 24;
  if (cell.size() > longest_word) return text;
  if (is_digit(cell[0])) {
    const std::string_view unit = cell.substr(std::min(cell.find_first_not_of("0123456789., "), cell.size()));
    return unit.empty() || is_one_of(lower_case(unit), units_of_demand) ? amount | not_near_hundred : text;
  }
  const std::string word = attribute_name(cell).key;
  if (is_one_of(word, " nan na n/a null none ") || word.empty()) return 0;
  if (const std::optional<bool> says = yes_or_no(word)) return *says ? yes : no;
  return says_closed(word) ? open_or_closed : (is_one_of(word, idle_words) ? idle : text);
}

/// Gives the columns of one table, or the attributes of a file's links or nodes, their names and meanings,
/// and keeps account of them. Of several that mean the same, the user's choice comes first, then netrel's own
/// names, and then those of other tools.
class column_ledger {
 public:
  /// `holds` is as in `table_account`.
  column_ledger(const read_options& settings, std::string_view holds) : settings_(settings), holds_(holds) {}
  column_ledger(const column_ledger&) = delete;

  /// A column of a header, under the name by which it is read.
  void declare(const std::string& written, const std::string& read_as) {
    if (!by_name_.contains(written))
      enter(written, read_as, renamed(written, settings_.column) ? chosen : plain);
  }

  /// One with the ids or the ends, which every row has and `admit` is not given.
  void declare_key(const std::string& written, const std::string& read_as, std::string_view use,
                   std::string_view first_cell) {
    keys_.push_back({in_order_.size() + keys_.size(),
                     {written, read_as == written ? "" : read_as, std::string(use), example_of(first_cell)}});
  }

  /// One that the format works out itself. It is entered first, and only the user's choice outranks it.
  void supply(const std::string& written, const std::string& read_as) { enter(written, read_as, supplied); }

  /// One that the format's reader uses, whatever its name.
  void take(const std::string& written, std::string_view use) {
    entry& own = find(written);
    own.account.taken_for = use;
    own.meant = own.usually = meaning::none;
  }

  /// The attribute by which a link finds its row of rates, and which so must keep its name.
  void look_up_by(std::string_view name) { lookup_ = name; }

  /// One row, with its names and meanings. It lasts until the next.
  std::span<const attribute> admit(std::span<const attribute> given) {
    ++rows_;
    if (recent_.size() < given.size()) recent_.resize(given.size(), nullptr);
    for (std::size_t i = 0; i < given.size(); ++i) {
      if (recent_[i] == nullptr || recent_[i]->account.name != given[i].name)
        recent_[i] = &find(given[i].name);
    }
    row_.clear();
    for (std::size_t i = 0; i < given.size(); ++i) {
      const entry& own = *recent_[i];
      tally(*recent_[i], trim(given[i].value));
      const bool yields = has_late_rivals_ && is_outranked(own, given);
      row_.push_back({own.account.read_as.empty() ? own.account.name : own.account.read_as, given[i].value,
                      given[i].offset, yields ? meaning::none : own.meant, own.usually, own.rank >= loose});
    }
    return row_;
  }

  [[nodiscard]] bool has(meaning wanted) const {
    return std::any_of(with_meaning_.begin(), with_meaning_.end(),
                       [wanted](const entry* own) { return own->meant == wanted; });
  }

  /// Those that have values and are named as if they had this meaning, with the one that is taken first. It
  /// is empty if that choice is beyond doubt.
  [[nodiscard]] std::vector<std::string> doubtful_names_of(meaning wanted) const {
    std::vector<const entry*> all;
    for (const bool is_taken : {true, false}) {
      for (const entry* own : with_meaning_) {
        if (own->named_for == wanted && own->account.count > 0 && (own->meant == wanted) == is_taken)
          all.push_back(own);
      }
    }
    if (all.empty() || all[0]->meant != wanted) return {};
    const precedence best = all[0]->rank;
    std::erase_if(all, [best](const entry* own) { return own->rank != best; });
    std::vector<std::string> names;
    for (std::size_t i = 0; (all.size() > 1 || best >= weak) && i < all.size(); ++i)
      names.push_back(all[i]->account.name);
    return names;
  }

  /// Those with values that give way to one which the format supplies.
  [[nodiscard]] std::vector<std::string> names_behind_supplied() const {
    std::vector<std::string> names;
    const entry* const first = with_meaning_.empty() ? nullptr : with_meaning_[0];
    for (const entry* own : with_meaning_) {
      if (first->rank == supplied && first->meant == own->named_for && own != first && own->account.count > 0)
        names.push_back(own->account.name);
    }
    return names;
  }

  [[nodiscard]] bool is_empty() const { return by_name_.empty() && keys_.empty(); }

  [[nodiscard]] table_account account(const std::string& file) const {
    table_account whole{std::string(holds_), file, rows_};
    for (const entry* own : in_order_) {
      whole.columns.push_back(own->account);
      if (own->rank >= loose && own->meant == meaning::none) whole.columns.back().read_as.clear();
    }
    for (auto [place, key] : keys_) {
      key.count = rows_;
      whole.columns.insert(whole.columns.begin() + static_cast<std::ptrdiff_t>(place), std::move(key));
    }
    std::erase_if(whole.columns, [](const column_account& column) {
      return column.name.empty() && column.taken_for.empty();
    });
    return whole;
  }

 private:
  enum precedence : unsigned char { chosen, supplied, plain, loose, weak, unlikely };

  struct entry {
    column_account account;
    precedence rank = plain;
    meaning named_for = meaning::none;
    meaning meant = meaning::none;  // unless another outranks it
    meaning usually = meaning::none;
  };

  entry& find(std::string_view name) {
    if (const auto known = by_name_.find(name); known != by_name_.end()) return known->second;
    const std::optional<std::string> own = renamed(name, settings_.column);
    entry& added = enter(name, own ? (own->empty() ? concat('(', name, ')') : *own) : std::string(name),
                         own ? chosen : plain);
    // Formats with attributes keep a link's ends and a node's id among them.
    const std::string read_as = own.value_or(added.account.name);
    if (holds_ == "links" && read_as == "source") added.account.taken_for = "first end";
    if (holds_ == "links" && read_as == "target") added.account.taken_for = "second end";
    if (holds_ == "nodes" && read_as == "id") added.account.taken_for = "id";
    return added;
  }

  entry& enter(std::string_view written, std::string read_as, precedence rank) {
    entry& own =
        by_name_.try_emplace(std::string(written), entry{{std::string(written)}, rank}).first->second;
    in_order_.push_back(&own);
    const bool is_set_aside = read_as == concat('(', written, ')');
    const bool is_looked_up = is_called(read_as, lookup_);
    own.named_for = meaning_of(read_as, settings_);
    if (own.named_for == meaning::none && rank == plain && !is_looked_up) {
      if (std::optional<loose_name> other = holds_ == "nodes"   ? loose_name_of_nodes(written)
                                            : holds_ == "links" ? loose_name_of_links(written, settings_)
                                                                : std::nullopt) {
        read_as = std::move(other->read_as);
        own.rank = other->is_weak ? weak : loose;
        own.named_for = meaning_of(read_as, settings_);
      }
    }
    if (own.rank == plain && own.named_for == meaning::demand && is_unlikely_demand(read_as))
      own.rank = unlikely;
    own.meant = own.named_for;
    if (holds_ == "nodes") own.usually = meaning_of(read_as, {});
    own.account.taken_for = use_of(own.meant);
    if (own.account.taken_for.empty()) own.account.taken_for = use_of_chance(own.usually);
    if (read_as != written && !is_set_aside) own.account.read_as = std::move(read_as);
    own.account.is_understood =
        is_set_aside || names_a_capacity(own.account.read_as.empty() ? written : own.account.read_as) ||
        (own.meant != meaning::none &&
         (holds_ != "links" || (own.meant != meaning::demand && own.meant != meaning::customers)));
    if (own.meant != meaning::none) rank_among_rivals(own);
    if (own.account.taken_for.empty() && is_looked_up) own.account.taken_for = "row in the table of rates";
    return own;
  }

  /// A column that has been used is not dropped for one that comes late.
  void rank_among_rivals(entry& own) {
    const auto drop = [](entry& loser) {
      loser.meant = loser.usually = meaning::none;
      loser.account.taken_for.clear();
    };
    for (entry* other : with_meaning_) {
      if (other->meant == meaning::none || family_of(other->meant) != family_of(own.named_for)) continue;
      if (other->rank < own.rank || (other->rank == own.rank && own.rank >= loose)) drop(own);
      if (other->rank > own.rank && other->account.count == 0) drop(*other);
      has_late_rivals_ = has_late_rivals_ || (other->rank > own.rank && other->account.count > 0);
    }
    constexpr std::size_t most_rivals = 1000;  // a file may spell one name in countless ways
    if (with_meaning_.size() < most_rivals) with_meaning_.push_back(&own);
  }

  [[nodiscard]] bool is_outranked(const entry& own, std::span<const attribute> given) const {
    for (std::size_t i = 0; own.meant != meaning::none && i < given.size(); ++i) {
      if (family_of(recent_[i]->meant) == family_of(own.meant) && recent_[i]->rank < own.rank &&
          !trim(given[i].value).empty())
        return true;
    }
    return false;
  }

  /// Of the meanings that answer one question, such as up and down.
  [[nodiscard]] meaning family_of(meaning one) const {
    switch (one) {
      case meaning::down:
        return meaning::up;
      case meaning::failure_rate:
        return meaning::mtbf;
      case meaning::repair_rate:
        return meaning::mttr;
      case meaning::out_of_service:
        return meaning::in_service;
      case meaning::name:
        return holds_ == "links" ? meaning::id : meaning::label;
      default:
        return one;
    }
  }

  [[nodiscard]] std::string_view use_of_chance(meaning meant) const {
    constexpr std::array<std::string_view, 7> uses{
        "",           "probability of working", "probability of failing", "MTBF", "MTTR", "failure rate",
        "repair rate"};
    const bool is_read = holds_ != "devices" && (holds_ != "links" || !settings_.ignore_link_probabilities ||
                                                 (settings_.lifetimes && family_of(meant) == meaning::mtbf));
    return is_read && meant <= meaning::repair_rate ? uses[static_cast<std::size_t>(meant)] : "";
  }

  /// In the user's words; empty if this table has no use for it.
  [[nodiscard]] std::string_view use_of(meaning meant) const {
    struct use {
      meaning meant;
      std::string_view of_links, of_nodes;
    };
    using enum meaning;
    const std::string_view position = settings_.drop_closed || settings_.drop_open ? "open or closed" : "";
    const std::array<use, 20> uses{{{length, "length", ""},
                                    {cost, "cost", ""},
                                    {id, "id", ""},
                                    {label, "", "label"},
                                    {name, "id", "label"},
                                    {type, "type", "type"},
                                    {directed, "one-way", ""},
                                    {in_service, "in service", ""},
                                    {out_of_service, "out of service", ""},
                                    {status, position, ""},
                                    {closed, position, ""},
                                    {open, position, ""},
                                    {circuits, "parallel circuits", ""},
                                    {demand, "", "demand"},
                                    {customers, "", "customers"},
                                    {source, "", "source"},
                                    {risk, "shared risks", "shared risks"},
                                    {lifetime, "lifetime", "lifetime"},
                                    {capacity, "capacity", "capacity"},
                                    {x, "", "coordinate"}}};
    if (holds_ == "units" && (family_of(meant) == in_service || meant == status)) return "in service";
    if (holds_ == "units" && meant == capacity) return "capacity";
    for (const use& one : uses) {
      if (one.meant == (meant == y ? x : meant))
        return holds_ == "links" ? one.of_links : (holds_ == "nodes" ? one.of_nodes : "");
    }
    return use_of_chance(meant);
  }

  static std::string example_of(std::string_view cell) {
    constexpr std::size_t longest = 200;
    return std::string(cell.size() <= longest ? cell : "(a long text)");
  }

  static void tally(entry& own, std::string_view cell) {
    if (cell.empty()) return;

    column_account& column = own.account;
    if (column.count++ == 0) column.example = example_of(cell);
    if (!column.taken_for.empty()) return;
    const bool is_new = column.example != cell;
    column.varies = column.varies || is_new;
    if (is_new || column.count == 1) column.kinds |= kinds_of(cell);
  }

  const read_options& settings_;
  std::string_view holds_;
  std::string lookup_;
  std::map<std::string, entry, std::less<>> by_name_;
  std::vector<entry*> in_order_;
  std::vector<std::pair<std::size_t, column_account>> keys_;  // with their places among all
  std::vector<entry*> with_meaning_;
  std::vector<entry*> recent_;  // rows mostly have the same names in the same order
  std::vector<attribute> row_;
  std::size_t rows_ = 0;
  bool has_late_rivals_ = false;
};

}  // namespace netrel::detail
