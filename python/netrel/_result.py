"""What a study has found."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any

from . import _core
from ._errors import InputError, warn
from ._network import Network, Reading, numbered_network

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Result:
    """Each key of the program's JSON is an attribute. A table is a DataFrame, indexed by `id` where it has one.

    Counts are `int`, exact values `Fraction`, and values with many digits `Decimal`.
    """

    notices: list[str]
    """Doubts about the input or the result. Each was also given as a warning."""
    converged: bool
    """False if a limit came first, so that this is only the best so far."""
    units: dict[str, str]
    """Of those figures that have one."""
    design: Network | None
    """The network that `design_topology` or `design_circulant` has found."""

    def __init__(self, native: _core.Result, reading: Reading | None, network: Network | None) -> None:
        self._native = native
        self._reading = reading
        self._network = network
        self._figures = native.figures(self._names)
        # These are made when they are first asked for, since a table may have millions of rows.
        self._tables: dict[str, dict[str, list[Any]] | None] = dict.fromkeys(native.table_names())
        self._texts: dict[str, str] = {}
        self._frames: dict[str, Any] = {}
        self.notices, self.converged, self.units = native.notices, native.converged, native.units()
        design = native.design()
        self.design = None if design is None else numbered_network(design)

    def __getattr__(self, key: str) -> Any:
        if key.startswith("_"):
            raise AttributeError(key)
        if key in self._tables:
            if key not in self._frames:
                self._frames[key] = _frame_of(self._table(key))
            return self._frames[key]
        if key in self._figures:
            return self._figures[key]
        raise AttributeError(f"this result has no {key!r}; it has {', '.join(self.keys())}")

    def __getitem__(self, key: str) -> Any:
        if key not in self.keys():
            raise KeyError(key)
        return getattr(self, key)

    def __contains__(self, key: str) -> bool:
        return key in self.keys()

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.keys()]

    def keys(self) -> list[str]:
        """The names of its figures and tables."""
        return [*self._figures, *self._tables]

    def to_dict(self) -> dict[str, Any]:
        """The program's JSON, in which ids, fractions and big counts are strings."""
        found: dict[str, Any] = json.loads(self._text("json"))
        return found

    def to_geojson(self) -> str:
        """The nodes and links with their figures, for a GIS. The nodes must have coordinates."""
        for text in self._placed().native.geojson_notices():
            warn(text)
        return self._text("geojson")

    def plot(self, column: str | None = None, ax: Axes | None = None) -> Axes:
        """Draws the result's curve if it has one, and else the network, coloured by its table of nodes or links.

        `column` chooses the figure that is drawn. It needs matplotlib, and returns the axes.
        """
        from ._plot import plot
        return plot(self, column, ax)

    def __repr__(self) -> str:
        return self._text("text").rstrip("\n")

    def _repr_html_(self) -> str:
        return self._text("html")

    def __getstate__(self) -> dict[str, Any]:
        """With all that only the library could make."""
        for name in self._tables:
            self._table(name)
        for form in ("json", "text", "html"):
            self._text(form)
        try:
            self._text("geojson")
        except InputError:
            pass
        return {**vars(self), "_native": None, "_reading": None, "_frames": {}}

    def _names(self) -> tuple[dict[str, Any], dict[str, Any]]:
        return self._reading.names if self._reading else ({}, {})

    def _placed(self) -> Reading:
        if self._network is None:
            raise InputError("this result is about no network, so it has no map")
        return self._reading or self._network._inspected

    def _table(self, name: str) -> dict[str, list[Any]]:
        columns = self._tables[name]
        if columns is None:
            columns = self._tables[name] = self._native.table(name, self._names)
        return columns

    def _text(self, form: str) -> str:
        if form not in self._texts:
            if form == "geojson":
                self._placed().native.geojson_notices()  # refuses a network without coordinates
            self._texts[form] = self._native.geojson(self._placed().native) if form == "geojson" else self._native.written(form)
        return self._texts[form]


def _frame_of(columns: dict[str, list[Any]]) -> Any:
    import pandas
    index = None
    if "id" in columns:
        ids = columns["id"]
        # pandas finds a tuple only in an index with a level for each of its items.
        has_levels = set(map(type, ids)) == {tuple} and len(set(map(len, ids))) == 1 and len(ids[0]) > 1
        index = pandas.MultiIndex.from_tuples(ids) if has_levels else pandas.Index(ids, name="id", tupleize_cols=False)
    return pandas.DataFrame({name: cells for name, cells in columns.items() if name != "id"}, index=index)
