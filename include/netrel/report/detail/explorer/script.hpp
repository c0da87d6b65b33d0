#pragma once

#include <string_view>

namespace netrel::detail {

/// Lets the reader zoom, search and select on each map. The page is whole without it. It reads the facts that
/// `explorer_data` writes, and puts their words into the page only as text.
inline constexpr std::string_view explorer_script = R"js(
"use strict";
const facts = JSON.parse(document.getElementById("facts").textContent);
const folded = text => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const things = ["node", "link", "risk", "section"].flatMap(kind => facts[kind].map((thing, id) =>
  Object.assign(thing, {kind, id, key: folded(thing.name + "\n" + (thing.detail || ""))})));

function add(parent, tag, className, text = "") {
  const child = parent.appendChild(document.createElementNS(parent.namespaceURI, tag));
  child.setAttribute("class", className);
  child.textContent = text;
  return child;
}

function addButton(parent, className, text, action) {
  const button = add(parent, "button", className, text);
  button.addEventListener("click", action);
  return button;
}

// The links and nodes that a thing stands for.
const partsOf = thing => thing.members ? thing.members.flatMap(([kind, id]) => partsOf(facts[kind][id])) : [thing];

class MapView {
  constructor(svg) {
    this.svg = svg;
    ({width: this.width, height: this.height} = svg.viewBox.baseVal);
    this.marks = [...svg.querySelectorAll(":scope > [transform]")].map(mark => [mark, mark.getAttribute("transform")]);
    this.node = [];
    this.link = [];
    for (const mark of svg.querySelectorAll("[data-node]")) {
      const {e: x, f: y} = mark.transform.baseVal[0].matrix;
      this.node[mark.dataset.node] = {x, y};
    }
    for (const path of svg.querySelectorAll("[data-link]")) {
      const [x1, y1, x2, y2, x3, y3] = path.getAttribute("d").match(/-?[\d.]+/g).map(Number);
      const points = [{x: x1, y: y1}, {x: (x1 + 2 * x2 + x3) / 4, y: (y1 + 2 * y2 + y3) / 4}, {x: x3, y: y3}];
      this.link[path.dataset.link] = {path, points};
    }
    this.lit = svg.insertBefore(add(svg, "g", "lit"), svg.firstChild);
    this.names = add(svg, "g", "names");
    this.shown = [];
    this.reset();
  }

  reset() { this.show(1, {x: 0, y: 0}); }

  show(zoom, centre) {
    zoom = Math.min(Math.max(zoom, 1), 200);
    const width = this.width / zoom, height = this.height / zoom;
    const within = (middle, size, whole) => Math.min(Math.max(middle - size / 2, 0), whole - size);
    this.box = {x: within(centre.x, width, this.width), y: within(centre.y, height, this.height), width, height};
    this.svg.setAttribute("viewBox", Object.values(this.box).join(" "));
    this.svg.classList.toggle("zoomed", zoom > 1);
    // Marks keep their size on the screen, but grow a little where they start as specks.
    const size = Math.min(zoom, this.svg.classList.contains("crowded") ? 2.5 : 1) * (zoom > 1 ? this.pixel() : 1);
    if (zoom !== this.zoom) {
      for (const [mark, place] of this.marks) mark.setAttribute("transform", zoom > 1 ? `${place} scale(${size})` : place);
    }
    this.zoom = zoom;
    this.draw();
  }

  pixel() { return this.box.width / this.svg.getBoundingClientRect().width; }
  centre() { return {x: this.box.x + this.box.width / 2, y: this.box.y + this.box.height / 2}; }
  placeOf(event) { return new DOMPoint(event.clientX, event.clientY).matrixTransform(this.svg.getScreenCTM().inverse()); }
  pointsOf(part) { return part.kind === "node" ? [this.node[part.id]] : this.link[part.id].points; }

  zoomBy(factor, fixed = this.centre()) {
    const {x, y} = this.centre(), zoom = Math.min(Math.max(this.zoom * factor, 1), 200), kept = this.zoom / zoom;
    this.show(zoom, {x: fixed.x + (x - fixed.x) * kept, y: fixed.y + (y - fixed.y) * kept});
  }

  moveBy(right, down) {
    const {x, y} = this.centre();
    this.show(this.zoom, {x: x + right * this.pixel(), y: y + down * this.pixel()});
  }

