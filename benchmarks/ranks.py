"""The tables of `netrel-mpi`, with one thread for each rank."""

import subprocess
from pathlib import Path

from measure import BUILD, Arguments, duration, heading, row, run_once

LAUNCHER = BUILD.parent / "scripts/launch-ranks"
PROGRAM = BUILD / "netrel-mpi"


def launch(ranks: int, *command: object) -> "subprocess.CompletedProcess[str]":
    return subprocess.run(list(map(str, (LAUNCHER, ranks, *command))), capture_output=True, text=True)


def peak_megabytes(ranks: int, line: Arguments, log: Path) -> float:
    """Of the rank that holds the most."""
    log.write_text("")
    launch(ranks, "time", "-a", "-o", log, "-f", "%M", PROGRAM, *line).check_returncode()
    return max(map(int, log.read_text().split())) / 1000


def rank_tables(grids: dict[int, Path], stream: Path, more: dict[str, Arguments]) -> None:
    sweep = "--up", "0.9", "--engine", "frontier", "--threads", 1
    works: dict[str, Arguments] = {
        "Polynomial of grid 12 12": ("polynomial", grids[12], "--threads", 1),
        "Polynomials of the connected graphs on 9 vertices": ("polynomial", stream, "--threads", 1),
        "Frontier sweep of grid 14 14": ("reliability", grids[14], *sweep),
        "Exact service of grid 12 12": ("service", grids[12], "--up", "0.9", "--sources", 0, "--exact", "--threads", 1),
        **{name: (*line, "--threads", 1) for name, line in more.items()},
    }
    heading("Work", "One rank", "Two ranks", "Ratio")
    for name, line in works.items():
        rounds = [[run_once([LAUNCHER, n, PROGRAM, *line, "--json"]).seconds for n in (1, 2)] for _ in range(3)]
        one, two = (min(times[i] for times in rounds) for i in (0, 1))
        row(name, duration(one), duration(two), f"{one / two:.2f}")
    large = "reliability", grids[15], *sweep
    alone = run_once([BUILD / "netrel", *large]).megabytes
    limited = *large, "--max-memory", "500M"
    each = peak_megabytes(4, limited, stream.with_suffix(".log"))
    heading("Frontier sweep of grid 15 15", "One process", "Each of four ranks", "Share")
    row("Peak memory", f"{alone:,.0f} MB", f"{each:,.0f} MB", f"{each / alone:.0%}")
    row("With `--max-memory 500M`", "solved" if run_once([BUILD / "netrel", *limited]).finished else "refused",
        "solved", "")
    heading("Frontier sweep of grid 13 13", "Most states", "Bytes sent for each state in each step")
    for ranks in (2, 4):
        states, sent = launch(ranks, BUILD / "benchmarks/rank_traffic", 13).stdout.split()
        row(f"{ranks} ranks", f"{int(states):,}", f"{float(sent):.1f}")
