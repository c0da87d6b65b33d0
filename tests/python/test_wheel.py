"""The wheel and the sdist that `scripts/test python` has built."""

import gzip
import json
import subprocess
import sys
import tarfile
import venv
from pathlib import Path

from support import BUILD, run

import netrel

DIST = BUILD / "python/dist"


def output_of(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    return done.returncode, done.stdout + done.stderr


def test_the_wheel_runs_with_nothing_but_python():
    venv.create("clean")
    (wheel,) = DIST.glob("*.whl")
    subprocess.run([sys.executable, "-m", "pip", "--python", "clean/bin/python", "install", "--no-index", "--no-deps", wheel], check=True)
    (module,) = Path("clean").glob("lib/*/site-packages/netrel/_core*.so")
    needed = {line.split()[1].partition(".")[0] for line in output_of("objdump", "-p", module)[1].splitlines() if "NEEDED" in line}
    assert {name for name in needed if not name.startswith("ld-")} <= {"libstdc++", "libgcc_s", "libm", "libc", "libpthread"}

    Path("net.edges.gz").write_bytes(gzip.compress(b"a b\nb c\n"))
    status, text = output_of("clean/bin/netrel", "reliability", "net.edges.gz", "--up", 0.5, "--json", env={})
    assert (status, json.loads(text)["reliability"]) == (0, 0.25)
    assert output_of("clean/bin/netrel", "reliability", "net.edges.gz", "--up", 2, env={}) == (
        2, run("reliability", "net.edges.gz", "--up", 2).stderr)
    assert output_of("clean/bin/python", "-c", "import netrel; print(netrel.polynomial('net.edges.gz').F)", env={}) == (0, "[1, 0, 0]\n")
    assert run("--version").stdout.strip() == netrel.__version__


def test_without_boost_the_build_says_what_to_install():
    (sdist,) = DIST.glob("*.tar.gz")
    assert not [name for name in tarfile.open(sdist).getnames() if "/build/" in name]
    status, text = output_of(sys.executable, "-m", "pip", "wheel", "--no-index", "--no-deps", "--no-build-isolation", sdist,
                             "--config-settings", "cmake.define.CMAKE_DISABLE_FIND_PACKAGE_Boost=ON")
    assert status != 0 and "apt install libboost-dev" in text


def test_the_stubs_let_mypy_find_a_wrong_call():
    Path("user.py").write_text("""import netrel
town: netrel.Network = netrel.read("town.inp", devices="valves.csv")
served: netrel.Result = netrel.service(town, mtbf="20 years", mttr="8 h", frequency=True, sources=["a"])
print(served.saidi, served.nodes.loc["Hospital"], netrel.generate("grid", 3, 3).nodes, netrel.from_wntr(None).edges)
netrel.service(town, frequenzy=True)
netrel.cuts(town, max_size="2")
netrel.complete(up=0.5)
""")
    lines = output_of(sys.executable, "-m", "mypy", "--strict", "user.py")[1].splitlines()
    assert [line.split(":")[1] for line in lines if ": error:" in line] == ["5", "6", "7"], lines
