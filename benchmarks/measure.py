"""Times whole processes, ours and the peer's, and prints Markdown tables."""

import json
import math
import re
import resource
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

BUILD = Path(__file__).resolve().parents[1] / "build"
PEER_SECONDS = 240
PEER_BYTES = 16 * 2**30

Arguments = Sequence[object]


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: str
    finished: bool = True

    def __str__(self) -> str:
        return f"{'' if self.finished else 'over '}{duration(self.seconds)}, {self.megabytes:,.0f} MB"

    def __getitem__(self, key: str) -> float:
        return json.loads(self.output)[key]


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def output_of(*command: object) -> str:
    return subprocess.run(list(map(str, command)), capture_output=True, text=True, check=True).stdout


def run_once(command: Arguments, capped: int = 0) -> Run:
    """GNU time gives the memory, because a child of Python would start with Python's. `capped` is a peer's seconds."""

    def cap() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (PEER_BYTES, PEER_BYTES))
        resource.setrlimit(resource.RLIMIT_CPU, (capped, capped))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        done = subprocess.run(["time", "-f", "%M", *map(str, command)], stdout=output, stderr=subprocess.PIPE,
                              text=True, preexec_fn=cap if capped else None)
        seconds = time.perf_counter() - start
        output.seek(0)
        return Run(seconds, int(done.stderr.split()[-1]) / 1000, output.read() + (done.stderr if capped else ""), done.returncode == 0)


def median_run(command: Arguments, capped: int = 0) -> Run:
    """Of up to nine runs: as many as start within four seconds."""
    runs: list[Run] = []
    while len(runs) < 9 and sum(run.seconds for run in runs) < 4:
        runs.append(run_once(command, capped))
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def ours(*arguments: object) -> Run:
    run = median_run([BUILD / "netrel", *arguments, "--json"])
    if not run.finished:
        raise RuntimeError(f"netrel {' '.join(map(str, arguments))} failed")
    return run


def peer_on(peer: Path, links: str, terminals: Sequence[str], folder: Path, seconds: int = PEER_SECONDS) -> Run:
    """`links` has one "a b up-probability" a line, in the order to use."""
    (folder / "links").write_text(links)
    everyone = sorted({name for line in links.splitlines() for name in line.split()[:2]})
    (folder / "terminals").write_text(" ".join(terminals or everyone) + "\n")
    return median_run([peer, folder / "links", folder / "terminals"], capped=seconds)


def require_agreement(our_run: Run, peer_run: Run) -> None:
    found = re.search(r"prob = (\S+)", peer_run.output)
    if peer_run.finished and not (found and math.isclose(float(found[1]), our_run["reliability"], rel_tol=1e-8)):
        raise RuntimeError(f"the peer disagrees:\n{our_run.output}{peer_run.output}")


def ratio(values: Iterable[float]) -> str:
    return f"{statistics.geometric_mean(values):,.1f}"


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*names: str) -> None:
    print()
    row(*names)
    row(*["---"] * len(names))


def table_of_runs(title: str, works: Mapping[str, Arguments]) -> None:
    heading(title, "Time and memory")
    for name, line in works.items():
        row(name, ours(*line))
