#pragma once

#include <optional>
#include <string>

#include <netrel/io/detail/meaning/attributes.hpp>
#include <netrel/io/detail/meaning/doubts.hpp>

namespace netrel::detail {

/// The attribute that says whether a link is there, or else one that hints at it.
inline const attribute* service_mark(const by_meaning& found) {
  const attribute* const mark = found.either(meaning::in_service, meaning::out_of_service);
  return mark != nullptr ? mark : found[meaning::status];
}

/// A mere hint leaves no link out.
inline bool is_in_service(const by_meaning& found, const source_text& source, std::size_t offset,
                          doubts& doubted) {
  constexpr std::string_view idle =
      " out outofservice inactive disabled planned proposed decommissioned abandoned retired removed "
      "underconstruction ";
  const attribute* const mark = found.either(meaning::in_service, meaning::out_of_service);
  const attribute* const hint = service_mark(found);
  if (hint == nullptr) return true;
  const std::string word = attribute_name(hint->value).key;
  std::optional<bool> serves = is_one_of(word, idle) ? std::optional(false) : yes_or_no(hint->value);
  if (is_one_of(word, " in inservice active enabled existing operating operational ")) serves = true;
  if (serves && hint == found[meaning::out_of_service] && yes_or_no(hint->value)) serves = !*serves;
  if (mark != nullptr && !serves) {
    doubted.add(source, offset, "a link is kept whose mark says neither yes nor no: ", quote(hint->name),
                " is ", quote(hint->value));
  } else if (mark != nullptr && !*serves) {
    doubted.add(source, offset, "a link that is out of service is left out: ", quote(hint->name), " is ",
                quote(hint->value));
    return false;
  } else if (serves == false) {
    doubted.add(source, offset, "a link is kept that may be out of service: ", quote(hint->name), " is ",
                quote(hint->value), "; {.in_service_attribute} leaves such links out");
  }
  return true;
}

}  // namespace netrel::detail
