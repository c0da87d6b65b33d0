"""Prints the tables of docs/internals/benchmarks.md. Start it through benchmarks/run."""

import argparse
import json
import random
import re
import statistics
import subprocess
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from devices import device_tables
from forecasts import forecast_table
from limits import limit_table
from measure import (BUILD, PEER_SECONDS, Arguments, Run, duration, heading, median_run, ours, output_of, peer_on, ratio, require_agreement,
                     row, run_once, table_of_runs)
from model import model_tables
from problog_peer import problog_table
from ranks import rank_tables
from service import heavy_service, prepared_table, service_tables, with_nodes


SOME_TERMINALS = [("gabriel150", "6,135"), ("gabriel200", "6,135"), ("grid 11 11", "0,120"),
                  ("gabriel150", "76,23,66,132,93"), ("gabriel200", "76,23,66,132,93"), ("grid 11 11", "0,10,60,110,120")]


@dataclass
class Bench:
    peer: Path | None
    networks: Path | None
    folder: Path
    problog: Path | None
    python: Path | None
    record: Path | None

    def files(self, *names: str) -> Iterator[tuple[str, Path]]:
        """A name with a space is a family to generate. Real networks are left out where there are none."""
        for name in names:
            if " " in name:
                output_of(BUILD / "netrel", "generate", *name.split(), "-o", self.folder / f"{name}.edges")
                yield name, self.folder / f"{name}.edges"
            elif self.networks:
                yield name, min(self.networks.rglob(f"{name}.*"))

    def write(self, name: str, lines: Iterator[str]) -> Path:
        with (self.folder / name).open("w") as file:
            file.writelines(lines)
        return self.folder / name

    def race(self, cases: Sequence[tuple[str, str]], peer_seconds: int = PEER_SECONDS) -> None:
        heading("Network", "Terminals", "netrel", "TdZdd", "Time ratio", "Memory ratio")
        pairs: list[tuple[Run, Run]] = []
        for wanted, terminals in cases:
            for name, file in self.files(wanted):
                run = ours("reliability", file, "--up", "0.9", *(["--terminals", terminals] if terminals else []))
                if not self.peer:
                    row(name, terminals or "all", run, "", "", "")
                    continue
                chosen = terminals.split(",") if terminals else []
                links = output_of(BUILD / "benchmarks/edge_order", file, "0.9", *chosen)
                other = peer_on(self.peer, links, chosen, self.folder, peer_seconds)
                require_agreement(run, other)
                pairs.append((run, other))
                row(name, terminals or "all", run, other, ratio([other.seconds / run.seconds]), ratio([other.megabytes / run.megabytes]))
        if pairs:
            row("Geometric mean", "", "", "", ratio(b.seconds / a.seconds for a, b in pairs), ratio(b.megabytes / a.megabytes for a, b in pairs))


def all_terminal(bench: Bench) -> None:
    bench.race([(name, "") for name in ("Kdl", "africa", "gabriel200", "gabriel250", "grid 13 13", "grid 14 14")])


def some_terminals(bench: Bench) -> None:
    bench.race(SOME_TERMINALS)


def not_planar(bench: Bench) -> None:
    bench.race([(name, "") for name in ("exnet", "snem1803", "db_train", "torus 5 20", "torus 6 6")], peer_seconds=20)


def rare_failures(bench: Bench) -> None:
    utilities = "ky8", "exnet", "net6", "db_train", "albuquerque", "pegase1354", "rte1888", "pegase2869"
    works: dict[str, Arguments] = {f"{name}, down {chance}": ("reliability", file, "--down", chance)
                                   for names, chance in ((utilities, 0.001), (["gabriel400"], 0.01)) for name, file in bench.files(*names)}
    table_of_runs("All terminals", works)


def planar_terminals(bench: Bench) -> None:
    cases = [*SOME_TERMINALS[1:3], ("gabriel250", "6,135"), ("grid 13 13", "0,168"), ("grid 12 12", "39,104"), *SOME_TERMINALS[4:],
             ("gabriel250", "76,23,66,132,93"), ("grid 12 12", "0,11,78,132,143")]
    works: dict[str, Arguments] = {f"{name}, terminals {chosen}": ("reliability", file, "--up", 0.9, "--terminals", chosen)
                                   for wanted, chosen in cases for name, file in bench.files(wanted)}
    table_of_runs("Up 0.9", works)


