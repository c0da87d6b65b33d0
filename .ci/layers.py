"""Checks that the folders of include/netrel include one way only."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

HEADERS = Path(__file__).resolve().parents[1] / "include/netrel"

# A header may include from its own folder, and from those before it. "engine" alone is the folder's own files.
ORDER = ["core", "graph", "model", "io", "engine", "engine/reduce", "engine/order", "engine/sweep", "engine/frontier",
         "engine/planar", "engine/dense", "engine/pivotal", "engine/tree", "engine/tables", "engine/joins",
         "engine/plan", "engine/residues", "engine/adjoint", "exact", "cuts", "bounds", "sampling", "service", "rules",
         "random", "lifetime", "design", "study", "report", "distributed"]
# No engine knows of another.
ENGINES = {"engine/frontier", "engine/planar", "engine/dense", "engine/pivotal"}
MOST_HEADERS = 16


def layer(header: Path) -> str:
    return "/".join(header.parent.parts[:2 if header.parts[0] == "engine" else 1])


def faults() -> Iterator[str]:
    for path in sorted(HEADERS.glob("*/**/*.hpp")):
        header, text = path.relative_to(HEADERS), path.read_text()
        if "// Forwarding header" in text:
            continue
        if layer(header) not in ORDER:
            yield f"{header}: the folder has no place in the order of {Path(__file__).name}"
            continue
        for included in map(Path, re.findall(r"#include <netrel/(.*)>", text)):
            own, other = layer(header), layer(included)
            if other not in ORDER[:ORDER.index(own) + 1] or (own != other and {own, other} <= ENGINES):
                yield f"{header} includes {included}"
    for folder in sorted(HEADERS.glob("**/")):
        if len(list(folder.glob("*.hpp"))) > MOST_HEADERS and folder.name != "formats":  # one job, many times over
            yield f"{folder.relative_to(HEADERS)} has over {MOST_HEADERS} headers, and so more than one job"


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or 0)
