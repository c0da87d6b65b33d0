"""OpenDSS's circuits, through OpenDSSDirect.py."""

from __future__ import annotations

import math
import os
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from .._errors import ArgumentError, InputError, MissingFileError
from .._network import Network
from .grid import Grid

_KILOMETRES = {1: 1.609344, 2: 0.3048, 3: 1, 4: 1e-3, 5: 0.3048e-3, 6: 0.0254e-3, 7: 1e-5, 8: 1e-6}  # by OpenDSS's code of a unit
_DEFAULT_FIGURES = (0.1, 20, 3)  # a line's faultrate, pctperm and repair
_OPEN = 1  # as a control's state
_RATE, _REPAIR = "failure rate (per year)", "repair time (h)"


@dataclass
class _Element:
    name: str
    terminals: list[str]  # the bus of each
    phases: dict[str, set[int]]  # at each bus
    rate: float  # permanent faults a year
    repair: float
    length: float | None
    is_switch: bool
    is_enabled: bool
    open_at: str | None


def from_opendss(circuit: Any = None, **keywords: Any) -> Network:
    """The network of an OpenDSS circuit: the path of its script, a context of OpenDSSDirect.py, or else the active one.

    Lines, transformers and other series elements are links, with their rates of permanent faults and their repair times.
    Elements that carry different phases between two buses are one link, which fails if any of them does. Voltage sources
    are sources, and loads give demands in kW and customers. Fuses, reclosers and relays are devices.

    As in OpenDSS's `relcalc`, nobody operates a switch, unless `switching_time` is given. Then switches are devices too,
    and the open ones are ties. Other keywords are those of `netrel.read`.
    """
    try:
        from opendssdirect import DSSException, dss
    except ImportError as problem:
        raise ImportError("from_opendss() needs OpenDSSDirect.py; install that, or netrel's extra `opendss`") from problem
    try:
        if isinstance(circuit, (str, os.PathLike)):
            circuit = _compiled(dss, os.path.abspath(circuit))
        elif circuit is None:
            circuit = dss
        elif not hasattr(circuit, "PDElements") or not callable(circuit.PDElements.AllNames):
            raise ArgumentError(f"netrel.from_opendss() takes a path or a context of OpenDSSDirect.py, not a {type(circuit).__name__}")
        grid = _grid_of(circuit, keywords.get("switching_time") is not None)
    except DSSException as problem:
        raise InputError(f"OpenDSS: {problem}") from None
    return grid.network(keywords)


def _compiled(dss: Any, path: str) -> Any:
    """In an engine of its own. A script must neither change our folder nor open an editor; all engines share those settings."""
    if not os.path.isfile(path):
        raise MissingFileError(f"{path}: there is no such file")
    settings = [(setting, setting()) for setting in (dss.Basic.AllowChangeDir, dss.Basic.AllowEditor)]
    try:
        for setting, _ in settings:
            setting(False)
        own = dss.NewContext()
        own.Text.Command(f'compile "{path}"')
        return own
    finally:
        for setting, before in settings:
            setting(before)


def _each(kind: Any) -> Iterator[str]:
    """Makes each enabled one active in turn."""
    more = kind.First()
    while more:
        yield kind.Name()
        more = kind.Next()


def _bus_of(terminal: str) -> str:
    return terminal.partition(".")[0].lower()


def _grid_of(dss: Any, are_switches_operated: bool) -> Grid:
    grid = Grid("kW")
    for _ in _each(dss.Vsources):
        grid.add_node(_bus_of(dss.CktElement.BusNames()[0]), {"source": True})
    elements = {one.name: one for one in _series_elements(dss, grid)}
    devices = [(one.name, one.terminals[0], "switch") for one in elements.values() if one.is_switch]
    for kind, controls in (("fuse", dss.Fuses), ("recloser", dss.Reclosers), ("breaker", dss.Relays), ("switch", dss.SwtControls)):
        for name in _each(controls):
            one = elements.get(controls.SwitchedObj().lower())
            if one is None:
                grid.doubt("a device on no series element is left out", name)
                continue
            bus = one.terminals[controls.SwitchedTerm() - 1]
            devices.append((one.name, bus, kind))
            normal = controls.NormalState()
            if set(normal) == {"open"} if kind == "fuse" else normal == _OPEN:  # a fuse has a state for each phase
                one.open_at = bus
            elif one.open_at and one.is_enabled and kind != "switch":
                grid.doubt("an open element is taken to have tripped, and is closed; `normal=open` on its device keeps it open", one.name)
                one.open_at = None
    devices += [(one.name, one.open_at, "tie") for one in elements.values() if one.open_at]
    for one in elements.values():
        if one.open_at and not are_switches_operated:
            grid.doubt("an element that is open is left out, since ties are closed only if `switching_time` is given", one.name)
    link_at = _add_links(grid, [one for one in elements.values() if are_switches_operated or not one.open_at])
    for name, bus, kind in devices:
        if (name, bus) in link_at and (are_switches_operated or kind != "switch"):
            grid.add_device(link_at[name, bus], bus, kind)
    if not {"fuse", "recloser", "breaker"} & set(grid.devices.values()):
        grid.doubt("the circuit has no fuse, recloser or relay, so a fault takes out "
                   + ("all of it until a switch is opened" if grid.devices else "only its own link"), dss.Circuit.Name())
    for name in _each(dss.Loads):
        bus = _bus_of(dss.CktElement.BusNames()[0])
        grid.add_node(bus)
        grid.add_load(bus, name, dss.Loads.kW(), dss.Loads.NumCust())
    for bus in dss.Circuit.AllBusNames():
        dss.Circuit.SetActiveBus(bus)
        if bus in grid.nodes and dss.Bus.Coorddefined():
            grid.add_node(bus, {"x": dss.Bus.X(), "y": dss.Bus.Y()})
    return grid


