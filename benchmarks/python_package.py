"""The tables of the Python package. The Python that runs this needs netrel, NetworkX and Graphillion."""

import math
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any

import networkx
import numpy
import pandas
from graphillion import GraphSet
from measure import duration, heading, ratio, row

netrel: Any = import_module("netrel")  # its commands have types only in a built wheel


def seconds_of(work: Callable[[], object]) -> float:
    """The median of as many runs as start within two seconds."""
    times: list[float] = []
    while sum(times) < 2:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def overhead() -> None:
    timed = "import time; start = time.perf_counter(); import netrel; print(time.perf_counter() - start)"
    petersen = networkx.petersen_graph()
    net, small = netrel.read(petersen), pandas.DataFrame(list(petersen.edges), columns=["from", "to"])
    ends = numpy.column_stack([numpy.arange(10**6) // 2, numpy.arange(10**6) // 2 + 1 + numpy.arange(10**6) % 2])
    named = pandas.DataFrame({"from": ends[:, 0].astype(str), "to": ends[:, 1].astype(str), "up": 0.99})
    heading("From Python", "Time")
    row("`import netrel`", duration(statistics.median(float(subprocess.check_output([sys.executable, "-c", timed])) for _ in range(9))))
    for name, given in (("a `Network`", net), ("a NetworkX graph", petersen), ("a DataFrame", small)):
        seconds = seconds_of(lambda: netrel.reliability(given, up=0.9))
        row(f"The whole of `reliability` for the Petersen graph, as {name}", duration(seconds))
    row("Reading 1,000,000 links from an array", duration(seconds_of(lambda: netrel.read(ends))))
    row("The same from a DataFrame, with names and probabilities", duration(seconds_of(lambda: netrel.read(named))))


def beside_graphillion() -> None:
    heading("Network", "Terminals", "netrel", "Graphillion", "Time ratio")
    grids = [(f"grid {side} {side}", networkx.grid_2d_graph(side, side)) for side in (6, 10)]
    for name, shape in (("Petersen", networkx.petersen_graph()), *grids, ("K10", networkx.complete_graph(10))):
        graph = networkx.convert_node_labels_to_integers(shape)
        for terminals in (list(graph), [0, len(graph) - 1]):
            found = {}

            def ours() -> None:
                found["ours"] = netrel.reliability(graph, up=0.9, terminals=terminals).reliability

            def theirs(order: str) -> None:
                GraphSet.set_universe(sorted(graph.edges), traversal=order)
                found["theirs"] = GraphSet.reliability(dict.fromkeys(graph.edges, 0.9), terminals)

            our_time, their_time = seconds_of(ours), min(seconds_of(partial(theirs, order)) for order in ("as-is", "bfs"))
            if not math.isclose(found["ours"], found["theirs"], rel_tol=1e-9):
                raise RuntimeError(f"Graphillion disagrees on {name}: {found}")
            row(name, "all" if terminals[2:] else "2", duration(our_time), duration(their_time), ratio([their_time / our_time]))


if __name__ == "__main__":
    overhead()
    beside_graphillion()