  // Close enough for about a hundred nodes to fill the view.
  goTo(parts) {
    const points = parts.flatMap(part => this.pointsOf(part));
    if (points.length === 0) return;
    const range = axis => [Math.min(...points.map(p => p[axis])), Math.max(...points.map(p => p[axis]))];
    const [left, right] = range("x"), [top, bottom] = range("y");
    this.show(Math.min(Math.sqrt(this.node.length / 20), 0.6 * this.width / (right - left), 0.6 * this.height / (bottom - top)),
              {x: (left + right) / 2, y: (top + bottom) / 2});
  }

  // A thin line is hard to hit, so the nearest thing is taken, and a node before its links.
  thingAt(p) {
    const toLine = (a, b) => {
      const dx = b.x - a.x, dy = b.y - a.y;
      const t = Math.min(Math.max(((p.x - a.x) * dx + (p.y - a.y) * dy) / (dx * dx + dy * dy) || 0, 0), 1);
      return Math.hypot(a.x + t * dx - p.x, a.y + t * dy - p.y) / this.pixel();
    };
    let best = null, least = 14;
    const offer = (thing, pixels) => { if (pixels < least) [best, least] = [thing, pixels]; };
    this.node.forEach((at, id) => offer(facts.node[id], toLine(at, at) - 6));
    this.link.forEach(({points: [a, b, c]}, id) => offer(facts.link[id], Math.min(toLine(a, b), toLine(b, c))));
    return best;
  }

  // Each layer is a style with its parts. The last lies on top.
  light(layers) {
    this.shown = layers;
    this.lit.replaceChildren();
    for (const [style, parts] of layers) {
      const outline = part => part.kind === "link" ? this.link[part.id].path.getAttribute("d")
                                                   : `M${this.node[part.id].x},${this.node[part.id].y}h0`;
      add(this.lit, "path", style).setAttribute("d", parts.map(outline).join(""));
    }
    this.draw();
  }