def _series_elements(dss: Any, grid: Grid) -> Iterator[_Element]:
    element, delivery = dss.CktElement, dss.PDElements
    for name in map(str.lower, delivery.AllNames() if delivery.Count() else ()):
        kind, _, own_name = name.partition(".")
        if kind == "line":
            dss.Lines.Name(own_name)
        dss.Circuit.SetActiveElement(name)
        terminals = list(map(_bus_of, element.BusNames()))
        is_switch = kind == "line" and dss.Lines.IsSwitch()
        if len(set(terminals)) < 2 or kind == "fault" or not (element.Enabled() or is_switch):
            continue
        count = element.NumPhases()
        phases: dict[str, set[int]] = {}
        for bus, written in zip(terminals, element.BusNames()):
            named = [int(node) for node in written.split(".")[1:] if node != "0"]
            phases.setdefault(bus, set()).update(named[:count] or range(1, count + 1))
        # Models often disable a tie, in place of opening it.
        open_at = next((bus for terminal, bus in enumerate(terminals, 1)
                        if not element.Enabled() or all(element.IsOpen(terminal, phase + 1) for phase in range(count))), None)
        figures = delivery.FaultRate(), delivery.PctPermanent(), delivery.RepairTime()
        rate, length = figures[0] * figures[1] / 100, 0.0
        if kind == "line":
            rate *= dss.Lines.Length()
            length = dss.Lines.Length() * _KILOMETRES.get(dss.Lines.Units(), 0 if is_switch else math.nan)
            if figures == _DEFAULT_FIGURES and not is_switch:
                grid.doubt("a line has OpenDSS's default of 0.02 permanent faults a year for each unit of its length", name)
        yield _Element(name, terminals, phases, rate, figures[2], length, is_switch, element.Enabled(), open_at)


def _add_links(grid: Grid, elements: list[_Element]) -> dict[tuple[str, str], str]:
    """Returns the link by which each element meets each of its buses."""
    banks: dict[frozenset[str], list[list[_Element]]] = {}
    for one in elements:
        beside = banks.setdefault(frozenset(one.phases), [])
        bank = next((bank for bank in beside if all(_are_other_phases(one, other) for other in bank)), None)
        beside.append([one]) if bank is None else bank.append(one)
    link_at = {}
    for bank in (bank for beside in banks.values() for bank in beside):
        name, buses = " + ".join(one.name for one in bank), list(bank[0].phases)
        rate = sum(one.rate for one in bank)
        figures = {_RATE: rate, _REPAIR: sum(one.rate * one.repair for one in bank) / rate if rate and bank[1:] else bank[0].repair}
        common = {"type": name.partition(".")[0], "length (km)": bank[0].length}
        for bus in buses:
            grid.add_node(bus)
        if len(buses) > 2:  # it fails as a whole, so it is a node with a perfect link to each bus
            grid.add_node(name, figures)
        for part, ends in [(name, buses)] if len(buses) == 2 else [(f"{name} at {bus}", [bus, name]) for bus in buses]:
            grid.add_link(part, (ends[0], ends[1]), {**common, **figures, _RATE: rate if len(buses) == 2 else 0})
            link_at.update({(one.name, bus): part for one in bank for bus in ends})
    return link_at


def _are_other_phases(one: _Element, other: _Element) -> bool:
    return bool(one.open_at) == bool(other.open_at) and any(one.phases[bus].isdisjoint(other.phases[bus]) for bus in one.phases)
