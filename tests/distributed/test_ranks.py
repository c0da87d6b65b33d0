"""netrel-mpi and the library on one, two and three ranks of this machine."""

import os
import signal
import subprocess
import time
from pathlib import Path

from support import BUILD, ISLAND, PROGRAM, ROOT, ProgramTest, run

LAUNCHER = ROOT / "scripts/launch-ranks"


def line_for(ranks, *args):
    return [LAUNCHER, str(ranks), BUILD / "netrel-mpi", *map(str, args)]


def run_on(ranks, *args, stdin=""):
    return subprocess.run(line_for(ranks, *args), input=stdin, capture_output=True, text=True, timeout=120)


class Ranks(ProgramTest):
    def assert_as_alone(self, ranks, *args, stdin=""):
        alone, shared = run(*args, stdin=stdin), run_on(ranks, *args, stdin=stdin)
        self.assertEqual((shared.returncode, shared.stderr, shared.stdout), (alone.returncode, alone.stderr, alone.stdout))
        return alone

    def test_the_library(self):
        for ranks in (1, 2, 3):
            done = subprocess.run([LAUNCHER, str(ranks), BUILD / "tests/test_distributed"], capture_output=True, text=True, timeout=300)
            self.assertEqual((done.returncode, done.stdout), (0, ""), done.stderr)

    def test_commands_print_what_one_process_does(self):
        grid = self.text("generate", "grid", 10, 10)
        for ranks in (1, 2, 3):
            self.assert_as_alone(ranks, "reliability", "-", "--up", "0.9", "--terminals", "0,45,99", stdin=grid)
            self.assert_as_alone(ranks, "polynomial", ISLAND, "--json")
        for line in (("pairs", ISLAND, "--csv"), ("estimate", ISLAND), ("report", ISLAND), ("--help",),
                     ("service", ROOT / "examples/networks/town.inp", "--down", "0.01")):
            self.assertEqual(self.assert_as_alone(2, *line).returncode, 0)

    def test_a_stream_stays_in_order_up_to_its_first_fault(self):
        graphs = subprocess.run(["nauty-geng", "-cq", "8"], capture_output=True, text=True, check=True).stdout
        self.assertEqual(self.assert_as_alone(2, "polynomial", "-", "--json", stdin=graphs).stdout.count("\n"), 11117)
        self.assert_as_alone(3, "reliability", self.file("few.g6", graphs[:7 * 50]), "--up", "0.5", "--csv")
        broken = graphs[:7 * 101] + "G?\nG?\n" + graphs[:7 * 100]
        for ranks in (2, 3):
            self.assertEqual(self.assert_as_alone(ranks, "polynomial", "-", "--json", stdin=broken).returncode, 2)

    def test_errors_and_limits_have_one_message(self):
        self.assert_as_alone(3, "polynomial", "no-such-file")
        self.assert_as_alone(2, "polynomial", ISLAND, "--no-such-flag")
        grid = self.text("generate", "grid", 14, 14)
        for flags, fragment in ((("--time-limit", "0.5"), "time limit"), (("--max-memory", "20M"), "memory limit")):
            done = run_on(3, "reliability", "-", "--up", "0.9", "--engine", "frontier", *flags, stdin=grid)
            self.assertEqual((done.returncode, done.stdout, done.stderr.count(fragment)), (3, "", 1), done.stderr)

    def test_ranks_solve_what_one_process_cannot_hold(self):
        line = "reliability", self.file("grid", self.text("generate", "grid", 13, 13)), "--up", "0.9", "--engine", "frontier"
        self.assertEqual(run(*line, "--max-memory", "50M").returncode, 3)
        self.assertEqual(run_on(3, *line, "--max-memory", "50M").stdout, self.text(*line))

    def test_a_signal_to_one_rank_ends_all(self):
        grid, page = self.file("grid", self.text("generate", "grid", 60, 60)), self.folder / "page.html"
        for sent, status in ((signal.SIGINT, 130), (signal.SIGKILL, 137)):
            with subprocess.Popen(line_for(2, "report", grid, "--down", "0.1", "-o", page), stderr=subprocess.PIPE, text=True) as launcher:
                time.sleep(1.5)
                ranks = [pid for path in Path(f"/proc/{launcher.pid}/task").glob("*/children") for pid in path.read_text().split()]
                os.kill(int(ranks[-1]), sent)
                told = launcher.communicate(timeout=30)[1]
            self.assertEqual((launcher.returncode, list(self.folder.iterdir())), (status, [grid]))
            self.assertEqual(told.count("interrupted"), sent == signal.SIGINT)

    def test_the_plain_program_has_no_mpi(self):
        self.assertNotIn("mpi", subprocess.run(["ldd", PROGRAM], capture_output=True, text=True, check=True).stdout)
