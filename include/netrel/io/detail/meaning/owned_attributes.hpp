#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <netrel/io/detail/columns/renaming.hpp>

namespace netrel::detail {

/// A node's or a link's attributes, for a format whose texts must be decoded, and so cannot point into the
/// file.
class owned_attributes {
 public:
  void clear() { fields_.clear(); }
  void add(std::string_view name, std::string value, std::size_t offset) {
    fields_.push_back({std::string(name), std::move(value), offset});
  }

  /// The first value of that name, or null.
  [[nodiscard]] const std::string* find(std::string_view name) const {
    const auto found =
        std::find_if(fields_.begin(), fields_.end(), [name](const field& f) { return f.name == name; });
    return found == fields_.end() ? nullptr : &found->value;
  }

  /// Lasts until the next change.
  const std::vector<attribute>& view() {
    view_.clear();
    for (const field& f : fields_) view_.push_back({f.name, f.value, f.offset});
    return view_;
  }

 private:
  struct field {
    std::string name;
    std::string value;
    std::size_t offset;
  };

  std::vector<field> fields_;
  std::vector<attribute> view_;
};

/// The attributes that an XML file declares, for nodes, edges or "all", each under an id and perhaps with a
/// default.
class declared_attributes {
 public:
  declared_attributes(const source_text& source, const read_options& settings)
      : source_(source), settings_(settings) {}

  void declare(std::string id, std::string domain, std::string name, std::string fallback,
               std::size_t offset) {
    const bool matters = !fallback.empty() && has_a_use(name, settings_);
    const auto place = keys_
                           .insert_or_assign({std::move(id), std::move(domain)},
                                             key{std::move(name), std::move(fallback), offset})
                           .first;
    if (matters) defaults_.push_back(&*place);
    if (defaults_.size() > max_nesting)
      source_.fail(offset, "over ", max_nesting, " keys give defaults for the same few attributes");
  }

  [[nodiscard]] bool knows(const std::string& id) const {
    const auto found = keys_.lower_bound({id, ""});
    return found != keys_.end() && found->first.first == id;
  }

  /// NetworkX may give a node's key and an edge's key the same id.
  [[nodiscard]] const std::string& name_of(const std::string& id, const std::string& domain,
                                           std::size_t offset) const {
    auto found = keys_.find({id, domain});
    if (found == keys_.end()) found = keys_.lower_bound({id, ""});
    if (!knows(id)) source_.fail(offset, "the key ", quote(id), " is not declared");
    return found->second.name;
  }

  void add_defaults(std::string_view domain, owned_attributes& given) const {
    for (const auto* declared : defaults_) {
      const auto& [id_and_domain, own] = *declared;
      if ((id_and_domain.second == "all" || id_and_domain.second == domain) &&
          given.find(own.name) == nullptr)
        given.add(own.name, own.fallback, own.offset);
    }
  }

 private:
  struct key {
    std::string name;
    std::string fallback;
    std::size_t offset;
  };
  using table = std::map<std::pair<std::string, std::string>, key>;

  const source_text& source_;
  const read_options& settings_;
  table keys_;
  std::vector<const table::value_type*> defaults_;
};

}  // namespace netrel::detail
