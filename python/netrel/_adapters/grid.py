"""The tables that every adapter of a power grid fills."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from .. import _core
from .._errors import InputError
from .._network import Network, Value, new_network, read
from .._sources import from_items, source_of

# Of two devices in one place, the earlier kind decides what happens there.
_KINDS = ("tie", "breaker", "recloser", "fuse", "switch", "disconnector")


def own_columns(table: Any, wanted: Iterable[str]) -> list[str]:
    """The user's columns in one of a tool's tables: those about failures or customers, and any that are `wanted`."""
    return [name for name in table.columns if name in wanted or _core.is_for_reliability(str(name))]


def wanted_columns(wanted: str | Iterable[str], keywords: Mapping[str, Any], tables: Iterable[Any]) -> list[str]:
    """With those that the keywords name, as `risk_attribute` does."""
    names = [wanted] if isinstance(wanted, str) else list(wanted)
    known = {name for table in tables for name in table.columns}
    for name in names:
        if name not in known:
            raise InputError(f"`columns`: no table of buses or branches has a column {name!r}")
    return names + [name for keyword, name in keywords.items() if keyword.endswith("_attribute")]


class Grid:
    def __init__(self, demand_unit: str) -> None:
        self.nodes: dict[Hashable, dict[str, Any]] = {}
        self.links: list[tuple[Hashable, Hashable, dict[str, Any]]] = []
        self.devices: dict[tuple[str, Hashable], str] = {}
        self.standing: dict[str, Value] = {}
        self.assumed: dict[str, str] = {}
        self._demand = f"demand ({demand_unit})"
        self._doubts: dict[str, list[str]] = {}

    def add_node(self, node: Hashable, attributes: Mapping[str, Any] = {}) -> None:
        self.nodes.setdefault(node, {"source": False, self._demand: 0.0}).update(attributes)

    def add_load(self, node: Hashable, name: str, demand: float, customers: float | None = None) -> None:
        if not demand >= 0:
            self.doubt("a load that is negative or missing counts as no demand", name)
        row = self.nodes[node]
        row[self._demand] += demand if demand > 0 else 0
        if customers is not None and customers == customers:
            row["customers"] = row.get("customers", 0) + customers

    def add_link(self, name: str, ends: tuple[Hashable, Hashable], attributes: Mapping[str, Any], circuits: int = 1) -> list[str]:
        """Returns the ids of its circuits, which fail independently."""
        ids = [name] if circuits == 1 else [f"{name} #{i + 1}" for i in range(circuits)]
        self.links += [(*ends, {**attributes, "id": one}) for one in ids]
        return ids

    def add_device(self, link: str, node: Hashable, kind: str) -> None:
        self.devices[link, node] = min(kind, self.devices.get((link, node), kind), key=_KINDS.index)

    def leave_out_failures(self, table: Any, name: str) -> None:
        for column in own_columns(table, ()):
            if column != "customers":
                self.doubt("only buses and branches fail, so a column of another table is not used", f"{name}.{column}")

    def doubt(self, kind: str, name: str) -> None:
        """Each kind is told once."""
        self._doubts.setdefault(kind, []).append(name)

    def network(self, keywords: dict[str, Any]) -> Network:
        if not self.links:
            raise InputError("the grid has no branch in service")
        links = from_items("<grid>", self.nodes, self.links, graph={"declares_sources": True})
        links.notices = [f"{kind}: {names[0]!r}" + (f" (and {len(names) - 1} more like it)" if names[1:] else "")
                         for kind, names in self._doubts.items()]
        if self.devices:
            rows = ({"link": link, "node": node, "kind": kind} for (link, node), kind in self.devices.items())
            self.standing["devices"] = source_of(rows, "devices")
        return read(new_network(links, self.standing, self.assumed), **keywords)
