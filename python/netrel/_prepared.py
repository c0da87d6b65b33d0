"""A network that is planned once, and then evaluated at many sets of probabilities."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any

from . import _core
from ._calls import start_call
from ._errors import ArgumentError, InputError
from ._keywords import OPTIONS, options_among
from ._network import Reading, as_network
from ._progress import Progress, Watcher
from ._texts import is_from

PREPARE_OPTIONS = {name: option for name, option in OPTIONS["reliability"].items()
                   if name not in ("number", "frequency", "worst_pair", "survivors", "empty_is_disconnected", "cases")
                   and option.group != "Paths"}


@dataclass(frozen=True, eq=False)
class Reliabilities:
    """Floats for one case, and arrays for several."""

    reliability: Any
    unreliability: Any


@dataclass(frozen=True, eq=False)
class Services:
    """The first two have a column for each of `PreparedNetwork.nodes`. With several cases, all have a row for each."""

    availability: Any
    unavailability: Any
    expected_unserved_demand: Any
    unserved_share: Any


class PreparedNetwork:
    """What `netrel.prepare` gives: exact answers in floats, for probabilities that change from case to case.

    Each keyword of the two measures is a number for all, an array in the order of `links`, `nodes` or `risks`, or an array
    with a row for each case. A Series or a DataFrame is matched by its labels. What is not given stays as in the network.
    """

    nodes: list[Hashable]
    """Their names."""
    links: list[tuple[Hashable, Hashable]]
    """The two ends of each."""
    risks: list[str]
    """Their names."""

    def __init__(self, native: _core.Prepared, reading: Reading) -> None:
        self._native = native
        self.nodes = reading.nodes()
        self.links = [(self.nodes[u], self.nodes[v]) for u, v in native.link_ends()]
        self.risks = reading.native.risk_names()
        ids = reading.native.link_ids()
        self._link_ids = [reading.names[1].get(one, one) for one in ids]

    def __repr__(self) -> str:
        return f"<netrel.PreparedNetwork with {len(self.nodes)} nodes and {len(self.links)} links>"

    def reliability(self, *, up: Any = None, down: Any = None, node_up: Any = None, node_down: Any = None, risk_down: Any = None,
                    progress: Progress = None) -> Reliabilities:
        """The probability that the terminals are served, or stay connected."""
        found = self._evaluate(self._native.reliability, 1, (up, down, node_up, node_down, risk_down), progress)
        return Reliabilities(found[..., 0, 0][()], found[..., 0, 1][()])

    def service(self, *, up: Any = None, down: Any = None, node_up: Any = None, node_down: Any = None, risk_down: Any = None,
                progress: Progress = None) -> Services:
        """Each node's availability from the sources, and the unserved demand."""
        found = self._evaluate(self._native.service, 1 + len(self.nodes), (up, down, node_up, node_down, risk_down), progress)
        return Services(found[..., 1:, 0], found[..., 1:, 1], found[..., 0, 0][()], found[..., 0, 1][()])

    def _evaluate(self, measure: Callable[..., bytearray], pairs: int, given: tuple[Any, ...], progress: Progress) -> Any:
        import numpy
        up, down, node_up, node_down, risk_down = given
        if up is None and down is None and self.links and not self._native.has_link_chances:
            raise InputError("the network gives no probabilities for its links, so each call needs `up` or `down`")
        arrays = [_side("", up, down, "link", self.links, self._link_ids), _side("node_", node_up, node_down, "node", self.nodes, []),
                  _side("risk_", None, risk_down, "risk", self.risks, [])]
        counts = {len(array) for array, _ in arrays if array.ndim == 2}
        if len(counts) > 1:
            raise InputError(f"the arrays differ in their numbers of cases: {' and '.join(map(str, sorted(counts)))}")
        watcher = Watcher(progress)
        try:
            found = measure(max(counts, default=1), [(array.tobytes(), is_down) for array, is_down in arrays], watcher)
        finally:
            watcher.clear()
        return numpy.frombuffer(found).reshape(*counts, pairs, 2)


def _side(prefix: str, up: Any, down: Any, kind: str, names: list[Any], ids: list[Any]) -> tuple[Any, bool]:
    """The array of one case or of several, which is empty if none is given, and whether it holds chances of failing."""
    import numpy
    if up is not None and down is not None:
        raise ArgumentError(f"`{prefix}up` excludes `{prefix}down`")
    keyword, value = (f"`{prefix}up`", up) if down is None else (f"`{prefix}down`", down)
    if value is None:
        return numpy.empty(0), False
    if not names:
        raise InputError(f"{keyword}: the network has no {kind}s")
    if is_from("pandas", "Series", value) or is_from("pandas", "DataFrame", value):
        value = value.to_numpy()[..., _order_of(list(value.axes[-1]), [ids, names], keyword, kind)]
    try:
        array = numpy.asarray(value)
        array = array.astype(float) if array.dtype.kind in "iufO" else None
    except (TypeError, ValueError):
        array = None
    if array is None:
        raise ArgumentError(f"{keyword} takes a number, or an array of numbers")
    if array.ndim > 2 or (array.ndim > 0 and array.shape[-1] not in (len(names), 1 if array.ndim == 2 else -1)):
        raise InputError(f"{keyword} has the shape {array.shape}, and needs ({len(names)},) for the {kind}s of one case, "
                         f"(cases, {len(names)}) for several, or (cases, 1) for one number in each")
    array = numpy.broadcast_to(array, (*array.shape[:-1], len(names)))
    if array.size and not (array.min() >= 0 and array.max() <= 1):
        *case, place = numpy.argwhere(~((array >= 0) & (array <= 1)))[0]
        raise InputError(f"{keyword}: {array[(*case, place)]}, for the {kind} {names[place]!r}{''.join(f' in case {i}' for i in case)}, "
                         "is not a probability between 0 and 1")
    return array, down is not None


def _order_of(labels: list[Any], namings: list[list[Any]], keyword: str, kind: str) -> list[int]:
    """Where each link or node stands among the labels. Labels that only count from 0 say nothing, unless they are the names."""
    place = {label: i for i, label in enumerate(labels)}
    for names in namings:
        if len(names) == len(place) == len(labels) and place.keys() == set(names):
            return [place[name] for name in names]
    if labels in namings or labels == list(range(len(labels))):
        return list(range(len(labels)))
    raise InputError(f"{keyword}: the labels are not those of the {kind}s, each once; to_numpy() takes the values in their order")


def prepare(given: Any, /, *, progress: Progress = None, **keywords: Any) -> PreparedNetwork:
    watcher = Watcher(progress)
    try:
        call, reading = start_call("reliability", as_network(given), options_among(keywords, "prepare", PREPARE_OPTIONS), watcher)
        assert reading is not None
        return PreparedNetwork(call.native.prepare(reading.native), reading)
    finally:
        watcher.clear()
