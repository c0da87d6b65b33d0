"""A network, and the one way in which every call reads it.

Commands read a file differently: one ignores its probabilities, and another wants its lifetimes. A call may also add
keywords for reading, such as `mtbf`. So a Network keeps what it was made from, and its last few readings of that.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import chain
from typing import Any

from . import _core
from ._errors import ArgumentError, InputError, warn
from ._keywords import OPTIONS, is_given, options_among, words_of
from ._progress import Progress, Watcher
from ._sources import Names, Source, as_list, source_of
from ._texts import text_of

READ_OPTIONS = {name: option for name, option in OPTIONS["inspect"].items() if option.is_for_reading or option.group == "Limits"}

_READINGS_KEPT = 2
_TABLES_OF_LINKS = {"risks", "devices", "candidates", "cases"}  # these may name links by their ids
_TABLES_OF_NODES = _TABLES_OF_LINKS | {"nodes", "demands", "units"}

Value = list[str] | Source  # of an option


class Network:
    """A network with all that its files and tables say, as `netrel.read` and the adapters give it.

    It holds a copy of them, so it never changes, and can be pickled and used from several threads.
    """

    def __init__(self, *_: object) -> None:
        raise TypeError("netrel.read() makes a Network")

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._source = Source(**state["source"])
        self._standing: dict[str, Value] = {name: Source(**value) if isinstance(value, dict) else value
                                            for name, value in state["standing"].items()}
        self._assumed: dict[str, str] = state["assumed"]  # a notice for each standing keyword that the user did not give
        self._readings: list[tuple[object, Reading]] = []

    def __getstate__(self) -> dict[str, Any]:
        """Built-in types, so that later versions can open it."""
        return _state(self._source, self._standing, self._assumed)

    @property
    def name(self) -> str:
        """Empty if the file gives none."""
        return self._inspected.native.name

    @property
    def vertices(self) -> int:
        """The number of nodes."""
        return self._inspected.native.vertices

    @property
    def edges(self) -> int:
        """The number of links."""
        return self._inspected.native.edges

    @property
    def nodes(self) -> list[Hashable]:
        """Their names, in the order of every table of nodes."""
        return self._inspected.nodes()

    @property
    def notices(self) -> list[str]:
        """What the reader doubted or left out."""
        return self._inspected.native.notices()

    def __repr__(self) -> str:
        return f"<netrel.Network{' ' + repr(self.name) if self.name else ''} with {self.vertices} nodes and {self.edges} links>"

    @cached_property
    def _inspected(self) -> Reading:
        return Call("inspect", self, {}, Watcher(False)).read()


def _state(source: Source, standing: Mapping[str, Value], assumed: Mapping[str, str]) -> dict[str, Any]:
    return {"source": vars(source), "assumed": dict(assumed),
            "standing": {name: vars(value) if isinstance(value, Source) else value for name, value in standing.items()}}


def new_network(source: Source, standing: Mapping[str, Value] = {}, assumed: Mapping[str, str] = {}) -> Network:
    network = Network.__new__(Network)
    network.__setstate__(_state(source, standing, assumed))
    return network


def as_network(given: Any) -> Network:
    if isinstance(given, Network):
        return given
    tool = type(given).__module__.partition(".")[0]
    if tool in ("wntr", "pandapower", "pypsa"):
        raise InputError(f"give this {type(given).__name__} to netrel.from_{tool}() first")
    source = source_of(given, "links")
    if source.name == "<graph>" and given.is_directed() and any(kind in ("Pipe", "Pump", "Valve") for *_, kind in given.edges(data="type")):
        return new_network(source, {"ignore_directions": []}, {"ignore_directions": (
            "this looks like WNTR's graph, whose directions say only which end of a pipe was written first, so every link is taken to "
            "work both ways; netrel.from_wntr() also has the demands and the sources, and `directed` keeps the directions")})
    return new_network(source)


def numbered_network(native: _core.Network) -> Network:
    """Of a graph that the library has made, whose nodes are numbers."""
    return new_network(Source("<graph>", native.gml().encode(), is_held=False, nodes={text: int(text) for text in native.node_ids()}))


def values_of(options: Mapping[str, Any], taken: Mapping[str, _core.Option]) -> dict[str, Value]:
    return {name: ["<second>"] if taken[name].type == "network" else
            source_of(value, name) if taken[name].type == "file" else words_of(taken[name], value, {})
            for name, value in options.items() if is_given(taken[name], value)}


def read(given: Any, /, *, progress: Progress = None, **keywords: Any) -> Network:
    for name in keywords.keys() & OPTIONS["service"].keys() - READ_OPTIONS.keys():
        raise ArgumentError(f"a Network cannot keep `{name}`; give it with each question, as to netrel.service()")
    options = options_among(keywords, "read", READ_OPTIONS)
    watcher = Watcher(progress)
    try:
        call = Call("inspect", as_network(given), options, watcher)
        reading = call.read()
    finally:
        watcher.clear()
    network = call.network_as_read()
    network._readings.append((call.way(), reading))
    network.__dict__["_inspected"] = reading
    for text in network.notices:
        warn(text)
    return network


class Call:
    """The keywords of one call, with those that its network was read with."""

    def __init__(self, command: str, network: Network | None, options: Mapping[str, Any], watcher: Watcher) -> None:
        self._network = network
        self._given = values_of(options, OPTIONS[command])
        # None and False take back what the network was read with.
        self._standing = {name: value for name, value in network._standing.items() if name not in options} if network else {}
        self.files = {network._source.name: network._source} if network else {}
        files, values = self.files, {**self._standing, **self._given}
        if network and network._source.twin and values.keys() & _TABLES_OF_NODES:
            raise InputError(f"no table can name the node {network._source.twin}, since its text alone does not tell it apart; rename it")
        needs_ids = self._needs_ids = bool(values.keys() & _TABLES_OF_LINKS)
        self.native = _core.Call(command, self._words(self._given), self._words(self._standing),
                                 lambda name: files[name].open(needs_ids), watcher)

    def way(self) -> object:
        """Two calls that agree in it can share a reading."""
        return self.native.way_of_reading(), self._needs_ids

    def read(self) -> Reading:
        network = self._network
        assert network is not None
        way = self.way()
        can_be_shared = not any(isinstance(self._given.get(name), Source) for name in self.native.way_of_reading()[0])
        for known, reading in network._readings if can_be_shared else ():
            if known == way:
                return reading
        notices = network._source.notices + list(self._assumptions().values())
        reading = Reading(self.native.read(network._source.name, notices), network._source, self.files)
        if can_be_shared:
            network._readings = [(way, reading), *network._readings][:_READINGS_KEPT]
        return reading

    def network_as_read(self) -> Network:
        """With this call's keywords for reading as its own."""
        assert self._network is not None
        values = {**self._standing, **self._given}
        return new_network(self._network._source, {name: values[name] for name in self.native.way_of_reading()[0]}, self._assumptions())

    def _assumptions(self) -> dict[str, str]:
        assumed = self._network._assumed if self._network else {}
        return {name: text for name, text in assumed.items() if name in self._standing and name in self.native.way_of_reading()[0]}

    def _words(self, values: dict[str, Value]) -> dict[str, list[str]]:
        """A file goes by its name, which must differ from every other's."""
        words = {}
        for name, value in values.items():
            if isinstance(value, Source):
                other = self.files.setdefault(value.name, value)
                if other is not value and (value.columns is not None or other.content != value.content):
                    value = replace(value, name=f"{name}: {value.name}")
                    self.files[value.name] = value
            words[name] = [value.name] if isinstance(value, Source) else value
        return words


