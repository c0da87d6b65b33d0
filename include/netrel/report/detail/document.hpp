#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

#include <netrel/report/detail/explorer/facts.hpp>
#include <netrel/report/detail/explorer/script.hpp>
#include <netrel/report/detail/wording.hpp>

// What every page has: its style, its frame, and the parts that it is built of.

namespace netrel::detail {

inline constexpr std::string_view report_style = R"(<style>
:root { color-scheme: light dark; --ink: #1c2430; --soft: #5b6675; --paper: #fff; --card: #f3f5f8; --rule: #d9dee6;
  --blue: #1f66c1; --green: #0c8a5f; --c0: #b9c2cf; --c1: #e9c46a; --c2: #f09a3e; --c3: #dd5429; --c4: #96102b;
  --n0: #aab4c2; --n1: #8fd0e6; --n2: #4f9bdc; --n3: #6a4fc9; --n4: #3d0a66;
  --s0: #4477aa; --s1: #ee7733; --s2: #33aabb; --s3: #aa3377; --s4: #bbaa33; --s5: #8877dd; }
@media screen and (prefers-color-scheme: dark) { :root { --ink: #e6eaf0; --soft: #9aa6b5; --paper: #14181f; --card: #1e252f;
  --rule: #323c4a; --blue: #6aa9f5; --green: #3ecf9b; --c0: #46505e; --c1: #8a7437; --c2: #cf8531; --c3: #f26a3d; --c4: #ff4d6d;
  --n0: #566273; --n1: #2f6f8a; --n2: #3f8fe0; --n3: #a58bff; --n4: #f5c2ff; } }
body { font: 16px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper); max-width: 60rem;
  margin: 0 auto; padding: 1.5rem; overflow-wrap: anywhere; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
h1 { margin: 0; font-size: 1.7rem; line-height: 1.25; } h2 { margin: 2rem 0 .3rem; font-size: 1.25rem; }
p, ul { margin: .4rem 0; color: var(--soft); } code { white-space: nowrap; } a { color: var(--blue); } p b { color: var(--ink); }
small { display: block; color: var(--soft); font-size: .8rem; font-weight: 400; }
.figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(8.6rem, 1fr)); gap: .6rem; margin: 1rem 0; }
.figures:has(> :nth-child(7)) { grid-template-columns: repeat(auto-fit, minmax(min(40%, 12rem), 1fr)); }
.figures div { background: var(--card); border-radius: .5rem; padding: .6rem .7rem; }
dt { color: var(--soft); font-size: .85rem; } dd { margin: 0; font-size: 1.05rem; font-weight: 600; }
.notice { border-left: .25rem solid var(--c2); background: var(--card); padding: .6rem 1rem; color: var(--ink); }
table { border-collapse: collapse; width: 100%; margin: .6rem 0; } th { text-align: left; color: var(--soft); font-weight: 500; }
th, td { padding: .3rem 0; border-bottom: 1px solid var(--rule); vertical-align: top; } th { vertical-align: bottom; }
th + th, td + td { text-align: right; padding-left: .9rem; font-variant-numeric: tabular-nums; overflow-wrap: normal; }
figure { margin: .5rem 0; } svg { display: block; width: 100%; } svg path { fill: none; stroke-linecap: round; }
text { text-anchor: middle; fill: var(--soft); font-size: 13px; } .curve { max-width: 46rem; margin: auto; }
.map text { font-family: monospace; font-size: inherit; fill: var(--ink); pointer-events: none; }
.map g path { stroke: var(--soft); stroke-width: .06em; } .narrow { display: none; }
.c0 { color: var(--c0); stroke-width: 1.2; } .c1 { color: var(--c1); stroke-width: 1.7; } .c2 { color: var(--c2); stroke-width: 2.2; }
.c3 { color: var(--c3); stroke-width: 3; } .c4 { color: var(--c4); stroke-width: 4; } .link, .new { stroke: currentColor; }
.n0 { color: var(--n0); } .n1 { color: var(--n1); } .n2 { color: var(--n2); } .n3 { color: var(--n3); } .n4 { color: var(--n4); }
.new { color: var(--green); stroke-width: 3; stroke-dasharray: 1 6; } .node, .terminal { fill: currentColor; }
.terminal, .here { color: var(--blue); fill: currentColor; } svg .arrow { fill: var(--ink); }
svg .source { fill: var(--paper); stroke: var(--ink); stroke-width: 1.6; } svg .ring { stroke: var(--green); stroke-width: 2.5; }
.risk { color: var(--c3); stroke: currentColor; stroke-width: 16; opacity: .25; }
.key { font-size: .85rem; margin: .1rem 0; } .key span { white-space: nowrap; margin-right: .8rem; } .key b { margin-right: .5rem; }
.key i { display: inline-block; width: 1.3rem; border-top: 4px solid; vertical-align: middle; } .key .new { border-top-style: dotted; }
.key .risk { border-top-width: .7rem; }
.key .dot { width: 0; border: .35rem solid; border-radius: 50%; } .key .source { width: .45rem; height: .45rem; border: 2px solid var(--ink); }
.grid { stroke: var(--rule); } svg .band { fill: var(--blue); opacity: .16; } .value { stroke: var(--blue); stroke-width: 2.2; }
.s0 { color: var(--s0); } .s1 { color: var(--s1); } .s2 { color: var(--s2); } .s3 { color: var(--s3); } .s4 { color: var(--s4); }
.s5 { color: var(--s5); } .sectioned .link { stroke-width: 4; stroke-linecap: butt; } .sectioned.crowded .link { stroke-width: 1.7; }
svg .device { fill: var(--ink); stroke: var(--ink); stroke-width: 1; } svg .tie { fill: var(--paper); stroke-width: 1.6; }
svg .device.proposed { fill: var(--green); stroke: var(--green); } .key svg { display: inline; width: 1rem; vertical-align: middle; }
.crowded:not(.zoomed, .sectioned) .device:not(.proposed) { display: none; } .bar { display: flex; min-width: 4rem; height: .4rem; }
.repair { background: var(--n3); } .switching { background: var(--c2); } th i { display: inline-block; width: .6rem; height: .6rem; }
.tools { display: flex; gap: .4rem; } .tools input { flex: 1; min-width: 0; } .matches { margin: .3rem 0; color: var(--soft); }
input, button { font: inherit; color: inherit; background: var(--card); border: 1px solid var(--rule); border-radius: .3rem; padding: .2rem .7rem; }
button { cursor: pointer; } .thing { margin: .1rem .3rem .1rem 0; padding: 0 .4rem; color: var(--blue); background: var(--paper); }
.thing small { display: inline; margin-left: .3rem; } .panel { background: var(--card); border-radius: .5rem; padding: .4rem .8rem; margin: .3rem 0; }
.panel h3, .panel dl, .panel ol { margin: .2rem 0; } .panel dl { display: flex; flex-wrap: wrap; gap: .2rem 1.6rem; }
.zoomed { cursor: grab; touch-action: none; user-select: none; outline: 1px solid var(--rule); } .zoomed .wide, .zoomed .narrow { display: none; }
.zoomed path, .zoomed circle { vector-effect: non-scaling-stroke; } .names text { paint-order: stroke; stroke: var(--paper); stroke-width: 3; }
.map .lit path { stroke-linejoin: round; } .map .lit .group { stroke: var(--n1); stroke-width: 12; opacity: .6; }
.map .lit .cut { stroke: var(--c3); stroke-width: 12; opacity: .5; } .map .lit .chosen { stroke: var(--blue); stroke-width: 30; opacity: .45; }
@media screen and (max-width: 36rem) { body { padding: .9rem; font-size: 15px; } h1 { font-size: 1.35rem; } table { font-size: .8rem; }
  th + th, td + td { padding-left: .5rem; } .wide { display: none; } .narrow { display: inline; } .curve text { font-size: 20px; }
  td small, th small { font-size: .72rem; } .c0 { stroke-width: 1.8; } .new { stroke-width: 5; stroke-dasharray: 1 9; }
  .node:not(.n0) { stroke: currentColor; stroke-width: 2; } }
@media print { :root { color-scheme: light; font-size: 13px; } body { font-size: 1rem; padding: 0; max-width: none; }
  .tools, .matches, .panel, .lit { display: none; } .map { max-height: 12.5cm; } h2, h2 + p, p:has(+ table) { break-after: avoid; } table, figure, .figures, .notice, .curve { break-inside: avoid; } }
</style>
)";

/// The whole page, which ends with what the reader doubted. Its policy forbids every fetch and every script
/// but our own, whatever a name in the file may hold.
inline std::string document_text(const network& net, const std::string& title, const std::string& body,
                                 const explorer_facts& facts) {
  std::string notices;
  for (const std::string& notice : net.notices) notices += concat("<li>", escape_markup(notice), "</li>\n");
  return concat(
      "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n",
      R"(<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; )",
      "script-src 'sha256-", explorer_script_hash,
      "'\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n", report_style,
      "<title>", title, "</title></head><body>\n<h1>", title, "</h1>\n", body,
      notices.empty() ? "" : "<h2 id=\"notices\">Notices about the file</h2>\n<ul>" + notices + "</ul>\n",
      R"(<script type="application/json" id="facts">)", facts.json(), "</script>\n<script>", explorer_script,
      "</script>\n</body></html>\n");
}

/// For a page's opening.
inline std::string pointer_to_notices(const network& net) {
  if (net.notices.empty()) return "";
  return concat(" Reading the file gave <a href=\"#notices\">", counted(net.notices.size(), "notice"),
                "</a>.");
}

/// A sentence on what fails.
inline std::string chances_text(const std::vector<probability<double>>& links,
                                const std::vector<probability<double>>& nodes) {
  return concat(are_alike(links) ? "Each link is down with probability " + number_text(links[0].down, 6)
                                 : "Each link has its own probability",
                any_can_fail(nodes) ? ", and nodes fail too." : ", and no node fails by itself.");
}

inline std::string notice_box(const std::string& text) {
  return concat("<p class=\"notice\">", text, "</p>\n");
}

inline std::string small_print(const std::string& text) {
  return text.empty() ? "" : concat("<small>", text, "</small>");
}

inline std::string figure_card(const std::string& name, const std::string& value,
                               const std::string& unit = "") {
  return concat("<div><dt>", name, "</dt><dd>", value, small_print(unit), "</dd></div>");
}

/// An empty cell is left out, which drops a column that does not apply.
inline std::string html_row(std::initializer_list<std::string> cells, const std::string& tag = "td") {
  std::string text = "<tr>";
  for (const std::string& cell : cells) {
    if (!cell.empty()) text += concat('<', tag, '>', cell, "</", tag, '>');
  }
  return text + "</tr>\n";
}

inline std::string html_table(std::initializer_list<std::string> headings, const std::string& rows) {
  return concat("<table><thead>", html_row(headings, "th"), "</thead>\n", rows, "</table>\n");
}

}  // namespace netrel::detail
