"""Draws a result with matplotlib: its curve, or else its network."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from ._errors import InputError

try:
    from matplotlib import pyplot
    from matplotlib.collections import LineCollection
    from matplotlib.colors import LogNorm
except ImportError as problem:
    raise ImportError("plot() needs matplotlib; install that, or netrel's extra `plot`") from problem

if TYPE_CHECKING:
    from ._result import Result

_CURVES = ("curve", "table")
_USUAL_COLUMNS = ("unavailability", "avoidable", "criticality", "birnbaum", "added_if_down")
_PLAIN = "0.7"
_MOST_NAMES = 30
_DECADES = 6  # of the colour scale, so that a node which hardly ever fails does not stretch it


def plot(result: Result, column: str | None, ax: Any) -> Any:
    curve = next((result._table(name) for name in _CURVES if name in result._tables), None)
    if curve is None and "F" in result._figures:
        curve = _polynomial_curve(result.F)
    if curve is None and ("mean_time_to_failure" in result or "threshold" in result):
        raise InputError("this result has no curve to draw; ask for one with `curve`")
    return _draw_curve(curve, column, ax) if curve else _draw_map(result, column, ax)


def _polynomial_curve(counts: list[int]) -> dict[str, list[Any]]:
    """In logarithms, since the counts are too large for a float."""
    links = len(counts) - 1
    ups = [i / 100 for i in range(1, 100)]
    values = [math.fsum(math.exp(math.log(count) + failed * math.log(1 - up) + (links - failed) * math.log(up))
                        for failed, count in enumerate(counts) if count) for up in ups]
    return {"link_up": [0, *ups, 1], "reliability": [counts[-1], *values, counts[0]]}


def _floats(cells: list[Any]) -> list[float]:
    return [math.nan if cell is None else float(cell) for cell in cells]


def _title(column: str) -> str:
    return column.replace("_", " ")


def _draw_curve(curve: dict[str, list[Any]], column: str | None, ax: Any) -> Any:
    across, *others = curve
    if column is not None and column not in others:
        raise InputError(f"the curve has no column {column!r}; it has {', '.join(others)}")
    are_alike = all(name.startswith("share") for name in others)
    drawn = [column] if column else others if are_alike else [name for name in others if len(name) == 1] or others[:1]
    ax = ax or pyplot.subplots()[1]
    for name in drawn:
        ax.plot(_floats(curve[across]), _floats(curve[name]), label=_title(name))
    ax.set_xlabel(_title(across))
    if len(drawn) > 1:
        ax.legend()
    else:
        ax.set_ylabel(_title(drawn[0]))
    return ax


def _draw_map(result: Result, column: str | None, ax: Any) -> Any:
    reading = result._placed()
    places, ends, sources = reading.native.drawing()
    tables = {name: result._table(name) for name in ("links", "nodes") if name in result._tables}
    figures = dict.fromkeys(name for table in tables.values() for name in table if not name.endswith(("id", "source", "target", "label")))
    if column is not None and column not in figures:
        raise InputError(f"no table of links or nodes has a figure {column!r}; there are {', '.join(figures) or 'none'}")
    column = column or next((name for name in _USUAL_COLUMNS if name in figures), None)
    values = {name: _floats(table[column]) for name, table in tables.items() if column and column in table}
    positive = [x for cells in values.values() for x in cells if x > 0]
    colours = {}
    if positive:
        scale = LogNorm(min(max(min(positive), max(positive) / 10**_DECADES), max(positive) / 2), max(positive))
        colours = {"norm": scale, "cmap": pyplot.get_cmap("plasma_r").with_extremes(bad=_PLAIN)}

    def painted(table: str, by_value: str, plain: str) -> dict[str, Any]:
        return {by_value: values[table], **colours} if colours and table in values else {plain: _PLAIN}

    ax = ax or pyplot.subplots(layout="constrained")[1]
    size = max(3, min(60, 3000 / len(places)))
    lines = LineCollection([(places[u], places[v]) for u, v in ends], zorder=1, **painted("links", "array", "colors"))
    ax.add_collection(lines)
    dots = ax.scatter(*zip(*places), s=size, zorder=2, plotnonfinite=True, **painted("nodes", "c", "color"))
    if sources:
        ax.scatter(*zip(*(places[v] for v in sources)), s=2.5 * size, marker="s", facecolors="none", edgecolors="black", zorder=3)
    for name, place in zip(tables.get("nodes", {}).get("label") or reading.nodes(), places) if len(places) <= _MOST_NAMES else ():
        ax.annotate(str(name), place, xytext=(6, 6), textcoords="offset points", fontsize="small", parse_math=False, usetex=False)
    if colours and column:
        ax.figure.colorbar(dots if "nodes" in values else lines, ax=ax, label=_title(column), shrink=0.8)
    ax.set_aspect("equal", "datalim")
    ax.margins(0.08)
    ax.set_axis_off()
    return ax
