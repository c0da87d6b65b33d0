"""Each command's flags and JSON keys, against closed forms and published figures."""

import csv
import io
import json
import math
from fractions import Fraction

from support import BRIDGE, TRIANGLE, ProgramTest, run


class Commands(ProgramTest):
    def test_reliability_in_each_arithmetic(self):
        bridge = ["reliability", "-", "--terminals", "s,t", "--up", "90%"]
        got = self.answer(*bridge, stdin=BRIDGE)
        self.assertEqual((got["vertices"], got["edges"], got["engine"] != ""), (4, 5, True))
        self.assert_close(got["unreliability"], 0.02152)
        self.assertEqual(self.answer(*bridge, "--number", "rational", stdin=BRIDGE)["reliability"], "12231/12500")
        for digits in (1, 30, 200):
            third = self.answer("reliability", "-", "--down", "2/3", "--number", digits, stdin="a b\n")
            self.assertEqual(third["reliability"], ("3." + "3" * (digits - 1)).rstrip(".") + "e-01")
        self.assert_close(self.answer("reliability", "-", "--down", "1e-30", stdin=TRIANGLE)["unreliability"], 3e-60)

    def test_reliability_of_nodes_pairs_and_survivors(self):
        path = "s a 1\na t 1\n"
        self.assert_close(self.answer("reliability", "-", "--node-up", "0.9", stdin=path)["reliability"], 0.729)
        survivors = self.answer("reliability", "-", "--node-up", "0.9", "--survivors", stdin=path)
        self.assert_close(survivors["unreliability"], 0.081)
        worst = self.answer("reliability", "-", "--up", "0.5", "--worst-pair", stdin=path)
        self.assertEqual((worst["source"], worst["target"], worst["reliability"]), ("s", "t", 0.25))

    def test_graph6_traps(self):
        for text in ("C~", "C~\n", "C~\r\n", ">>graph6<<C~\n"):
            self.assert_close(self.answer("reliability", "-", "--up", "0.9", stdin=text)["reliability"], 0.995814)
        self.assertEqual(self.answer("reliability", "-", "--up", "0.9", stdin="@\n")["reliability"], 1)
        self.assert_fails(2, ["D?"], "reliability", "-", "--up", "0.9", stdin="D?\n")

    def test_polynomial(self):
        got = self.answer("polynomial", "-", "--form", "power,H", stdin=self.text("generate", "petersen"))
        self.assertEqual(got["F"], "1 15 105 445 1230 2172 2000".split() + ["0"] * 9)
        self.assertEqual((sum(map(int, got["H"])), sum(map(int, got["power"]))), (2000, 1))

    def test_cuts(self):
        k4 = self.text("generate", "complete", 4)
        got = self.answer("cuts", "-", "--measures", stdin=k4)
        self.assertEqual(got["minimal_cuts_by_size"], list("0004300"))
        self.assertEqual((got["edge_connectivity"], got["spanning_trees"], got["super_lambda"]), (3, "16", True))
        listed = self.text("cuts", "-", "--list", "--max-size", 2, "--terminals", "s,t", "--json", stdin=BRIDGE)
        self.assertEqual(sorted(json.loads(line)["links"] for line in listed.splitlines()), [[0, 1], [3, 4]])

    def test_bounds_and_enclosure_hold_the_truth(self):
        petersen = self.text("generate", "petersen")
        truth = 1 - Fraction("0.988566914643696")
        bounds = self.answer("bounds", "-", "--down", "0.1", stdin=petersen)["bounds"]
        self.assertIn("spanning trees", [bound["name"] for bound in bounds])
        enclosure = self.answer("enclose", "-", "--down", "0.1", "--tolerance", "1e-12", stdin=petersen)
        for bound in [*bounds, enclosure]:
            self.assertTrue(bound["unreliability_lower"] <= truth <= bound["unreliability_upper"], bound)
        self.assert_close(enclosure["unreliability_lower"], truth, 1e-12)

    def test_estimate(self):
        got = self.answer("estimate", "-", "--down", "1e-6", "--seed", 5, stdin=self.text("generate", "hypercube", 4))
        self.assertLess(abs(got["unreliability"] - 16e-24), 4 * got["standard_error"] + 1e-27)
        self.assertLessEqual(got["standard_error"], 0.01 * got["unreliability"])

    def test_complete_and_ensemble(self):
        got = self.answer("complete", "--vertices", 5, "--up", "1/3", "--node-up", "3/4", "--number", "rational")
        self.assertEqual([got[key] for key in "PQRS"], ["6515/19683", "11651/19683", "6239/20736", "12157/41472"])
        got = self.answer("ensemble", "--vertices", 7, "--edges", 12, "--down", "0.01")
        self.assert_close(got["unconnected"], 7 / 646)
        self.assert_close(got["unreliability"], 1.290622623951e-02, 1e-12)
        self.assert_close(got["unreliability_upper"], 1.290727009421e-02, 1e-12)
        self.assertLess(got["unreliability_lower"], got["unreliability"])

    def test_an_ensemble_shows_its_bounds_beside_the_exact_mean(self):
        asked = "ensemble", "--vertices", 7, "--edges", 12, "--down", "0.01"
        self.assertRegex(self.text(*asked), r"unreliability +0.01290622623")
        for flags in ([], ["--bounds-only"], ["--number", 12]):
            self.assertRegex(self.text(*asked, *flags), r"unreliability upper +0.0129072700")

    def test_lifetime(self):
        got = self.answer("lifetime", "-", "--rate", 1, "--number", "rational", stdin=TRIANGLE)
        self.assertEqual((got["signature"], got["mean_time_to_failure"]), (["0", "1", "0"], "5/6"))
        got = self.answer("lifetime", "-", "--weibull", "2,3", stdin="a b\n")
        self.assert_close(got["mean_time_to_failure"], 3 * math.gamma(1.5), 1e-9)
        curve = self.text("lifetime", "-", "--rate", 2, "--csv", "--points", 4, "--until", 1, stdin="a b\nb c\n")
        last = list(csv.DictReader(io.StringIO(curve)))[-1]
        self.assert_close(last["reliability"], math.exp(-4))
        self.assert_close(last["hazard_rate"], 4, 1e-9)
        self.assert_close(self.answer("lifetime", "-", "--gamma", "2000,3", stdin="a b\n")["mean_time_to_failure"], 6000, 1e-9)

    def test_percolation(self):
        k4 = self.text("generate", "complete", 4)
        got = self.answer("percolation", "-", "--up", "0.75", stdin=k4)
        self.assertEqual(got["threshold"], 0.5)
        self.assert_close(got["share_averaged"], 1 - (1 / 3) ** 3, 1e-9)  # u = 1/4 + 3/4 u^2
        self.assertIsNone(self.answer("percolation", "-", stdin="a b\n")["threshold"])
        self.assertEqual(run("percolation", "-", "--csv", "--points", 2, stdin=k4).stdout.splitlines()[-1], "1.0,1.0,1.0")

    def test_importance(self):
        got = self.answer("importance", "-", "--number", "rational", stdin="a b 1/2\nb c 1/3\n")
        self.assertEqual([link["birnbaum"] for link in got["links"]], ["1/3", "1/2"])
        self.assertEqual([node["birnbaum"] for node in got["nodes"]], ["1/6"] * 3)

    def test_importance_in_digits_survives_cancellation(self):
        ladder = self.text("generate", "grid", 2, 12, "--down", "1e-20")
        rounded, exact = (self.answer("importance", "-", "--terminals", "0,1", "--number", number, stdin=ladder)["links"] for number in (30, "rational"))
        for got, expected in zip(rounded, exact):
            self.assertLess(abs(Fraction(got["birnbaum"]) / Fraction(expected["birnbaum"]) - 1), 1e-29)

    def test_design(self):
        got = self.answer("design", "topology", "--vertices", 10, "--down", "0.001", "--target", "0.999999")
        self.assertEqual((got["degree"], got["edges"]), (3, 15))  # a ring has 45 cuts of two links
        got = self.answer("design", "circulant", "--vertices", 10, "--degree", 4, "--frequent-failures")
        self.assertEqual((got["jumps"], got["spanning_trees"]), ([1, 4], "40960"))  # C5 with each vertex doubled
        got = self.answer("design", "availability", "-", "--target", "0.972", stdin=TRIANGLE)
        self.assert_close(got["link_down"], 0.1, 1e-12)
        offers = self.file("offers.csv", "from,to,cost\na,b,1\na,c,1\n")
        got = self.answer("design", "links", "-", "--up", "0.9", "--candidates", offers, stdin="a b\nb c\n")
        self.assertEqual([(row["source"], row["target"]) for row in got["additions"]], [("a", "c")])
        self.assert_close(got["additions"][0]["reliability"], 0.972)
        offers = self.file("offers.csv", "from,to,km\na,b,20\n")
        got = self.answer("design", "links", "-", "--down-per-length", "0.01", "--candidates", offers, stdin="from,to,km\na,b,10\n")
        self.assert_close(got["additions"][0]["unreliability"], 0.1 * 0.2)
        got = self.answer("design", "compare", "-", self.file("one.edges", "s t\n"), "--terminals", "s,t", stdin=BRIDGE)
        self.assertEqual((got["more_reliable"], got["crossings"][0]["link_up_lower"]), ("depends", 0.5))

    def test_a_seed_names_one_graph_for_good(self):
        # SplitMix64 and Floyd's sampling, written out again.
        mask = 2**64 - 1

        def scramble(x):
            x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9 & mask
            x = (x ^ x >> 27) * 0x94D049BB133111EB & mask
            return x ^ x >> 31

        pairs = [(u, v) for v in range(9) for u in range(v)]
        state, taken = scramble(scramble(7)), set()
        for last in range(len(pairs) - 20, len(pairs)):
            state = (state + 0x9E3779B97F4A7C15) & mask
            drawn = scramble(state) % (last + 1)
            taken.add(last if drawn in taken else drawn)
        self.assertEqual(self.text("generate", "gnm", 9, 20, "--seed", 7).splitlines(),
                         ["%d %d" % pairs[i] for i in sorted(taken)])
