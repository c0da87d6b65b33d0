"""The tables of `netrel service`."""

import random
import tempfile
from pathlib import Path

from measure import BUILD, Arguments, duration, heading, ours, output_of, row, run_once

RATES = "--mtbf", 999, "--mttr", 1


def with_nodes(file: Path) -> Arguments:
    return file, "--nodes", file.with_suffix(".nodes.csv")


def service_tables(networks: Path | None) -> None:
    heading("Every node, exactly", "One pair", "All nodes", "Time ratio", "Memory ratio", "With frequencies")
    with tempfile.TemporaryDirectory() as folder:
        grid = Path(folder) / "grid 12 12.edges"
        run_once([BUILD / "netrel", "generate", "grid", 12, 12, "-o", grid])
        cases = [(grid, 0, 143)] + ([(next(networks.rglob("gabriel200.*")), 6, 135)] if networks else [])
        for file, source, sink in cases:
            pair = ours("reliability", file, *RATES, "--terminals", f"{source},{sink}")
            line = "service", file, *RATES, "--sources", source, "--exact"
            plain, timed = ours(*line), ours(*line, "--frequency")
            row(file.stem, pair, plain, f"{plain.seconds / pair.seconds:.1f}",
                f"{plain.megabytes / pair.megabytes:.1f}", f"{timed.seconds / plain.seconds:.2f} times")
    if not networks:
        return
    heading("Network", "Nodes", "Sources", "Method", "Service", "With frequencies", "Blame of links, to 1e-3")
    for name, tolerance in (("ky4", ""), ("net6", "1e-9"), ("pegase1354", "1e-9"), ("polish2383", "1e-3"),
                            ("pegase9241", "1e-3"), ("bwsn2", "1e-3")):
        file = next(networks.rglob(f"{name}.edges"))
        given = *with_nodes(file), *RATES
        method = ["--tolerance", tolerance] if tolerance else ["--exact"]
        plain, timed = ours("service", *given, *method), ours("service", *given, *method, "--frequency")
        row(name, f"{plain['vertices']:,}", f"{plain['sources']:,}", tolerance or "exact", plain,
            f"{timed.seconds / plain.seconds:.2f} times", ours("blame", *given, "--links-only", "--tolerance", "1e-3"))
    choice_table(networks)


def choice_table(networks: Path) -> None:
    heading("Network", "Nodes", "Chosen", "The choice", "The bounds alone", "Share of what it may cost")
    for nodes in sorted(path for kind in ("power", "water") for path in (networks / kind).glob("*.nodes.csv")):
        name = nodes.name.removesuffix(".nodes.csv")
        line = "service", nodes.with_name(f"{name}.edges"), "--nodes", nodes, "--down", 0.001
        chosen, bounds = ours(*line), ours(*line, "--tolerance", "1e-3")
        row(name, f"{chosen['vertices']:,}", chosen["method"], duration(chosen.seconds), duration(bounds.seconds),
            f"{chosen.seconds / (3 * bounds.seconds + 0.5):.0%}")


def made_up_grid(folder: Path, side: int = 317) -> Path:
    """A lattice of which a fifth of the links are missing, with 1.6 links for each bus, and a source at one bus in twenty."""
    chance = random.Random(1)
    buses = range(side * side)
    pairs = [(v, v + 1) for v in buses if (v + 1) % side] + [(v, v + side) for v in buses[:-side]]
    links = [pair for pair in pairs if chance.random() < 0.8]
    file = folder / "buses.edges"
    file.write_text("".join(f"{u} {v}\n" for u, v in links))
    linked = sorted({v for pair in links for v in pair})
    file.with_suffix(".nodes.csv").write_text("id,source\n" + "".join(f"{v},{int(chance.random() < 0.05)}\n" for v in linked))
    return file


def heavy_service(networks: Path | None, folder: Path) -> dict[str, Arguments]:
    chance = random.Random(1)
    tree, grid = folder / "tree.edges", folder / "grid.edges"
    tree.write_text("".join(f"{chance.randrange(v)} {v}\n" for v in range(1, 10**6)))
    output_of(BUILD / "netrel", "generate", "grid", 12, 12, "-o", grid)
    wide = [("a made-up grid of 100,000 buses", made_up_grid(folder), 0.001)]
    exact = [("`service --exact`, grid 12 12", "service", grid, 0),
             ("`service --exact`, a random tree of a million nodes", "service", tree, 0),
             ("`blame --exact`, the same tree", "blame", tree, 0)]
    if networks:
        wide[:0] = [(name, next(networks.rglob(f"{name}.edges")), down) for name, down in (("goc9591", 0.001), ("goc2742", 0.01))]
        exact.insert(1, ("`service --exact`, gabriel200", "service", next(networks.rglob("gabriel200.*")), 6))
    works: dict[str, Arguments] = {
        f"`service --tolerance 1e-3`, {name}, down {down}": ("service", *with_nodes(file), "--down", down, "--tolerance", 1e-3)
        for name, file, down in wide}
    for name, command, file, source in exact[:-2]:
        works[f"{name}, down 0.1"] = command, file, "--down", 0.1, "--sources", source, "--exact"
    return works | {name: (command, file, "--down", 0.001, "--sources", source, "--exact") for name, command, file, source in exact}


def prepared_table(networks: Path) -> None:
    heading("Network", "Measure", "A plain call", "Each of 1,000 cases", "Ratio")
    for name in ("ky4", "snem1803"):
        file = next(networks.rglob(f"{name}.edges"))
        for line in output_of(BUILD / "benchmarks/prepared", 0.001, file, file.with_suffix(".nodes.csv")).splitlines():
            measure, plain, each = line.split()
            row(name, f"`{measure}`", duration(float(plain)), duration(float(each)), f"{float(plain) / float(each):.0f}")