class Reading:
    """The library's network, and the user's objects for its nodes and links."""

    def __init__(self, native: _core.Network, source: Source, files: Mapping[str, Source]) -> None:
        self.native = native
        self._source = source
        if source.lacks_directions and native.has_one_way_links:
            raise InputError(f"{source.name}: an undirected graph does not keep which end of a link is the first, so none can be one-way; "
                             "give a directed graph or a DataFrame")
        self._columns: dict[str, list[Any]] = {"end": [], "links": [], "nodes": []}
        for file, holds, use, name in native.key_columns() if source.is_held else ():
            cells = dict(reversed(files[file].columns or ())).get(name) if file in files else None
            if cells is None and use == "id" and file == source.name and source.is_numbered:
                cells = source.row_numbers()
            if cells is not None and holds in self._columns:
                self._columns[holds if use == "id" else "end"].append(cells)
        if set().union(*map(_types_in, self._columns["end"])) not in ({str}, {int}):
            _names_in(self._columns["end"], source.name)

    @cached_property
    def names(self) -> tuple[Names, Names]:
        """Of the nodes, and of the links."""
        nodes = {**_names_in(self._columns["nodes"]), **_names_in(self._columns["end"]), **self._source.nodes}
        return nodes, self._source.links or _names_in(self._columns["links"])

    @cached_property
    def ids(self) -> dict[Hashable, str]:
        return dict(zip(self.names[0].values(), self.names[0]))

    def nodes(self) -> list[Hashable]:
        ids = self.native.node_ids()
        return list(map(self.names[0].get, ids, ids))


def _types_in(cells: Any) -> set[type]:
    return {int} if not isinstance(cells, list) and cells.dtype.kind in "iuf" else set(map(type, as_list(cells)))


def _names_in(columns: list[Any], checked: str = "") -> Names:
    """If these are the ends of the table `checked`, no two may be the same but for their type."""
    objects = list(dict.fromkeys(chain.from_iterable(map(_whole_where_possible, columns))))
    texts = list(map(str.strip, map(str, objects) if set(map(type, objects)) <= {int, str} else map(text_of, objects)))
    names: Names = dict(zip(reversed(texts), reversed(objects)))
    for text, one in zip(texts, objects) if checked and len(names) < len(objects) else ():
        if names[text] != one and not (isinstance(one, str) and isinstance(names[text], str)):
            raise InputError(f"{checked}: the nodes {names[text]!r} and {one!r} differ only in their type; make the types agree")
    return names


def _whole_where_possible(cells: Any) -> list[Any]:
    """Node numbers are floats in an array that also holds probabilities."""
    is_whole = not isinstance(cells, list) and cells.dtype.kind == "f" and (abs(cells) <= 2**53).all() and (cells == cells.round()).all()
    return as_list(cells.astype("int64") if is_whole else cells)
