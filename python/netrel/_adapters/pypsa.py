"""PyPSA's networks."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from .._errors import ArgumentError, InputError
from .._network import Network
from .._texts import is_from
from .grid import Grid, own_columns, wanted_columns

_BRANCHES = {"line": "lines", "transformer": "transformers", "link": "links"}
_SHEDDING = ("load", "load shedding", "load_shedding", "load-shedding")
_DEGREES = 4326  # the reference system of longitude and latitude


def from_pypsa(net: Any, *, columns: str | Iterable[str] = (), **keywords: Any) -> Network:
    """The network of a `pypsa.Network`, with what is active.

    Buses are nodes. Lines, transformers and links are links, one for each parallel circuit, and a link whose power can
    flow only one way is one-way. A bus with a generator that can give power is a source, and its demand is the mean of
    its loads over the snapshots. Your own columns about failures or customers come along, and so do those in `columns`.
    Other keywords are those of `netrel.read`.
    """
    if not is_from("pypsa", "Network", net):
        raise ArgumentError(f"netrel.from_pypsa() takes a pypsa.Network, not a {type(net).__name__}")
    if net.has_scenarios:
        raise InputError("the network has several scenarios; choose one with its get_scenario()")
    wanted = wanted_columns(columns, keywords, (getattr(net, table) for table in ("buses", *_BRANCHES.values())))
    grid = Grid("MW")
    _add_buses(grid, net, wanted)
    _add_supply_and_loads(grid, net)
    uses = Counter(name for table in _BRANCHES.values() for name in getattr(net, table).index)
    for kind in _BRANCHES:
        _add_branches(grid, net, kind, wanted, are_names_shared=max(uses.values(), default=0) > 1)
    for table in ("generators", "storage_units", "loads"):
        grid.leave_out_failures(getattr(net, table), table)
    for name, _ in _active(getattr(net, "processes", net.lines[:0])):
        grid.doubt("a process is left out", name)
    return grid.network(keywords)


def _active(table: Any) -> Iterator[tuple[str, dict[str, Any]]]:
    return ((name, row) for name, row in zip(table.index, table.to_dict("records")) if row.get("active", True))


def _require_bus(grid: Grid, bus: str, name: str) -> str:
    if bus not in grid.nodes:
        raise InputError(f"{name!r} is at the bus {bus!r}, which the network does not have")
    return bus


def _add_buses(grid: Grid, net: Any, wanted: list[str]) -> None:
    own = own_columns(net.buses, wanted)
    axes = () if not net.buses[["x", "y"]].any(axis=None) else ("longitude", "latitude") if net.srid == _DEGREES else ("x", "y")
    for bus, row in _active(net.buses):
        grid.add_node(bus, {**dict(zip(axes, (row["x"], row["y"]))), **{name: row[name] for name in own}})


def _add_supply_and_loads(grid: Grid, net: Any) -> None:
    most = net.get_switchable_as_dense("Generator", "p_max_pu").max()
    dispatch = net.get_switchable_as_dense("Generator", "p_set").max()
    able = {name: row for name, row in _active(net.generators) if most[name] > 0 and row["sign"] > 0}
    sized = {name for name, row in able.items()
             if row["p_nom"] > 0 or row["p_nom_extendable"] or dispatch[name] > 0 or row["control"] == "Slack"}
    for name, row in able.items():
        if row["carrier"].lower() in _SHEDDING:
            grid.doubt("a generator that stands for load shedding is no source", name)
        elif sized and name not in sized:  # a model for power flow may give no capacity at all
            grid.doubt("a generator without any capacity is no source", name)
        else:
            grid.add_node(_require_bus(grid, row["bus"], name), {"source": True})
    for name, row in (*_active(net.storage_units), *_active(net.stores)):
        if not grid.nodes[_require_bus(grid, row["bus"], name)]["source"]:
            grid.doubt("storage is no source, unless `sources` names its bus", name)
    weights = net.snapshot_weightings["generators"]
    means = net.get_switchable_as_dense("Load", "p_set").mul(weights, axis=0).sum() / weights.sum()
    for name, row in _active(net.loads):
        grid.add_load(_require_bus(grid, row["bus"], name), name, -row["sign"] * means[name], row.get("customers"))


def _add_branches(grid: Grid, net: Any, kind: str, wanted: list[str], are_names_shared: bool) -> None:
    table = getattr(net, _BRANCHES[kind])
    own = own_columns(table, wanted)
    least, most = (net.get_switchable_as_dense("Link", limit) for limit in ("p_min_pu", "p_max_pu"))
    for name, row in _active(table):
        link = f"{kind} {name}" if are_names_shared else name
        ends = _require_bus(grid, row["bus0"], name), _require_bus(grid, row["bus1"], name)
        attributes = {**{column: row[column] for column in own}, "type": kind, "length (km)": row.get("length", 0), "std_type": row["type"]}
        if kind != "link":
            count = row["num_parallel"]
            if count != int(count) or count == 0:
                grid.doubt("`num_parallel` is rounded down, but to one circuit at least, and a branch with 0 is left out", name)
            grid.add_link(link, ends, attributes, max(1, int(count)) if count > 0 else 0)
            continue
        forwards, backwards = most[name].max() > 0, least[name].min() < 0
        if forwards or backwards:
            grid.add_link(link, ends if forwards else (ends[1], ends[0]), {**attributes, "oneway": forwards != backwards})
        for port in (column[3:] for column in table.columns if column.startswith("bus") and column[3:].isdigit() and int(column[3:]) > 1):
            if row["bus" + port] in grid.nodes:
                grid.doubt("a link's further outputs are links that fail by themselves, and its further inputs are not required", name)
                if forwards and row.get("efficiency" + port, 1) > 0:
                    grid.add_link(f"{link} bus{port}", (ends[0], row["bus" + port]), {**attributes, "oneway": True})
