"""pandapower's networks."""

import json
import math
from collections.abc import Hashable, Iterable, Iterator
from typing import Any

from .._errors import ArgumentError
from .._network import Network
from .._texts import is_from
from .grid import Grid, own_columns, wanted_columns

_BRANCHES = {"line": ("from_bus", "to_bus"), "trafo": ("hv_bus", "lv_bus"), "trafo3w": ("hv_bus", "mv_bus", "lv_bus"),
             "impedance": ("from_bus", "to_bus"), "tcsc": ("from_bus", "to_bus"), "dcline": ("from_bus", "to_bus")}
_SWITCHED = {"l": "line", "t": "trafo", "t3": "trafo3w"}
_LOADS = {"load": ("p_mw",), "asymmetric_load": ("p_a_mw", "p_b_mw", "p_c_mw"), "ward": ("ps_mw", "pz_mw"), "xward": ("ps_mw", "pz_mw")}
_CLOSED_KINDS = {"cb": "breaker", "ds": "disconnector", "fuse": "fuse", "recloser": "recloser"}
_CAPACITY = "capacity (MW)"

Switches = dict[tuple[str, Hashable], list[tuple[Hashable, str]]]  # each one's bus and kind, by its branch's table and index


def from_pandapower(net: Any, *, switches: bool = True, generators: bool = False, columns: str | Iterable[str] = (),
                    **keywords: Any) -> Network:
    """The network of a `pandapowerNet`, with what is in service.

    Buses are nodes, under their indices, and loads are demands in MW. Lines and transformers are links with ids such as
    "line 3", one for each parallel circuit. External grids and slack generators are sources; with `generators`, all are.
    For `netrel.shortfall`, branches have their ratings as capacities, with MVA taken for MW, and sources their `max_p_mw`.

    Switches become devices: an open one is a tie, and one of the type CB a breaker. With `switches=False` an open switch
    only cuts its branch, and there are no devices. Your own columns about failures or customers come along, and so do
    those in `columns`. Other keywords are those of `netrel.read`, such as `switching_time`.
    """
    if not is_from("pandapower", "pandapowerNet", net):
        raise ArgumentError(f"netrel.from_pandapower() takes a pandapowerNet, not a {type(net).__name__}")
    wanted = wanted_columns(columns, keywords, (net[table] for table in ("bus", *_BRANCHES) if table in net))
    grid = Grid("MW")
    _add_buses(grid, net, wanted)
    _add_supply_and_loads(grid, net, generators)
    at_branches = _add_couplers(grid, net, switches)
    for table in _BRANCHES:
        _add_branches(grid, net, table, wanted, at_branches, switches)
    for table in ("ext_grid", "gen", "sgen", "switch", "load"):
        grid.leave_out_failures(net[table], table)
    for table in ("line_dc", "vsc"):
        for index, _ in _in_service(net, table):
            grid.doubt("the DC grid is left out", f"{table} {index}")
    if {"switch", "disconnector", "tie"} & set(grid.devices.values()):
        grid.standing["switching_time"] = ["0"]
        grid.assumed["switching_time"] = ("pandapower has no switching times, so every switch and tie acts at once, and no customer "
                                          "waits for one; `switching_time` gives them a time")
    return grid.network(keywords)


def _in_service(net: Any, table: str) -> Iterator[tuple[Hashable, dict[str, Any]]]:
    rows = zip(net[table].index.tolist(), net[table].to_dict("records")) if table in net else ()
    return ((index, row) for index, row in rows if row.get("in_service", True))


def _stated(row: dict[str, Any], column: str, otherwise: float) -> float:
    value = row.get(column)
    return otherwise if value is None or math.isnan(value) else max(0.0, float(value))


def _rating(net: Any, table: str, row: dict[str, Any], end: str) -> float:
    """Of one circuit, or of the winding at that end."""
    if table == "line":
        rating = math.sqrt(3) * net.bus.vn_kv[row[end]] * _stated(row, "max_i_ka", math.inf)
    else:
        rating = _stated(row, {"trafo": "sn_mva", "trafo3w": f"sn_{end[:2]}_mva", "dcline": "max_p_mw"}.get(table, ""), math.inf)
    return round(float(rating * _stated(row, "df", 1) * _stated(row, "max_loading_percent", 100) / 100), 9)


