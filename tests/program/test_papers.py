"""The commands that reach the papers' results, against enumeration and closed forms."""

import csv
import itertools
import math
from fractions import Fraction

from support import ProgramTest, run

K4 = "a b\na c\na d\nb c\nb d\nc d\n"


def binomial(n, k, p):
    return math.comb(n, k) * p**k * (1 - p)**(n - k)


class Harary(ProgramTest):
    def test_cut_weights(self):
        graph = self.text("generate", "harary", 10, 3)
        weights = self.answer("cuts", "-", "--weights", stdin=graph)["cuts_by_size"]
        self.assertEqual([int(count) for count in weights], [0, 0, 0, 10, 20, 40, 80, 105, 105, 80, 40, 20, 10, 0, 0, 1])

    def test_an_odd_degree_has_a_tight_bound(self):
        graph = self.text("generate", "harary", 10, 3)
        truth = self.answer("reliability", "-", "--down", "0.01", stdin=graph)["unreliability"]
        bounds = {row["name"]: row for row in self.answer("bounds", "-", "--down", "0.01", stdin=graph)["bounds"]}
        self.assertTrue(truth < bounds["Harary sum"]["unreliability_upper"] < 1.05 * truth)


class Complete(ProgramTest):
    def test_bounds(self):
        got = self.answer("complete", "--vertices", 4, "--down", "1/4", "--bounds", "--number", "rational")
        q = Fraction(1, 4)
        expected = {"all_upper": 4 * q**3 - 6 * q**5, "all_lower": 4 * q**3 + 3 * q**4,
                    "all_lower_closed_form": q**2 * ((1 + q)**4 - 1 - q**4),
                    "all_upper_by_edge_count": sum(binomial(6, k, 1 - q) for k in range(3)),
                    "all_lower_by_edge_count": sum(binomial(6, k, 1 - q) for k in range(4)),
                    "pair_upper": 2 * q**3 - q**5, "pair_lower": 2 * q**3 * (1 + q)**2}
        self.assertEqual(len(got["bounds"]), len(expected))
        for row in got["bounds"]:
            low, high = Fraction(row["unreliability_lower"]), Fraction(row["unreliability_upper"])
            self.assertEqual(low if "upper" in row["name"] else high, expected[row["name"]], row["name"])
            self.assertTrue(low <= Fraction(got["not_" + row["measure"]]) <= high)

    def test_a_square_root_is_no_fraction(self):
        done = run("complete", "--vertices", 5, "--down", "1/3", "--bounds", "--approximations", "--number", "rational")
        self.assertEqual(done.returncode, 0)
        self.assertIn("pair_lower is left out", done.stderr)

    def test_bounds_only(self):
        got = self.answer("complete", "--vertices", 20000, "--up", "0.002", "--bounds-only")
        self.assertNotIn("P", got)
        self.assert_close(got["bounds"][0]["unreliability_lower"], 20000 * 0.998**19999, 1e-10)
        self.assert_fails(2, ["--node-up"], "complete", "--vertices", 5, "--up", 1, "--node-up", "0.5", "--bounds-only")
        self.assert_fails(2, ["--table"], "complete", "--vertices", 5, "--up", 1, "--table", "--bounds-only")
        self.assert_fails(3, ["limit of 60"], "complete", "--vertices", 61, "--up", "0.3", "--bounds-only", "--number", "rational")

    def test_approximations(self):
        got = self.answer("complete", "--vertices", 30, "--down", "0.64", "--node-up", "0.75", "--approximations")
        rows = {row["measure"]: row for row in got["approximations"]}
        expected = {"P": 30 * 0.64**29, "Q": 2 * 0.64**29, "R": 22.5 * 0.73**29, "S": 1 - 0.5625 * (1 - 1.28 * 0.73**28)}
        for measure, row in rows.items():
            self.assert_close(row["unreliability"], expected[measure])
            self.assertLess(abs(row["unreliability"] - got["not_" + measure]), row["error_order"])
        self.assert_close(got["error_decay"], 0.634)
        self.assert_close(rows["S"]["error_order"], 30 * 0.634**30)

    def test_distributions(self):
        got = self.answer("complete", "--vertices", 3, "--up", "1/3", "--node-up", "3/4", "--distributions", "--number", "rational")
        for key, p in ("working_links", Fraction(1, 3)), ("working_nodes", Fraction(3, 4)):
            self.assertEqual(list(map(Fraction, got[key])), [binomial(3, k, p) for k in range(4)])
        self.assertEqual(got["component_sizes"][:2], ["1/4", "27/64"])
        self.assert_fails(3, ["limit of 500000"], "complete", "--vertices", 100000, "--up", "0.5", "--distributions")