def dense(bench: Bench) -> None:
    def complete(n: int) -> Iterator[str]:
        chance = random.Random(1)
        return (f"{u} {v} {chance.uniform(0.1, 0.9):.3f}\n" for u in range(1, n) for v in range(u + 1, n + 1))

    heading("Unequal links", "Time and memory")
    row("netrel, K22", ours("reliability", bench.write("k22.edges", complete(22))))
    if bench.peer:
        row("TdZdd, K15 in lexical order", peer_on(bench.peer, "".join(complete(15)), [], bench.folder))


def reach(bench: Bench) -> None:
    heading("Work", "Time and memory", "Result")
    for name, file in bench.files("grid 17 17", "grid 2 500000"):
        run = ours("reliability", file, "--down", "0.01")
        row(f"{name}, down 0.01", run, f"unreliability {run['unreliability']:.12g}")
    for name, file in bench.files("grid 13 13"):
        run = ours("polynomial", file, "--up", "0.9")
        row(f"Polynomial of {name}", run, f"R(0.9) = {run['reliability']:.10f}")
    run = ours("polynomial", bench.write("nine.g6", iter([output_of("nauty-geng", "-cq", 9)])))
    row("Polynomials of the connected graphs on 9 vertices", run, f"{len(run.output.splitlines()):,} graphs")


def trees(bench: Bench) -> None:
    def partial_tree(n: int, k: int, kept: float) -> Iterator[str]:
        chance = random.Random(1)
        cliques = [tuple(range(k))]
        yield from (f"{u} {v}\n" for u in range(k) for v in range(u))
        for v in range(k, n):
            clique = chance.choice(cliques)
            yield from (f"{u} {v}\n" for i, u in enumerate(clique) if i < 2 or chance.random() < kept)
            cliques += [(*clique[:i], *clique[i + 1:], v) for i in range(k)]

    ring = (f"{i} {i // 2}\n" + (f"{i} {2**14 + (i + 1) % 2**14}\n" if i >= 2**14 else "") for i in range(2, 2**15))
    heading("Down 0.001", "All terminals", "Two terminals")
    for name, links in (("A random 3-tree of 2,000 vertices", partial_tree(2000, 3, 1)),
                        ("A random partial 4-tree of 25,000", partial_tree(25_000, 4, 0.7)),
                        ("A random partial 4-tree of 100,000", partial_tree(100_000, 4, 0.7)),
                        ("A binary tree of 32,767 with its leaves in a ring", ring),
                        ("K(8,64)", (f"{u} {1000 + v}\n" for u in range(500, 508) for v in range(64)))):
        line = "reliability", bench.write("tree.edges", links), "--down", "0.001"
        row(name, ours(*line), ours(*line, "--terminals", "500,1050"))


def threads(bench: Bench) -> None:
    works: dict[str, Arguments] = {}
    for wanted, command, *flags in (("grid 16 16", "reliability"), ("grid 13 13", "reliability", "--terminals", "0,168"),
                                    ("complete 20", "reliability"), ("grid 12 12", "polynomial"),
                                    ("grid 12 12", "service", "--sources", "0", "--exact"),
                                    ("grid 11 11", "blame", "--sources", "0", "--links-only", "--exact")):
        for name, file in bench.files(wanted):
            works[" ".join([command, name, *flags])] = command, file, "--up", "0.9", *flags
    for name, file in bench.files("goc9591"):
        works[f"service {name} --down 0.001 --tolerance 1e-3"] = "service", *with_nodes(file), "--down", 0.001, "--tolerance", 1e-3
    for name, file in bench.files("torus 8 8"):
        works[f"enclose {name} --up 0.9 --tolerance 1e-4"] = "enclose", file, "--up", 0.9, "--tolerance", 1e-4
    heading("Work", "One thread", "Two threads", "Ratio")
    for name, line in works.items():
        # In turns, so that a slow spell of the machine meets both alike.
        rounds = [[run_once([BUILD / "netrel", *line, "--threads", n]).seconds for n in (1, 2)] for _ in range(3)]
        one, two = map(statistics.median, zip(*rounds))
        row(name, duration(one), duration(two), f"{one / two:.2f}")


