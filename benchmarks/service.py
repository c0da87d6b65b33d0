"""The table of `netrel service`."""

import tempfile
from pathlib import Path

from measure import BUILD, duration, heading, ours, row, run_once

RATES = "--mtbf", 999, "--mttr", 1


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
        given = file, "--nodes", file.with_suffix(".nodes.csv"), *RATES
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
