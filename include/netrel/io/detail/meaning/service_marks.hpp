#pragma once

#include <optional>
#include <string>

#include <netrel/io/detail/meaning/attributes.hpp>
#include <netrel/io/detail/meaning/doubts.hpp>
#include <netrel/io/detail/text/decimal.hpp>

namespace netrel::detail {

/// The attribute that says whether a link is there, or else one that hints at it.
inline const attribute* service_mark(const by_meaning& found) {
  const attribute* const mark = found.either(meaning::in_service, meaning::out_of_service);
  return mark != nullptr ? mark : found[meaning::status];
}

inline std::optional<bool> says_in_service(const attribute& mark) {
  if (const std::optional<bool> answer = yes_or_no(mark.value))
    return *answer != (mark.meant == meaning::out_of_service);
  const std::string word = attribute_name(mark.value).key;
  if (is_one_of(
          word,
          " in inservice active enabled existing operating operational inbetrieb enservice enservicio "))
    return true;
  return is_one_of(word, idle_words) ? std::optional(false) : std::nullopt;
}

/// Tells from a link's attributes how many links it stands for: none if it is out of service, and several if
/// it counts parallel circuits.
class service_marks {
 public:
  service_marks(const source_text& source, const read_options& settings, doubts& doubted)
      : source_(source), settings_(settings), doubted_(doubted) {}

  std::size_t count_of(const by_meaning& found, std::size_t offset) {
    ++rows_;
    if (!is_in_service(found, offset) || is_dropped(found, offset)) return 0;
    const attribute* const circuits = found[meaning::circuits];
    if (circuits == nullptr) return 1;
    constexpr double most_circuits = 100;
    const double count = whole_decimal(trim(circuits->value)).value_or(0);
    if (count < 1 || count > most_circuits || count != static_cast<double>(static_cast<std::size_t>(count))) {
      doubted_.add(source_, offset,
                   "a row is read as one link whose count of circuits is no whole number from 1 to 100: ",
                   quote(circuits->name), " is ", quote(circuits->value));
      return 1;
    }
    if (count > 1)
      doubted_.add(source_, offset,
                   "a row is read as parallel links that fail independently: ", quote(circuits->name), " is ",
                   quote(circuits->value), "; {.column} ", quote(concat(circuits->name, '=')),
                   " makes it one");
    return static_cast<std::size_t>(count);
  }

  /// A closed pipe carries nothing, but a closed switch does, so only the user can say which to leave out.
  void finish() {
    if (!settings_.in_service_attribute.empty() && !has_found_a_mark_)
      reject(source_.name, ": no link has the attribute ", quote(settings_.in_service_attribute));
    if (statuses_differ_ && !unknown_status_.empty())
      doubted_.add(source_, doubts::whole_file, "the links differ in status, and all are kept; for one, ",
                   unknown_status_);
    const bool drops = settings_.drop_closed || settings_.drop_open;
    if (drops && open_ + closed_ == 0)
      reject(source_.name, ": ", settings_.drop_closed ? "{.drop_closed}" : "{.drop_open}",
             " cannot be honoured, since no link is marked as open or closed in a column such as \"status\"");
    if (!drops && open_ + closed_ > 0 && open_ < rows_ && closed_ < rows_)
      doubted_.add(source_, doubts::whole_file, "all links are kept, though ", quote(position_name_),
                   " marks ", closed_, " as closed and ", open_,
                   " as open; {.drop_closed} leaves out the closed ones, as for pipes, and "
                   "{.drop_open} the open ones, as for switches");
  }

 private:
  struct word_of_mark {
    std::string text{};
    meaning meant = meaning::none;
    std::string key{};
    std::optional<bool> serves{}, is_closed{};
  };

  /// Rows mostly repeat their status, so the last is kept.
  const word_of_mark& word_of(const attribute& mark) {
    if (last_.text == mark.value && last_.meant == mark.meant) return last_;
    const std::string key = attribute_name(mark.value).key;
    last_ = {std::string(mark.value), mark.meant, key, says_in_service(mark), says_closed(key)};
    if (const std::optional<bool> yes = yes_or_no(key);
        yes && (mark.meant == meaning::closed || mark.meant == meaning::open))
      last_.is_closed = *yes == (mark.meant == meaning::closed);
    return last_;
  }

  /// A mere hint leaves no link out.
  bool is_in_service(const by_meaning& found, std::size_t offset) {
    const attribute* const mark = found.either(meaning::in_service, meaning::out_of_service);
    const attribute* const hint = service_mark(found);
    if (hint == nullptr) return true;
    has_found_a_mark_ = true;
    const word_of_mark& word = word_of(*hint);
    const std::optional<bool> serves = word.serves;
    if (mark != nullptr && !serves) {
      doubted_.add(source_, offset, "a link is kept whose mark says neither yes nor no: ", quote(hint->name),
                   " is ", quote(hint->value));
    } else if (mark != nullptr && !*serves) {
      doubted_.add(source_, offset, "a link that is out of service is left out: ", quote(hint->name), " is ",
                   quote(hint->value));
      return false;
    } else if (serves == false) {
      doubted_.add(source_, offset, "a link is kept that may be out of service: ", quote(hint->name), " is ",
                   quote(hint->value), "; {.in_service_attribute} leaves such links out");
    }
    if (mark == nullptr && !is_word(hint->name, "state")) {  // which may be Ohio
      if (first_word_.empty()) first_word_ = word.key;
      statuses_differ_ = statuses_differ_ || word.key != first_word_;
      if (!serves && !word.is_closed && (unknown_status_.empty() || word.key != first_word_))
        unknown_status_ = concat(quote(hint->name), " is ", quote(hint->value));
    }
    return true;
  }

  bool is_dropped(const by_meaning& found, std::size_t offset) {
    const attribute* const answer = found.either(meaning::closed, meaning::open);
    const attribute* const mark = answer != nullptr ? answer : found[meaning::status];
    if (mark == nullptr) return false;
    const std::optional<bool>& position = word_of(*mark).is_closed;
    if (!position) return false;
    const bool is_closed = *position;
    if (position_name_.empty()) position_name_ = mark->name;
    ++(is_closed ? closed_ : open_);
    if (!(is_closed ? settings_.drop_closed : settings_.drop_open)) return false;
    const attribute* const id = found.either(meaning::id, meaning::name);
    doubted_.add(source_, offset,
                 is_closed ? "a link that is closed is left out" : "a link that is open is left out",
                 id == nullptr ? "" : ": " + quote(id->value));
    return true;
  }

  const source_text& source_;
  const read_options& settings_;
  doubts& doubted_;
  word_of_mark last_;
  std::string position_name_;
  std::string first_word_;
  std::string unknown_status_;
  std::size_t rows_ = 0;
  std::size_t open_ = 0;
  std::size_t closed_ = 0;
  bool has_found_a_mark_ = false;
  bool statuses_differ_ = false;
};

}  // namespace netrel::detail
