"""Limits on paths, and the shortfall."""

import json
from fractions import Fraction

from support import ISLAND, ROOT, ProgramTest, run

POWER = ROOT / "examples/networks/power"
ROUTES = "from,to,length (km),latency (ms)\ns,t,0.3,9\ns,a,0.1,1\na,t,0.2,1\ns,b,0.1,1\nb,t,0.3,1\n"


class Paths(ProgramTest):
    def given(self, links=ROUTES):
        return self.file("links.csv", links), "--down", "1/10", "--sources", "s", "--terminals", "t"

    def test_a_latency_is_never_taken_for_the_length_of_a_rate(self):
        asked = ("reliability", self.file("links.csv", "from,to,km,ms,span\ns,t,100,1,100\n"), "--sources", "s", "--terminals", "t",
                 "--failure-rate", "0.01/km/year", "--mttr", "1 year", "--max-length", 1000)
        for column in ("ms", "span"):
            self.assert_fails(2, [f'"{column}" the length for the failure rates'], *asked, "--length-attribute", column)
        self.assert_fails(2, ["disagree"], *asked, "--length-attribute", "ms", "--length-unit", "km")
        for flags in ([], ["--length-attribute", "km"], ["--length-attribute", "span", "--length-unit", "km"]):
            self.assert_close(self.answer(*asked, *flags)["unreliability"], 0.5)

    def test_each_limit_leaves_its_own_paths(self):
        for limit, expected in ((("--max-hops", 1), "1/10"), (("--max-length", 0.3), "19/1000"), (("--max-length", 0.29), "1"),
                                (("--max-length", 0.4), "361/100000"), (("--max-length", 0.4, "--max-hops", 1), "1/10"),
                                (("--max-length", 2, "--length-attribute", "latency"), "361/10000")):
            with self.subTest(limit):
                truth = float(Fraction(expected))
                self.assertEqual(self.answer("reliability", *self.given(), *limit, "--number", "rational")["unreliability"], expected)
                self.assert_close(self.answer("reliability", *self.given(), *limit)["unreliability"], truth)
                bounds = self.answer("enclose", *self.given(), *limit)
                self.assertTrue(bounds["unreliability_lower"] <= Fraction(expected) <= bounds["unreliability_upper"])
                self.assert_close(self.answer("estimate", *self.given(), *limit)["unreliability"], truth, 0.05)

    def test_the_limit_is_shown_with_its_unit(self):
        found = self.answer("reliability", *self.given(), "--max-length", 0.3)
        self.assertEqual((found["max_length"], found["units"], found["engine"]), (0.3, {"max_length": "km"}, "splitting"))

    def test_what_cannot_be_honoured_is_refused(self):
        for command in ("service", "blame", "importance", "polynomial", "cuts", "shortfall", "report"):
            self.assert_fails(2, ["--max-hops"], command, ISLAND, "--max-hops", 2)
        for other in (("--frequency",), ("--engine", "tree"), ("--valves", "TCV"), ("--worst-pair",)):
            self.assert_fails(2, ["--max-hops", other[0]], "reliability", ISLAND, "--max-hops", 2, *other)
        self.assert_fails(2, ["--max-length", "--sources"], "reliability", ISLAND, "--max-length", 2)
        self.assert_fails(2, ["--max-length"], "reliability", *self.given(), "--max-length", -1)
        self.assert_fails(2, ["links.csv:2", "no length"], "enclose", *self.given("from,to\ns,t\n"), "--max-length", 1)


class Shortfall(ProgramTest):
    EXAMPLE = POWER / "lines.csv", "--nodes", POWER / "buses.csv", "--units", POWER / "units.csv"

    def small(self):
        return (self.file("links.csv", "id,from,to,capacity,down\nx,plant,town,50,0.1\n"),
                "--nodes", self.file("nodes.csv", "id,demand\ntown,40\n"),
                "--units", self.file("units.csv", "node,capacity,down,count\nplant,30,1/5,2\n"))

    def test_a_closed_form_with_its_blame(self):
        found = self.answer("shortfall", *self.small(), "--number", "rational")
        of_units = Fraction(8, 25) * 10 + Fraction(1, 25) * 40
        mean = 4 + of_units * Fraction(9, 10)
        self.assertEqual(found["method"], "exact")
        self.assertIn("transport model", found["assumes"])
        self.assertEqual(Fraction(found["loss_of_load_probability"]), 1 - Fraction(9, 10) * Fraction(16, 25))
        self.assertEqual(Fraction(found["expected_shortfall"]), mean)
        self.assertEqual(Fraction(found["links"][0]["avoidable"]), mean - of_units)
        self.assertEqual([Fraction(row["avoidable"]) for row in found["supply_units"]], [mean - 4 - Fraction(9, 5)] * 2)

    def test_every_method_holds_the_exact_value(self):
        exact = self.answer("shortfall", *self.EXAMPLE, "--exact")
        for flags, ending in ((("--tolerance", 0.01), ""), (("--estimate",), "_confidence")):
            found = self.answer("shortfall", *self.EXAMPLE, *flags)
            self.assertTrue(found["converged"])
            for key in ("loss_of_load_probability", "expected_shortfall"):
                self.assertTrue(found[f"{key}{ending}_lower"] <= exact[key] <= found[f"{key}{ending}_upper"])
            for row, truth in zip(found["supply_units"], exact["supply_units"], strict=True):
                self.assertLessEqual(abs(row["avoidable"] - truth["avoidable"]), found["avoidable_error"])

    def test_full_memory_turns_to_sampling(self):
        units = self.file("units.csv", "node,capacity,down\n" + "".join(f"plant,{100 + i},0.2\n" for i in range(120)))
        done = run("shortfall", self.file("links.csv", "from,to,down\nplant,town,0\n"), "--units", units,
                   "--nodes", self.file("nodes.csv", "id,demand\ntown,14500\n"), "--max-memory", "40M", "--json")
        found = json.loads(done.stdout)
        chances = {0: 1.0}
        for size in range(100, 220):
            chances = {total: 0.2 * chances.get(total, 0) + 0.8 * chances.get(total - size, 0) for total in range(19141)}
        self.assertEqual(found["method"], "estimate")
        self.assertLess(abs(found["expected_shortfall"] - sum(chance * max(0, 14500 - total) for total, chance in chances.items())),
                        4 * found["standard_error"])

    def test_defaults_that_decide_the_answer_are_told(self):
        def notices(links, nodes):
            return run("shortfall", self.file("links.csv", links), "--nodes", self.file("nodes.csv", nodes), "--down", 0.1).stderr

        self.assertIn("rating=capacity", notices("from,to,rating\na,b,5\n", "id,source,demand\na,yes,0\nb,no,9\n"))
        self.assertIn("no capacity was read", notices("from,to\na,b\n", "id,source,demand\na,yes,0\nb,no,9\n"))
        self.assertIn("are no sources", notices("from,to\na,b\n", "id,source,demand,capacity\na,yes,0,4\nb,no,9,2\n"))

    def test_what_cannot_be_honoured_is_refused(self):
        for command in ("service", "reliability", "blame"):
            self.assert_fails(2, ["--units"], command, *self.small())
        for flag in ("--devices", "--terminals"):
            self.assert_fails(2, [flag], "shortfall", *self.small(), flag, "x")
