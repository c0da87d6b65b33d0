"""A result is right, or says that it is not."""

import json
import re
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
        for line in (["importance", nodes, "--up", 1, "--json"], ["cuts", nodes, "--list"],
                     ["importance", nodes, "--up", 1, "--csv"], ["cuts", nodes, "--list", "--csv"]):
            self.assertNotRegex(self.text(*line), "[\x1b\x9b]")
            self.assertIn(r"a\u001b[2J\u009b", self.text(*line))

    def test_a_node_with_only_a_limit_is_shown_so_and_not_ranked(self):
        # A leaf hangs from a complete graph, whose own nodes are cut off with about 2e-27.
        net = self.text("generate", "complete", 10) + "0 leaf\n"
        line = ("service", "-", "--sources", 0, "--mtbf", "999 h", "--mttr", "1 h", "--frequency", "--tolerance", "1e-3")
        found = self.answer(*line, stdin=net)
        for key, truth in (("expected_unserved_demand", 1e-3), ("unserved_share", 1e-3 / 11), ("saifi", 8.76 / 11),
                           ("saidi", 8.76 / 11), ("caidi", 1), ("asai", 1 - 1e-3 / 11), ("energy_not_supplied", 8.76)):
            self.assertTrue(found[key + "_lower"] <= truth <= found[key + "_upper"] <= found[key + "_lower"] * 1.001, key)
        self.assertEqual([node["only_below"] for node in found["nodes"]], [False] + [True] * 9 + [False])
        self.assertTrue(all(node["unavailability"] == node["unavailability_upper"] > 2e-27 for node in found["nodes"][1:10]))
        ranked, unranked = self.text(*line, "--top", 0, stdin=net).split("nodes that are not ranked")
        self.assertRegex(ranked, r"\nleaf +0.001 +3.0 .*\n0 +0 +all .*\n\n$")
        self.assertEqual(len(re.findall(r"\n\d +below \S+ +at least ", unranked)), 9)

    def test_the_report_does_not_rank_a_node_with_only_a_limit(self):
        page = self.text("report", "-", "--sources", 0, "--down", "0.001", stdin=self.text("generate", "complete", 16) + "0 leaf\n")
        self.assertIn("Not ranked: 15 nodes, known only to be down for less than", page)
        self.assertEqual(page.count(": below "), 15)

    def test_an_unconverged_estimate_shows_no_narrow_interval(self):
        done = run("estimate", "-", "--up", "0.0001", "--max-samples", 1000, stdin=self.text("generate", "complete", 40))
        self.assertEqual(done.returncode, 3)
        self.assertRegex(done.stdout, r"\nreliability +below ")
        self.assertIn("anywhere in its interval", done.stderr)

    def test_exclusive_risks_from_a_file_leave_their_exact_rest(self):
        risks = self.file("risks.csv", "risk,link,down\nA,L,0.7\nB,L,0.29999999999999999999\n")
        links = self.file("links.csv", "id,from,to,down\nL,a,b,0\n")
        flags = (links, "--risks", risks, "--exclusive-risks")
        self.assert_close(self.answer("reliability", *flags)["reliability"], 1e-20)
        self.assert_close(self.answer("service", *flags, "--sources", "a")["nodes"][1]["availability"], 1e-20)
        self.assert_close(self.answer("enclose", *flags)["reliability_lower"], 1e-20, 1e-12)

    def test_a_frequency_has_all_its_digits_where_some_cancel(self):
        # By enumeration of the 256 states in fractions, the frequency is (1.5 - 1.5e-40) times 1e-130.
        links = ("from,to,mtbf,mttr\n1,0,1e90,1\n3,2,1e90,1\n3,1,1e90,1\n4,0,1,1\n"
                 "4,2,1e90,1\n3,0,1e40,1\n2,1,1,1\n4,3,1e90,1\n")
        found = self.answer("reliability", self.file("links.csv", links), "--terminals", "0,1", "--frequency", "--number", 45)
        self.assertEqual(found["failure_frequency"], "1.4" + "9" * 38 + "85000e-130")

    def test_signature_and_lifetime_tell_how_they_take_what_has_no_type(self):
        links = self.file("links.csv", "from,to,make,failure_rate,repair_time\na,b,old,5,1\nb,c,,2,1\n")
        flags = (links, "--type-attribute", "make", "--law", "old=exponential(1)", "--json")
        for command, mean, words in (("signature", 1, "never fails here"), ("lifetime", 1 / 3, "keep the file's own")):
            done = run(command, *flags)
            self.assert_close(json.loads(done.stdout)["mean_time_to_failure"], mean, 1e-9)
            self.assertRegex(done.stderr, words + '.*"b-c"')
