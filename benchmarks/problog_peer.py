"""One-way links against ProbLog, with the usual two rules for a path."""

import math
import random
import sys
from pathlib import Path

from measure import heading, median_run, ours, ratio, row
from model import grid_arcs


def problog_table(script: Path, folder: Path) -> None:
    chance = random.Random(1)
    heading("Corner to corner", "Arcs", "netrel", "ProbLog", "Time ratio")
    for side, both_ways in ((5, False), (6, False), (3, True), (4, True)):
        ends = [arc for u, v in grid_arcs(side) for arc in ((u, v), (v, u))[:1 + both_ways]]
        arcs = [(u, v, round(chance.uniform(0.5, 0.99), 3)) for u, v in ends]
        last = side * side - 1
        (folder / "arcs.edges").write_text("".join(f"{u} {v} {up}\n" for u, v, up in arcs))
        (folder / "arcs.pl").write_text("".join(f"{up}::arc({u},{v}).\n" for u, v, up in arcs)
                                        + f"served(0).\nserved(V) :- arc(U,V), served(U).\nquery(served({last})).\n")
        run = ours("reliability", folder / "arcs.edges", "--directed", "--sources", 0, "--terminals", last)
        other = median_run([sys.executable, script, "--timeout", 15, folder / "arcs.pl"])
        other.finished = "served" in other.output
        if other.finished and not math.isclose(float(other.output.split()[1]), run["reliability"], rel_tol=1e-6):
            raise RuntimeError(f"ProbLog disagrees:\n{run.output}{other.output}")
        name = f"Grid {side} {side}, {'both arcs' if both_ways else 'arcs right and down'}"
        row(name, len(arcs), run, other, ratio([other.seconds / run.seconds]))