class Growth(ProgramTest):
    def test_the_papers_sequence(self):
        steps = self.answer("growth", "-", "--number", "rational", stdin="a b\nb c\na c\nc d\nd a\n")["steps"]
        self.assertEqual([" ".join(step["failure_distribution"]) for step in steps],
                         ["0 1", "0 1 1", "0 0 1 1", "0 1/4 1 1 1", "0 0 1/5 1 1 1"])
        self.assertEqual([step["mended_by_chord"] for step in steps],
                         [None, None, ["0", "2", "0"], None, ["0", "1", "5", "0", "0"]])

    def test_a_link_waits_until_it_touches_the_rest(self):
        steps = self.answer("growth", "-", stdin="a b\nd c\nc b\nd a\n")["steps"]
        self.assertEqual([step["added_as"] for step in steps], ["pendant"] * 3 + ["chord"])
        self.assertEqual(steps[-1]["failure_distribution"], [0, 0, 1, 1, 1])

    def test_refusals(self):
        self.assert_fails(2, ["not connected"], "growth", "-", stdin="a b\nc d\n")
        self.assert_fails(2, ["--up"], "growth", "-", "--up", "0.5", stdin=K4)
        self.assert_fails(3, ["limit of 500"], "growth", "-", stdin=self.text("generate", "cycle", 501))


class Threshold(ProgramTest):
    def test_the_named_laws(self):
        for law, expected in ((("--poisson", 4), 0.25), (("--degree-weights", "0,0,0,1"), 0.5),
                              (("--power-law", 3.25), 0.465792173574082), (("--power-law", 2.5), 0),
                              (("--power-law", 2.5, "--cutoff", 10), 0.647065938446055),
                              (("--power-law", 2.5, "--degree-range", "1,100"), 0.149157100326257)):
            got = self.answer("threshold", *law)
            self.assert_close(got["threshold"], expected)
        self.assert_close(got["continuous_threshold"], 1 / 9)
        self.assertIsNone(self.answer("threshold", "--power-law", 4)["threshold"])

    def test_failing_nodes(self):
        got = self.answer("threshold", "--poisson", 4, "--up", "0.625", "--node-up", "0.8")
        self.assert_close(got["link_threshold"], 0.3125)
        self.assert_close(got["share_averaged"], 0.8 * 0.79681213002002, 1e-12)  # S = 1 - exp(-2 S)

    def test_a_lifetime(self):
        line = "threshold", "--poisson", 4, "--edges", 10, "--rate", 1
        got = self.answer(*line)
        self.assert_close(got["percolation_time"], math.log(4), 1e-9)
        self.assert_close(got["giant_component_mean_lifetime"], sum(1 / k for k in range(3, 11)), 1e-9)
        last = list(csv.DictReader(self.text(*line, "--csv", "--until", 2).splitlines()))[-1]
        self.assert_close(last["loss"], sum(binomial(10, k, math.exp(-2)) for k in range(3)))

    def test_refusals(self):
        for fragment, *line in (("--poisson",), ("--power-law", "--cutoff", 3), ("exponent", "--power-law", 1),
                                ("--poisson", "--poisson", "x"), ("weight", "--degree-weights", "1,-1"),
                                ("lowest degree", "--power-law", 2, "--degree-range", "5,2"),
                                ("highest degree", "--power-law", 2, "--degree-range", "1,99999999999"),
                                ("--edges", "--poisson", 4, "--rate", 1), ("--edges", "--poisson", 4, "--edges", 5),
                                ("--points", "--poisson", 4, "--csv", "--points", 5),
                                ("--number", "--poisson", 4, "--number", "rational")):
            self.assert_fails(2, [fragment], "threshold", *line)


class FailingNodes(ProgramTest):
    def test_equal_nodes(self):
        got = self.answer("percolation", "-", "--up", "15/16", "--node-down", "0.2", stdin=K4)
        self.assertEqual((got["threshold"], got["link_threshold"]), (0.5, 0.625))
        self.assert_close(got["share_averaged"], 0.8 * 26 / 27)
        self.assert_close(got["share_by_messages"], 0.8 * 26 / 27, 1e-9)
        vote = sum(binomial(6, links, 15 / 16) * binomial(4, nodes, 0.8)
                   for links, nodes in itertools.product(range(7), range(5)) if links * nodes > 12)
        self.assert_close(got["giant_component_survival"], vote)
        last = self.text("percolation", "-", "--node-up", "0.75", "--csv", "--points", 1, stdin=K4).splitlines()[-1]
        for share in last.split(",")[1:]:
            self.assert_close(share, 0.75 * 26 / 27, 1e-9)

    def test_the_files_nodes(self):
        line = "percolation", "-", "--nodes", self.file("nodes.csv", "id,up\na,0.5\nb,1\nc,1\nd,1\n")
        got = self.answer(*line, "--up", 1, stdin=K4)
        self.assertEqual((got["link_threshold"], "share_averaged" in got), (None, False))
        self.assert_close(got["share_by_messages"], 3.5 / 4, 1e-9)
        self.assert_fails(2, ["perfect"], *line, "--rate", 1, stdin=K4)
        self.assert_fails(2, ["--node-up"], "percolation", "-", "--node-up", "0.5", "--rate", 1, stdin=K4)
