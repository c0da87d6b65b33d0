"""Compiles each header by itself, with warnings as errors. The arguments are the compiler, which is Clang, and its flags.

Most of that time would go to the same few large headers. So those are precompiled, and a header starts from the largest
of them that it includes anyway.
"""

import re
import subprocess
import sys
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
HEADERS = ROOT / "include/netrel"
PRECOMPILED = ["core/error.hpp", "graph/graph.hpp", "core/detail/supervisor.hpp", "core/big_number.hpp", "model/network.hpp",
               "io/detail/meaning/attributes.hpp", "io/detail/meaning/network_builder.hpp", "engine/problem.hpp",
               "engine/sweep/run_sweep.hpp", "engine/joins/served_nodes.hpp", "exact/reliability.hpp",
               "study/detail/inquiry.hpp"]


@cache
def included_by(header: str) -> frozenset[str]:
    """Not the definitions that a header includes after its own code, which must not lean on them."""
    text = (HEADERS / header).read_text().split("#ifndef NETREL_COMPILED\n#include")[0]
    direct = re.findall(r"^#include <netrel/(.*)>", text, re.M)
    return frozenset(direct).union(*map(included_by, direct))


def compile_header(header: str, *flags: str) -> bool:
    command = [*sys.argv[1:], f"-I{HEADERS.parent}", *flags, "-xc++", "-"]
    return subprocess.run(command, input=f"#include <netrel/{header}>\n", text=True).returncode == 0


def precompile(header: str) -> tuple[Path, str]:
    """Returns the result, and the list of all files that are in it."""
    source = ROOT / "build/ci" / header.replace("/", "_")
    source.write_text(f"#include <netrel/{header}>\n")
    result, files = source.with_suffix(".pch"), source.with_suffix(".d")
    subprocess.run([*sys.argv[1:], f"-I{HEADERS.parent}", "-fpch-instantiate-templates", "-MD", f"-MF{files}", "-xc++-header", source,
                    "-o", result], check=True)
    return result, files.read_text()


def main() -> bool:
    starts = sorted(((name, *precompile(name)) for name in PRECOMPILED), key=lambda start: -start[1].stat().st_size)
    passed = True
    for header in sorted(str(path.relative_to(HEADERS)) for path in HEADERS.rglob("*.hpp")):
        usable = [result for name, result, files in starts if name in included_by(header) and f"netrel/{header}" not in files]
        passed &= compile_header(header, "-fsyntax-only", *(("-include-pch", str(usable[0])) if usable else ()))
    return passed


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
