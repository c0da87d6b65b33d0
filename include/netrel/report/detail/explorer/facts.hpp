#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <netrel/io/detail/text/escape.hpp>
#include <netrel/service/likeliest_cuts.hpp>

namespace netrel::detail {

/// What a page tells of the things that the reader can select. All of its words are plain text.
struct explorer_facts {
  enum kind : unsigned char { node, link, risk, section };
  struct member {
    kind of;
    std::size_t id;
  };

  struct thing {
    std::string name;
    std::string detail{};                ///< it is searched too
    std::vector<std::string> figures{};  ///< under the headings of its kind; an empty one is left out
    std::vector<member> members{};       ///< of a risk or a section
    std::vector<std::size_t> cuts{};
    std::optional<std::size_t> remark{};
  };

  struct of_one_kind {
    std::vector<std::string> headings{};
    std::string cut_title{};
    std::vector<thing> things{};
  };

  struct cut {
    std::vector<member> members;
    std::string figure;
  };

  static constexpr std::size_t most_cuts_shown = 5;

  std::array<of_one_kind, 4> kinds{};
  std::vector<cut> cuts{};
  std::vector<std::string> remarks{};

  /// Give the likeliest first. Its members then list it, if they have room and `lists_it` says so.
  void add_cut(std::vector<member> members, std::string figure, function_ref<bool(kind)> lists_it) {
    for (const member& one : members) {
      std::vector<std::size_t>& own = kinds[one.of].things[one.id].cuts;
      if (lists_it(one.of) && own.size() < most_cuts_shown) own.push_back(cuts.size());
    }
    cuts.push_back({std::move(members), std::move(figure)});
  }

  static std::vector<member> members_of(const std::vector<edge_id>& links,
                                        const std::vector<vertex_id>& nodes,
                                        const std::vector<std::size_t>& risks = {}) {
    std::vector<member> all;
    all.reserve(risks.size() + nodes.size() + links.size());
    for (const std::size_t r : risks) all.push_back({risk, r});
    for (const vertex_id v : nodes) all.push_back({node, v});
    for (const edge_id id : links) all.push_back({link, id});
    return all;
  }

  /// As JSON that no text can end early, since it has no "<".
  [[nodiscard]] std::string json() const {
    std::string headings;
    std::string titles;
    std::string text = "{";
    for (std::size_t k = 0; k < kinds.size(); ++k) {
      const std::string key = concat(k > 0 ? ",\"" : "\"", kind_names[k], "\":");
      headings += key + list(kinds[k].headings, string);
      titles += key + string(kinds[k].cut_title);
      text += key + list(kinds[k].things, [&](const thing& one) { return object(one, k >= risk); }) + '\n';
    }
    const auto as_json = [](const cut& one) {
      return concat("{\"members\":", list(one.members, pair), ",\"figure\":", string(one.figure), '}');
    };
    return concat(text, ",\"headings\":{", headings, "},\"cutTitles\":{", titles,
                  "},\"remarks\":", list(remarks, string), ",\"cuts\":", list(cuts, as_json), '}');
  }

 private:
  static constexpr std::array<const char*, 4> kind_names{"node", "link", "risk", "section"};

  template <class Item, std::invocable<const Item&> Write>
  static std::string list(const std::vector<Item>& items, const Write& write) {
    std::string text = "[";
    for (const Item& item : items) text += (text.size() > 1 ? "," : "") + write(item);
    return text + ']';
  }

  static std::string string(const std::string& plain) {
    std::string quoted;
    append_json_string(plain, quoted);
    std::string text;
    for (const char c : quoted) c == '<' ? text.append("\\u003c") : text.append(1, c);
    return text;
  }

  static std::string pair(const member& one) { return concat("[\"", kind_names[one.of], "\",", one.id, ']'); }

  static std::string object(const thing& one, bool has_members) {
    std::string text = "{\"name\":" + string(one.name) + ",\"figures\":" + list(one.figures, string);
    if (!one.detail.empty()) text += ",\"detail\":" + string(one.detail);
    if (has_members) text += ",\"members\":" + list(one.members, pair);
    if (!one.cuts.empty())
      text += ",\"cuts\":" + list(one.cuts, [](std::size_t id) { return std::to_string(id); });
    if (one.remark) text += ",\"remark\":" + std::to_string(*one.remark);
    return text + '}';
  }
};

}  // namespace netrel::detail
