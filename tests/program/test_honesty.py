"""A result is right, or says that it is not."""

import json
import subprocess
from fractions import Fraction

from support import ISLAND, PROGRAM, ProgramTest, run

K4 = "a b\na c\na d\nb c\nb d\nc d\n"


class Honesty(ProgramTest):
    def test_a_design_allows_for_its_rounded_input(self):
        design = self.answer("design", "topology", "--vertices", 4, "--up", "5/7", "--target", "499999993/700000000", "--worst-pair")
        self.assertEqual(design["edges"], 4)
        self.assertGreaterEqual(Fraction(design["unreliability_upper"]), Fraction(576, 2401))

    def test_underflow_is_told(self):
        ring = self.text("generate", "cycle", 2000)
        for line in ("reliability - --up 0.5", "polynomial - --up 0.5", "estimate - --up 0.5", "importance - --down 1e-200",
                     "reliability - --down 1e-400", "complete --vertices 1200 --up 0.5"):
            with self.subTest(line):
                done = run(*line.split(), "--json", stdin=ring)
                self.assertIn("underflows", done.stderr)
                self.assertIn("underflows", json.loads(done.stdout)["notices"][0])
        digits = self.answer("reliability", "-", "--up", "0.5", "--number", 15, stdin=ring)["reliability"]
        self.assertLess(abs(Fraction(digits) / Fraction(2001, 2**2000) - 1), 1e-14)
        self.assertEqual(self.answer("reliability", "-", "--up", 1, stdin=ring)["unreliability"], 0)

    def test_the_report_has_finite_nines_unless_nothing_can_fail(self):
        self.assertIn("<dd>over 300</dd>", self.text("report", "-", "--down", "1e-200", stdin=K4))
        self.assertIn("<dd>&#8734;</dd>", self.text("report", "-", "--down", 0, stdin=K4))

    def test_tables_show_the_digits_after_the_nines(self):
        for flags, shown in (("--down 6.57e-8 --number 3", "0.9999999343"), ("--down 1e-20", "1 - 1e-20"),
                             ("--down 2e-30 --number 2", "1 - 2.0e-30"), ("--up 0.505 --number 3", "0.505"),
                             ("--down 0.09999 --number 2", "0.90"), ("--down 1e-3 --number 200", "0.999" + "0" * 199)):
            self.assertRegex(self.text("reliability", "-", *flags.split(), stdin="a b\n"), f"\nreliability +{shown}\n")

    def test_percolation_leaves_out_what_has_not_converged(self):
        done = run("percolation", "-", "--csv", "--points", 2, stdin=K4)
        self.assertEqual(done.stdout.splitlines()[2], "0.5,0.0,")
        self.assertIn("did not converge", done.stderr)

    def test_loops_have_no_vote(self):
        loops = K4 + "a a\nb b\nc c\nd d\n"
        self.assert_close(self.answer("percolation", "-", "--up", "0.5", stdin=loops)["giant_component_survival"], 22 / 64)
        self.assertEqual(*(self.answer("percolation", "-", "--rate", 1, stdin=text)["giant_component_mean_lifetime"]
                           for text in (K4, loops)))

    def test_a_long_plan_is_announced_at_once(self):
        torus = self.file("torus.edges", self.text("generate", "torus", 7, 300, "--down", "0.01"))
        with subprocess.Popen([PROGRAM, "reliability", torus, "--time-limit", "60"], stderr=subprocess.PIPE, text=True) as process:
            first = process.stderr.readline()
            process.kill()
        self.assertRegex(first, "expected to take about .*`netrel enclose`")

    def test_names_cannot_steer_a_terminal(self):
        name = "a\x1b[2J\x9b\u202eb"
        nodes = self.file("nodes.json", json.dumps({"nodes": [{"id": name, "up": 0.5}, {"id": "c"}],
                                                    "links": [{"source": name, "target": "c"}]}))
        column = self.file("column.csv", f"source,target,up ({name})\na,b,2\n")
        for line in (["bounds", nodes, "--up", 1], ["importance", nodes, "--up", 1], ["reliability", column], ["reliability", name],
                     ["reliability", ISLAND, "--terminals", name], ["reliability", ISLAND, "--engine", name], [name]):
            done = run(*line)
            self.assertRegex(done.stdout + done.stderr, r"a\?\[2J\?\?b")
        for line in (["importance", nodes, "--up", 1, "--json"], ["cuts", nodes, "--list"]):
            self.assertNotRegex(self.text(*line), "[\x1b\x9b]")