def wide(bench: Bench) -> None:
    heading("Enclosure", "Relative width", "Down 0.01", "Down 0.001", "Unreliability at 0.01")
    for wanted, tolerance in (("gabriel500", "1e-9"), ("europe", "1e-9"), ("americas", "1e-9"), ("world", "1e-6"),
                              ("pegase1354", "1e-6"), ("berlin", "1e-6"), ("grid 30 30", "1e-3")):
        for name, file in bench.files(wanted):
            runs = [ours("enclose", file, "--down", q, "--tolerance", tolerance) for q in ("0.01", "0.001")]
            row(name, tolerance, *runs, f"{runs[0]['unreliability_lower']:.{int(tolerance[3:])}g}")
    shuffled = random.Random(1)
    tours = [shuffled.sample(range(1000), 1000) for _ in range(2)]
    regular = bench.write("regular.edges", (f"{tour[i - 1]} {tour[i]}\n" for tour in tours for i in range(1000)))
    heading("Estimate to 1%", "Down", "Time and memory", "Samples", "Unreliability")
    for (name, file), q in zip([*bench.files("grid 30 30", "hypercube 8"), ("random 4-regular, 1,000 vertices", regular)], ("1e-6", "0.01", "1e-4")):
        run = ours("estimate", file, "--down", q)
        row(name, q, run, f"{run['samples']:,}", f"{run['unreliability']:.3g}")


def service(bench: Bench) -> None:
    service_tables(bench.networks)


def heavy(bench: Bench) -> None:
    table_of_runs("Work", heavy_service(bench.networks, bench.folder))


def prepared(bench: Bench) -> None:
    if bench.networks:
        prepared_table(bench.networks)


def forecasts(bench: Bench) -> None:
    if bench.networks:
        forecast_table(bench.networks, bench.record)


def model(bench: Bench) -> None:
    model_tables(bench.networks, bench.folder)
    if bench.problog:
        problog_table(bench.problog, bench.folder)


def devices(bench: Bench) -> None:
    device_tables(bench.networks, bench.folder)


def limits(bench: Bench) -> None:
    limit_table(bench.networks)


def ranks(bench: Bench) -> None:
    grids = {n: next(bench.files(f"grid {n} {n}"))[1] for n in (12, 14, 15)}
    wide: dict[str, Arguments] = {f"Service of {name}, to 1e-3": ("service", *with_nodes(file), "--down", 0.001, "--tolerance", 1e-3)
                                  for name, file in bench.files("goc9591")}
    wide["Enclosure of torus 8 8, to 1e-4"] = "enclose", next(bench.files("torus 8 8"))[1], "--up", 0.9, "--tolerance", 1e-4
    rank_tables(grids, bench.write("nine.g6", iter([output_of("nauty-geng", "-cq", 9)])), wide)


def commands(bench: Bench) -> None:
    heading("Command", "Time and memory")
    for name, file in bench.files("Kdl"):
        row(f"`cuts {name} --list --max-size 4`", ours("cuts", file, "--list", "--max-size", 4))
    for line in ("complete --vertices 2000 --up 0.01", "ensemble --vertices 40 --edges 200 --down 0.01",
                 "ensemble --vertices 1000 --edges 10000 --down 0.01"):
        row(f"`{line}`", ours(*line.split()))
    if bench.networks:
        def best(*command: object) -> float:
            return min(run_once([BUILD / "netrel", *command]).seconds for _ in range(3))

        zoo = sorted(bench.networks.glob("zoo/*.gml"))
        ratios = [best("reliability", file, "--down", "0.01") / best("percolation", file) for file in zoo]
        row(f"`reliability` over only reading the file, {len(zoo)} Zoo networks", f"median {statistics.median(ratios):.2f}, most {max(ratios):.2f}")


