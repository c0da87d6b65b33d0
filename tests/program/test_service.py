"""service, blame and pairs, and sources for the other commands. The values are worked by hand."""

import json

from support import TRIANGLE, ProgramTest, run

FEEDER = "id,source,target,mtbf (h),mttr (h)\nL1,s,a,9,1\nL2,a,b,9,1\n"
LOADS = "id,source,demand (kW),customers\ns,yes,0,0\na,no,2,3\nb,no,10,1\n"


class Service(ProgramTest):
    def feeder(self, *args):
        return self.answer(*args, self.file("links.csv", FEEDER), "--nodes", self.file("nodes.csv", LOADS))

    def test_nodes_and_indices(self):
        got = self.feeder("service", "--frequency", "--number", "rational")
        self.assertEqual([(n["id"], n["unavailability"], n["failure_frequency"], n["mean_down_time"])
                          for n in got["nodes"]],
                         [("s", "0", "0", None), ("a", "1/10", "1/10", "1"), ("b", "19/100", "9/50", "19/18")])
        self.assertEqual([got[key] for key in ("method", "expected_unserved_demand", "saifi", "saidi", "caidi")],
                         ["exact", "21/10", "5256/5", "10731/10", "49/48"])
        self.assertEqual((got["energy_not_supplied"], got["units"]["energy_not_supplied"]),
                         ("18396", "kW times hours a year"))

    def test_a_unit_of_time_may_be_given(self):
        args = "service", "-", "--sources", "a", "--mtbf", 9, "--mttr", 1, "--frequency"
        self.assert_close(self.answer(*args, stdin="a b\n")["saifi"], 0.05)
        self.assert_close(self.answer(*args, "--time-unit", "day", stdin="a b\n")["saifi"], 0.05 * 365)

    def test_units_of_links_and_nodes_are_reconciled(self):
        nodes = self.file("n.csv", "id,source,mtbf (days),mttr (h),demand_MW\na,yes,1,8,2\n")
        args = "service", "-", "--nodes", nodes, "--frequency", "--mtbf", 9, "--mttr", 1, "--number", "rational"
        self.assert_fails(2, ["--time-unit", "no failure rate"], *args, stdin="a b\n")
        got = self.answer(*args, "--time-unit", "h", stdin="a b\n")
        self.assertEqual((got["nodes"][0]["failure_frequency"], got["expected_unserved_demand"], got["demand_unit"]),
                         ("1/32", "1/2", "MW"))

    def test_candidates_keep_their_own_probability(self):
        offers = self.file("offers.csv", "source,target,up\na,c,0.01\nb,c,\n")
        got = self.answer("design", "links", "-", "--mtbf", 9, "--mttr", 1, "--candidates", offers, stdin="a b\nb c\n")
        self.assert_close(got["additions"][0]["reliability"], 0.9 * 0.99)

    def test_the_table_is_short_and_starts_with_the_worst(self):
        chain = "".join(f"n{i} n{i + 1}\n" for i in range(30))
        args = "service", "-", "--sources", "n0", "--down", "0.001"
        rows = self.text(*args, stdin=chain).split("minutes a year\n")[1].splitlines()
        self.assertEqual((len(rows), rows[0].split()[:3]), (10, ["n30", "0.029569", "1.5"]))
        self.assertIn("n0 ", self.text(*args, "--top", 0, stdin=chain))
        self.assertEqual(len(self.text(*args, "--csv", stdin=chain).splitlines()), 32)

    def test_a_wide_network_is_enclosed_unless_told_otherwise(self):
        grid = self.text("generate", "grid", 18, 18)
        args = "service", "-", "--sources", 0, "--down", "1e-4"
        got = self.answer(*args, stdin=grid)
        corner = got["nodes"][-1]
        self.assertEqual((got["method"], got["converged"]), ("enclosure", True))
        self.assertTrue(corner["unavailability_lower"] < 2.00041e-8 and 2.00039e-8 < corner["unavailability_upper"])
        self.assert_fails(3, ["--tolerance"], *args, "--exact", "--max-memory", "20M", stdin=grid)

    def test_an_estimate(self):
        got = self.feeder("service", "--estimate", "--seed", 3, "--max-samples", 1000000)
        self.assertTrue(self.answer("service", "-", "--up", 1, "--sources", "a", "--estimate", stdin="a b\n")["converged"])
        self.assertLess(abs(got["expected_unserved_demand"] - 2.1), 4 * got["standard_error"])

    def test_cuts_of_a_node(self):
        cuts = self.feeder("service", "--cuts", "b", "--count", 5)["cuts"]
        self.assertEqual([([link["id"] for link in cut["links"]], cut["chance"]) for cut in cuts],
                         [(["L1"], 0.1), (["L2"], 0.1)])

    def test_blame(self):
        got = self.feeder("blame", "--number", "rational")
        self.assertEqual([(r["avoidable"], r["added_if_down"]) for r in got["links"]], [("11/10", "99/10"), ("9/10", "81/10")])
        self.assertEqual([r["added_if_down"] for r in got["nodes"]], ["99/10", "99/10", "81/10"])
        got = self.feeder("blame", "--links-only", "--tolerance", "1e-3")
        self.assertNotIn("nodes", got)
        self.assert_close(got["links"][0]["avoidable"], 1.1)

    def test_pairs(self):
        self.assertEqual([p["availability"] for p in self.feeder("pairs", "--number", "rational")["pairs"]],
                         ["9/10", "81/100", "9/10"])
        wanted = self.file("traffic.csv", "source,target,demand\nb,s,100\ns,b,0\n")
        self.assert_close(self.feeder("pairs", "--demands", wanted)["expected_unserved_demand"], 19)

    def test_other_commands_take_sources(self):
        args = "-", "--up", "0.9", "--sources", "a,b"
        for command in "reliability", "importance", "estimate":
            self.assert_close(self.answer(command, *args, stdin=TRIANGLE)["unreliability"], 0.01)
        self.assert_close(self.answer("enclose", *args, stdin=TRIANGLE)["unreliability_upper"], 0.01, 1e-6)
        link = self.answer("importance", *args, "--number", "rational", stdin=TRIANGLE)["links"][1]
        self.assertEqual((link["risk_achievement_worth"], link["risk_reduction_worth"], link["fussell_vesely"]),
                         ("10", None, "1"))
        got = self.feeder("reliability", "--frequency", "--number", "rational")
        self.assertEqual((got["failure_frequency"], got["mean_up_time"], got["time_unit"]), ("9/50", "9/2", "hour"))

    def test_an_attribute_does_not_change_reliability(self):
        gml = "graph [ node [ id 0 source 1 ] node [ id 1 source 1 ] edge [ source 0 target 1 up 0.5 ] ]"
        self.assertEqual(json.loads(run("reliability", "-", "--json", stdin=gml).stdout)["reliability"], 0.5)
        self.assertEqual(self.answer("service", "-", stdin=gml)["expected_unserved_demand"], 0)

    def test_links_for_service(self):
        offers = self.file("offers.csv", "source,target,up\ns,a,0.9\ns,b,0.9\n")
        added, = self.feeder("design", "links", "--candidates", offers, "--unserved-demand")["additions"]
        self.assertEqual(added["target"], "b")
        self.assert_close(added["expected_unserved_demand"], 12 * 0.019)

    def test_refusals_and_a_node_out_of_reach(self):
        args = "service", "-", "--up", "0.9"
        self.assert_fails(2, ["no source", "--sources"], *args, stdin=TRIANGLE)
        self.assert_fails(2, ['"z"'], *args, "--sources", "z", stdin=TRIANGLE)
        self.assert_fails(2, ['"a"', "negative demand"], *args, "--nodes", self.file("n.csv", "id,demand\na,-1\n"),
                          stdin=TRIANGLE)
        self.assert_fails(2, ["no failure rates"], "service", "-", "--sources", "a", "--frequency", stdin="a b 0.9\n")
        got = json.loads(run(*args, "--sources", "a", "--json", stdin="a b\nb a\nb e\nc d\n").stdout)
        self.assertEqual(got["nodes"][-1]["availability"], 0)
        self.assertIn('"c", "d"', got["notices"][0])
