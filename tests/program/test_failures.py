"""Bad usage ends in exit 2 and a limit in exit 3, with the cause, and nothing is lost."""

import os
import pty
import resource
import select
import signal
import subprocess
import unittest

from support import ISLAND, PROGRAM, TRIANGLE, ProgramTest, run


# A sanitizer cannot start within a cap on its addresses, and has a cap of its own.
IS_SANITIZED = "ASAN_OPTIONS" in os.environ


def cap_memory():
    if not IS_SANITIZED:
        resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))


class Failures(ProgramTest):
    def test_bad_usage(self):
        for value in ("", "nan", "1.5", "-0.1", "1/0"):
            self.assert_fails(2, ["--up", f'"{value}"'], "reliability", ISLAND, "--up", value)
        self.assert_fails(2, ["reliabilty", "reliability"], "reliabilty")
        self.assert_fails(2, ["missing.gml"], "reliability", "missing.gml")
        self.assert_fails(2, ["--up P or --down Q"], "reliability", "-", stdin=TRIANGLE)
        self.assert_fails(2, ["Eastprot", "Eastport"], "reliability", ISLAND, "--terminals", "Quarry,Eastprot")
        self.assert_fails(2, ["--threads", "-1"], "reliability", ISLAND, "--threads", "-1")
        self.assert_fails(2, ["11 edges", "10 pairs"], "ensemble", "--vertices", 5, "--edges", 11, "--up", 1)
        self.assert_fails(2, ["at least 1"], "complete", "--vertices", 0, "--up", 1)

    def test_no_input_is_silently_ignored(self):
        nodes = self.file("nodes.gml", self.text("generate", "cycle", 4, "--up", "0.9", "--node-up", "0.5", "--to", "gml"))
        self.assert_fails(2, ["nodes to be perfect"], "polynomial", nodes, "--up", "0.9")
        self.assert_fails(2, ["nodes to be perfect"], "design", "compare", nodes, ISLAND)
        self.assert_fails(2, ["--down-per-length"], "reliability", ISLAND, "--up", "0.9", "--down-per-length", "1e-3")
        self.assert_fails(2, ["--down-per-length"], "reliability", ISLAND, "--length-attribute", "km")
        self.assert_fails(2, ["--csv"], "percolation", ISLAND, "--up", "0.9", "--csv")
        offers = self.file("offers.csv", "from,to,cost\na,b,\na,c,82\n")
        self.assert_fails(2, ["offers.csv", "link 1", "no cost"], "design", "links", "-", "--up", "0.9", "--candidates", offers, stdin=TRIANGLE)

    def test_limits(self):
        grid = self.text("generate", "grid", 30, 30, "--down", "0.01")
        self.assert_fails(3, ["boundary of 30", "enclose", "estimate"], "reliability", "-", stdin=grid)
        self.assert_fails(3, ["time limit of 0.1"], "reliability", "-", "--engine", "pivotal", "--time-limit", "0.1", stdin=grid)
        done = run("enclose", "-", "--max-states", 4, stdin=grid)
        self.assertEqual(done.returncode, 3)
        self.assertRegex(done.stdout, "converged +no")

    @unittest.skipIf(IS_SANITIZED, "it needs the cap on addresses")
    def test_a_sweep_under_a_memory_cap_ends_in_a_message(self):
        torus = self.text("generate", "torus", 8, 40, "--down", "0.01")
        self.assert_fails(3, ["boundary of"], "reliability", "-", stdin=torus, preexec_fn=cap_memory)

    def test_hostile_files(self):
        entities = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(12))
        files = {
            "brackets.gml": "graph [ " + "a [ " * 10**6,
            "brackets.json": '{"nodes": ' + "[" * 10**6,
            "elements.graphml": "<graphml>" + "<a>" * 10**6,
            "bomb.graphml": f'<!DOCTYPE g [<!ENTITY e0 "x">{entities}]><graphml><graph><node id="&e12;"/></graph></graphml>',
            "huge.g6": "~~~~~~~~\n",
            "huge.s6": ":~~~~~~~~\n",
            "large.s6": ":~~?D|]C?\n",
            "exponent.edges": "a b 1e-999999999\n",
        }
        for name, content in files.items():
            with self.subTest(name):
                done = run("reliability", self.file(name, content), preexec_fn=cap_memory)
                self.assertIn(done.returncode, (2, 3))
                self.assertIn(name, done.stderr)

    def test_a_failed_run_leaves_the_output_as_it_was(self):
        page = self.file("report.html", "earlier")
        self.assert_fails(2, [], "report", ISLAND, "--terminals", "nowhere", "-o", page)
        self.assert_fails(3, [], "report", ISLAND, "--time-limit", "1e-9", "-o", page)
        self.assertEqual((page.read_text(), os.listdir(self.folder)), ("earlier", ["report.html"]))
        own = self.file("own.edges", TRIANGLE)
        self.assert_fails(2, ["--output"], "report", own, "--up", "0.9", "-o", own)
        self.assertEqual(own.read_text(), TRIANGLE)

    def test_progress_on_a_terminal_and_ctrl_c(self):
        grid = self.file("grid.edges", self.text("generate", "grid", 12, 12, "--down", "0.01"))
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        with subprocess.Popen([PROGRAM, "reliability", grid, "--engine", "pivotal", "--time-limit", "60"], stderr=terminal,
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
            shown = b""
            while b"%" not in shown and select.select([screen], [], [], 30)[0]:
                shown += os.read(screen, 100)
            process.send_signal(signal.SIGINT)
        self.assertIn(b"%", shown)
        self.assertEqual(process.returncode, -signal.SIGINT)