  // Once it is zoomed, as many names as have room, with those of the lit nodes first.
  draw() {
    this.names.replaceChildren();
    if (this.zoom === 1) return;
    const pixel = this.pixel(), taken = [];
    const first = this.shown.flatMap(([, parts]) => parts).filter(part => part.kind === "node").reverse();
    this.names.setAttribute("font-size", 12);
    for (const thing of [...first, ...facts.node]) {
      const at = this.node[thing.id], x = (at.x - this.box.x) / pixel, y = (at.y - this.box.y) / pixel;
      const half = 4 * thing.name.length + 12;
      if (x < 0 || y < 0 || x > this.box.width / pixel || y > this.box.height / pixel ||
          taken.some(other => Math.abs(other.x - x) < other.half + half && Math.abs(other.y - y) < 26)) continue;
      if (taken.push({x, y, half}) > 80) break;
      add(this.names, "text", "", thing.name).setAttribute("transform", `translate(${at.x},${at.y - 11 * pixel}) scale(${pixel})`);
    }
  }
}

function followPointers(view, onClick) {
  const svg = view.svg, pointers = new Map();
  let travelled = 0;
  svg.addEventListener("pointerdown", event => {
    if (pointers.set(event.pointerId, event).size === 1) travelled = 0;
  });
  addEventListener("pointermove", event => {
    const before = pointers.get(event.pointerId);
    if (!before) return;
    pointers.set(event.pointerId, event);
    const apart = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
    const other = [...pointers.values()].find(one => one !== event);
    travelled += apart(before, event);
    if (other) view.zoomBy(apart(event, other) / apart(before, other) || 1, view.placeOf(other));
    else view.moveBy(before.clientX - event.clientX, before.clientY - event.clientY);
  });
  for (const end of ["pointerup", "pointercancel"]) addEventListener(end, event => pointers.delete(event.pointerId));
  svg.addEventListener("click", event => { if (travelled < 5) onClick(view.thingAt(view.placeOf(event))); });
  svg.addEventListener("dblclick", event => view.zoomBy(2, view.placeOf(event)));
  // The wheel scrolls the page, until the reader has turned to the map.
  svg.addEventListener("wheel", event => {
    if (!event.ctrlKey && !svg.closest("figure").contains(document.activeElement)) return;
    event.preventDefault();
    view.zoomBy(Math.exp(-Math.max(-50, Math.min(event.deltaY * (event.deltaMode ? 16 : 1), 50)) / 150), view.placeOf(event));
  }, {passive: false});
  svg.addEventListener("keydown", event => {
    const step = {ArrowLeft: [-60, 0], ArrowRight: [60, 0], ArrowUp: [0, -60], ArrowDown: [0, 60]}[event.key];
    if (!step || view.zoom === 1) return;
    event.preventDefault();
    view.moveBy(...step);
  });
}

function explore(svg) {
  const view = new MapView(svg), figure = svg.closest("figure");
  const tools = figure.insertBefore(add(figure, "div", "tools"), svg);
  const search = Object.assign(add(tools, "input", ""), {type: "search", placeholder: "Find a node or a link by name", ariaLabel: "Find by name"});
  addButton(tools, "in", "+", () => view.zoomBy(2)).ariaLabel = "Zoom in";
  addButton(tools, "out", "\u2212", () => view.zoomBy(0.5)).ariaLabel = "Zoom out";
  addButton(tools, "all", "Whole map", () => view.reset());
  const matches = figure.insertBefore(add(figure, "div", "matches"), svg);
  const panel = figure.insertBefore(add(figure, "div", "panel"), svg.nextSibling);
  panel.ariaLive = "polite";
  svg.tabIndex = 0;

  const addLink = (parent, thing) => addButton(parent, "thing", thing.name, () => {
    select(thing);
    view.goTo(partsOf(thing));
  });

  function select(thing) {
    panel.replaceChildren();
    if (!thing) {
      add(panel, "small", "", "Click a node or a link for its figures and cuts. Double-click to zoom in, and drag to move.");
      return view.light([]);
    }
    add(add(panel, "h3", "", thing.name), "small", "", thing.detail ? `${thing.kind}: ${thing.detail}` : thing.kind);
    const list = add(panel, "dl", "");
    facts.headings[thing.kind].forEach((heading, i) => {
      if (!thing.figures[i]) return;
      const pair = add(list, "div", "");
      add(pair, "dt", "", heading);
      add(pair, "dd", "", thing.figures[i]);
    });
    const addList = (title, some) => {
      if (some.length === 0) return;
      const line = add(panel, "p", "", title);
      for (const one of some.slice(0, 12)) addLink(line, one);
      if (some.length > 12) line.append(`and ${some.length - 12} more`);
    };
    const groups = [...facts.section, ...facts.risk].filter(group => group.members.some(([kind, id]) => facts[kind][id] === thing));
    addList("Part of ", groups);
    addList("Holds ", thing.members ? partsOf(thing) : []);
    const cuts = (thing.cuts || []).map(id => facts.cuts[id]);
    if (cuts.length > 0) add(panel, "p", "", facts.cutTitles[thing.kind]);
    const rows = add(panel, "ol", "cuts");
    for (const cut of cuts) {
      const row = add(rows, "li", "");
      cut.members.forEach(([kind, id], i) => {
        if (i > 0) row.append("and ");
        addLink(row, facts[kind][id]);
      });
      row.append(cut.figure);
    }
    if (thing.remark !== undefined) add(panel, "small", "", facts.remarks[thing.remark]);
    view.light([["group", groups.filter(group => group.kind === "section").flatMap(partsOf)], ["cut", cuts.flatMap(partsOf)],
                ["chosen", partsOf(thing)]]);
  }

  search.addEventListener("input", () => {
    const wanted = folded(search.value.trim());
    const rank = thing => folded(thing.name) === wanted ? 0 : thing.key.startsWith(wanted) ? 1 : 2;
    const found = wanted ? things.filter(thing => thing.key.includes(wanted)).sort((a, b) => rank(a) - rank(b)) : [];
    matches.replaceChildren();
    for (const thing of found.slice(0, 8)) add(addLink(matches, thing), "small", "", thing.kind);
    if (wanted && found.length === 0) matches.append("Nothing has that name.");
    if (found.length > 8) matches.append(`and ${found.length - 8} more`);
  });
  search.addEventListener("keydown", event => { if (event.key === "Enter") matches.querySelector("button")?.click(); });
  followPointers(view, select);
  addEventListener("beforeprint", () => view.reset());
  select(null);
}

document.querySelectorAll("svg.map").forEach(explore);
)js";

/// The SHA-256 of that, by which the page's policy lets it run, and no other script. The tests give the
/// value.
inline constexpr std::string_view explorer_script_hash = "g6xBv0fwJqkInkYo5GWKr1VaJgHKTKLgmevNooTwEmA=";

}  // namespace netrel::detail