def _add_buses(grid: Grid, net: Any, wanted: list[str]) -> None:
    own = own_columns(net.bus, wanted)
    for bus, row in _in_service(net, "bus"):
        place = json.loads(row["geo"]).get("coordinates", ()) if isinstance(row.get("geo"), str) and row["geo"].startswith("{") else ()
        grid.add_node(bus, {"label": row["name"], **dict(zip("xy", place)), **{name: row[name] for name in own}})


def _add_supply_and_loads(grid: Grid, net: Any, generators: bool) -> None:
    def at_buses(table: str) -> Iterator[tuple[str, dict[str, Any]]]:
        return ((f"{table} {index}", row) for index, row in _in_service(net, table) if row["bus"] in grid.nodes)

    for table in ("ext_grid", "gen"):
        for name, row in at_buses(table):
            if table == "ext_grid" or row["slack"] or generators:
                others = grid.nodes[row["bus"]].get(_CAPACITY, 0)
                grid.add_node(row["bus"], {"source": True, _CAPACITY: others + _stated(row, "max_p_mw", math.inf)})
            else:
                grid.doubt("a generator that is no slack is no source, unless `generators` is True", name)
    for table, parts in _LOADS.items():
        for name, row in at_buses(table):
            grid.add_load(row["bus"], name, sum(row[part] for part in parts) * row.get("scaling", 1), row.get("customers"))
    for name, row in at_buses("motor"):
        grid.add_load(row["bus"], name, row["pn_mech_mw"] * row["loading_percent"] / row["efficiency_percent"] * row["scaling"])


def _add_couplers(grid: Grid, net: Any, as_devices: bool) -> Switches:
    """A switch between two buses is a link of its own. Returns all the others."""
    others: Switches = {}
    for index, row in _in_service(net, "switch"):
        kind = _CLOSED_KINDS.get(str(row["type"]).lower(), "switch") if row["closed"] else "tie"
        if row["et"] != "b":
            others.setdefault((_SWITCHED[row["et"]], row["element"]), []).append((row["bus"], kind))
        elif row["bus"] in grid.nodes and row["element"] in grid.nodes and (as_devices or row["closed"]):
            link, = grid.add_link(f"switch {index}", (row["bus"], row["element"]), {"type": "switch", "length (km)": 0, "down": 0})
            if as_devices:
                grid.add_device(link, row["bus"], kind)
                grid.standing["valves"] = ["switch"]  # as a device, it never fails
            else:
                grid.doubt("a switch between two buses is a link, which fails only if `up` or `down` is given for all", link)
    return others


def _add_branches(grid: Grid, net: Any, table: str, wanted: list[str], at_branches: Switches, as_devices: bool) -> None:
    if table not in net:
        return
    own = own_columns(net[table], wanted)
    for index in net[table].index[~net[table].in_service.astype(bool)]:
        grid.doubt("a branch that is out of service is left out", f"{table} {index}")
    for index, row in _in_service(net, table):
        name, buses = f"{table} {index}", [row[end] for end in _BRANCHES[table]]
        switches = at_branches.get((table, index), [])
        cut = {bus for bus, kind in switches if kind == "tie" and not as_devices}
        attributes = {**{column: row[column] for column in own}, "type": table, "length (km)": row.get("length_km", 0),
                      "std_type": row.get("std_type"), "line type": row.get("type")}
        parts = [(name, buses[0], buses[1])]
        ratings = {bus: _rating(net, table, row, end) for end, bus in zip(_BRANCHES[table], buses)}
        if table == "trafo3w":  # three windings that meet at a star point
            grid.add_node(name)
            parts = [(f"{name} {end[:2]}", bus, name) for end, bus in zip(_BRANCHES[table], buses)]
        parts = [part for part in parts if all(end in grid.nodes and end not in cut for end in part[1:])]
        if table == "trafo3w" and not parts:
            del grid.nodes[name]
        for part, first, second in parts:
            for link in grid.add_link(part, (first, second), {**attributes, _CAPACITY: ratings[first]}, int(row.get("parallel", 1))):
                for bus, kind in switches if as_devices else ():
                    if bus in (first, second):
                        grid.add_device(link, bus, kind)