def reading(bench: Bench) -> None:
    formats: dict[str, tuple[str, str, str, str, str]] = {
        "edges": ("", "", "", "{} {} 0.99\n", ""),
        "csv": ("source,target,up\n", "", "", "{},{},0.99\n", ""),
        "gml": ("graph [\n", "node [ id {} ]\n", "", "edge [ source {} target {} up 0.99 ]\n", "]"),
        "graphml": ("<graphml><graph edgedefault='undirected'>", "<node id='{}'/>\n", "", "<edge source='{}' target='{}'/>\n", "</graph></graphml>"),
        "json": ('{"nodes":[', '{{"id":{}}},\n', '{"id":"a"}],"links":[', '{{"source":{},"target":{}}},\n', '{"source":"a","target":0}]}'),
    }

    def lines(links: int, head: str, node: str, middle: str, link: str, tail: str) -> Iterator[str]:
        yield head
        yield from map(node.format, range(links // 2 + 2))
        yield middle
        yield from (link.format(i // 2, i // 2 + 1 + i % 2) for i in range(links))
        yield tail

    heading("Reading", "1,000,000 links")
    for name, parts in formats.items():
        line = "reliability", bench.write(f"large.{name}", lines(10**6, *parts)), "--terminals", "no such node"
        row(name, replace(median_run([BUILD / "netrel", *line]), finished=True))


def library(_: Bench) -> None:
    heading("Benchmark", "Time", "For each item", "Check")
    for result in json.loads(output_of(BUILD / "benchmarks/netrel_benchmarks", "--benchmark_format=json"))["benchmarks"]:
        each = f"{1e9 / result['items_per_second']:.2f} ns" if "items_per_second" in result else ""
        row(result["name"].removesuffix("/real_time"), duration(result["real_time"] / 1e9), each, result.get("label", "")[:12])


def python(bench: Bench) -> None:
    if bench.python:
        subprocess.run([bench.python, "-B", Path(__file__).with_name("python_package.py")], check=True)


def compiling(bench: Bench) -> None:
    root = BUILD.parent
    program = bench.write("readme.cpp", iter(re.findall(r"```cpp\n(.*?)```", (root / "README.md").read_text(), re.S)[:1]))
    ways: dict[str, list[object]] = {"Headers only": ["-I", root / "include"], "`netrel::compiled`": ["-I", root / "include", "-DNETREL_COMPILED"]}
    heading("Compiler", *ways)
    for compiler in ("g++ -O2", "g++ -O0", "clang++-19 -O2"):
        command = [*compiler.split(), "-std=c++20", "-c", program, "-o", bench.folder / "readme.o"]
        rounds = [[run_once([*command, *flags]).seconds for flags in ways.values()] for _ in range(3)]
        row(f"`{compiler}`", *(duration(min(times)) for times in zip(*rounds)))


TABLES: dict[str, Callable[[Bench], None]] = {
    table.__name__: table for table in (all_terminal, not_planar, some_terminals, planar_terminals, rare_failures, dense, reach, trees,
                                        threads, wide, service, heavy, prepared, forecasts, model, devices, limits, ranks, commands,
                                        reading, library, python, compiling)
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="benchmarks/run", description="Prints the tables of docs/internals/benchmarks.md.")
    parser.add_argument("peer", nargs="?", type=Path, help="the binary of junkawahara/reliability_tdzdd")
    parser.add_argument("--networks", type=Path, help="a folder with the real networks; they are skipped without it")
    parser.add_argument("--problog", type=Path, help="problog-cli.py of ML-KULeuven/problog, to compare with")
    parser.add_argument("--python", type=Path, help="a Python that has netrel, NetworkX and Graphillion; its tables need one")
    parser.add_argument("--record", type=Path, help="a file for each plan's forecast and time")
    parser.add_argument("--only", nargs="+", choices=TABLES, default=list(TABLES), help="these tables alone")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for name in args.only:
            TABLES[name](Bench(args.peer and args.peer.resolve(), args.networks, Path(folder), args.problog, args.python, args.record))


if __name__ == "__main__":
    main()
