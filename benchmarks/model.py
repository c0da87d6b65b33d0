"""The tables of shared risks, one-way links and signatures."""

import csv
import random
import subprocess
from collections.abc import Iterable, Iterator
from pathlib import Path

from measure import BUILD, heading, ours, ratio, row


def table(file: Path, rows: Iterable[Iterable[object]]) -> Path:
    with file.open("w", newline="") as out:
        csv.writer(out).writerows(rows)
    return file


def grid_arcs(side: int) -> Iterator[tuple[int, int]]:
    for v in range(side * side):
        yield from [(v, v + 1)] * ((v + 1) % side > 0) + [(v, v + side)] * (v + side < side * side)


def risk_tables(networks: Path, folder: Path) -> None:
    chance = random.Random(1)
    heading("A risk at every third node", "Links down", "Without", "With", "Time ratio")
    for name in ("gabriel150", "germany50"):
        text = subprocess.check_output([BUILD / "netrel", "convert", next(networks.rglob(f"{name}.gml")), "--to", "edges"], text=True)
        ends = [line.split()[:2] for line in text.splitlines() if line[0] != "#"]
        links = table(folder / "links.csv", [("id", "source", "target"), *((i, *pair) for i, pair in enumerate(ends))])
        nodes = sorted({v for pair in ends for v in pair}, key=int)[::3]
        members = [(f"at {v}", 0.001, i) for v in nodes for i in [i for i, pair in enumerate(ends) if v in pair][:2]]
        risks = table(folder / "risks.csv", [("risk", "down", "link"), *members])
        for down in (0.01, 0.1):
            plain, risky = (ours("reliability", links, "--down", down, *more) for more in ((), ("--risks", risks)))
            row(name, down, plain, risky, ratio([risky.seconds / plain.seconds]))
    members = [(f"flood {k}", 1e-4, i) for k in range(1000) for i in chance.sample(range(len(ends)), 5)]
    given = links, "--down", 0.01, "--risks", table(risks, [("risk", "down", "link"), *members]), "--exclusive-risks"
    heading("1,000 exclusive risks of five links", "`reliability`", "`service`")
    row("germany50", ours("reliability", *given), ours("service", *given, "--sources", nodes[0]))


def model_tables(networks: Path | None, folder: Path) -> None:
    chance = random.Random(1)
    both = (f"{a} {b} {chance.uniform(0.5, 0.99):.3f}\n" for u, v in grid_arcs(7) for a, b in ((u, v), (v, u)))
    (folder / "both.edges").write_text("".join(both))
    acyclic, plain = (table(folder / f"{n}.csv", [("source", "target"), *grid_arcs(n)]) for n in (16, 10))
    types = table(folder / "types.csv", [("id", "kind"), *((v, "ab"[(v // 10 + v) % 2]) for v in range(100))])
    heading("Between far nodes", "Time and memory")
    one_way = "--directed", "--sources"
    if networks:
        row("net3, 119 arcs", ours("reliability", next(networks.rglob("net3_directed.edges")), *one_way, 333, "--terminals", 319))
    row("Grid 16 16, arcs right and down", ours("reliability", acyclic, "--up", 0.9, *one_way, 0, "--terminals", 255))
    row("Grid 7 7, both arcs, unequal", ours("reliability", folder / "both.edges", *one_way, 0, "--terminals", 48))
    row("Signature of grid 10 10, nodes of two types",
        ours("signature", plain, "--nodes", types, "--type-attribute", "kind", "--terminals", "0,99"))
    if networks:
        risk_tables(networks, folder)
