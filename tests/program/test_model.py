"""Shared risks, one-way links, types and cuts of nodes."""

import json
import math

from support import BRIDGE, TRIANGLE, ProgramTest, run

PAIR = "id,source,target,down,duct\nnorth,a,b,0.1,d1\nsouth,a,b,0.1,d1; d2\n"
CHAIN = "source,target,up,directed\na,b,0.9,yes\nc,b,0.9,yes\nc,a,0.5,no\n"


class Risks(ProgramTest):
    def line(self, command, risks, *more):
        return (command, self.file("pair.csv", PAIR), "--risks", self.file("risks.csv", risks), *more)

    def test_every_method_takes_them(self):
        risks = "risk,down,link\nduct,0.01,north\nduct,,south\n"
        truth = 0.01 + 0.99 * 0.01
        self.assert_close(self.answer(*self.line("reliability", risks))["unreliability"], truth)
        self.assert_close(self.answer(*self.line("enclose", risks))["unreliability_upper"], truth, 1e-6)
        self.assert_close(self.answer(*self.line("estimate", risks))["unreliability"], truth, 0.04)
        self.assert_close(self.answer(*self.line("pairs", risks))["pairs"][0]["unavailability"], truth)
        [risk] = self.answer(*self.line("importance", risks))["risks"]
        self.assertEqual(risk["id"], "duct")
        self.assert_close(risk["birnbaum"], 0.99)
        self.assert_close(self.answer(*self.line("blame", risks, "--sources", "a"))["risks"][0]["avoidable"], 0.0099)
        cuts = self.answer(*self.line("service", risks, "--sources", "a", "--cuts", "b"))["cuts"]
        self.assertEqual(sorted((cut["risks"], len(cut["links"])) for cut in cuts), [([], 2), (["duct"], 0)])

    def test_from_an_attribute(self):
        line = "reliability", "-", "--risk-attribute", "duct", "--number", "rational"
        self.assertEqual(self.answer(*line, "--risk-down", "0.5", stdin=PAIR)["unreliability"], "211/400")
        table = self.file("ducts.csv", "risk;probability\nd1;0,5\nd2;0,5\n")
        self.assertEqual(self.answer(*line, "--risks", table, "--exclusive-risks", stdin=PAIR)["unreliability"], "11/20")
        self.assert_fails(2, ["<input>:2", '"d1"', "no probability"], *line, stdin=PAIR)

    def test_links_by_their_ends_and_rates(self):
        risks = self.file("risks.csv", "risk,mtbf,mttr,source,target\nflood,9,1,b,a\nflood,9,1,a,c\n")
        got = self.answer("reliability", "-", "--risks", risks, "--mtbf", "1e30", "--mttr", 1, "--frequency", stdin=TRIANGLE)
        self.assert_close(got["failure_frequency"], 0.1)

    def test_faults_name_their_line(self):
        for risks, *fragments in (("r,0.1,east,\n", "risks.csv:2", '"east"'),
                                  ("r,0.1,,z\n", "risks.csv:2", '"z"'),
                                  ("r,0.1,north,\nr,0.2,south,\n", "risks.csv:3", "two different"),
                                  ("r,0.6,north,\ns,0.5,south,\n", "risks.csv:3", "more than 1"),
                                  ("r,7,north,\n", "risks.csv:2", "probability")):
            self.assert_fails(2, fragments, *self.line("reliability", "risk,down,link,node\n" + risks, "--exclusive-risks"))
        self.assert_fails(2, ["--risks-sheet"], *self.line("reliability", "risk,down\n", "--risks-sheet", "one"))
        self.assert_fails(2, ["--exclusive-risks"], "reliability", "-", "--exclusive-risks", stdin=PAIR)

    def test_names_that_nearly_agree_are_noticed(self):
        done = run(*self.line("reliability", "risk,down,link\nOld duct,0.1,north\nold\u00a0duct,0.1,south\n"))
        self.assertIn("two risks have nearly the same name", done.stderr)

    def test_a_candidate_in_a_risk_is_refused(self):
        line = "design", "links", self.file("pair.csv", PAIR), "--risk-attribute", "duct", "--risk-down", "0.5", "--candidates"
        self.assert_fails(2, ['"d1"', "candidate"], *line, self.file("new.csv", "from,to,down,duct\na,b,0.1,d1\n"))
        [added] = self.answer(*line, self.file("new.csv", "from,to,down,duct\na,b,0.1,\n"))["additions"]
        self.assert_close(added["unreliability"], 0.1 * 211 / 400)

    def test_other_commands_refuse_them(self):
        for command in ("polynomial", "bounds", "cuts", "lifetime", "signature", "percolation", "convert"):
            self.assert_fails(2, ["--risks"], *self.line(command, "risk,down,link\nr,0.1,north\n"))


class Directions(ProgramTest):
    def test_they_count_where_there_are_sources(self):
        self.assert_close(self.answer("service", "-", "--sources", "a", stdin=CHAIN)["nodes"][2]["availability"], 0.5)
        nodes = self.file("nodes.csv", "id,source\na,yes\n")
        self.assert_close(self.answer("reliability", "-", "--nodes", nodes, "--terminals", "c", stdin=CHAIN)["reliability"], 0.5)
        both_ways = self.answer("service", "-", "--sources", "a", "--ignore-directions", stdin=CHAIN)
        self.assert_close(both_ways["nodes"][2]["availability"], 0.905)
        self.assertIn("both ways", run("reliability", "-", stdin=CHAIN).stderr)

    def test_a_one_way_candidate_is_refused(self):
        self.assert_fails(2, ["one-way", "candidate"], "design", "links", "-", "--sources", "a", "--candidates",
                          self.file("new.csv", CHAIN), stdin=CHAIN)

    def test_they_need_a_source(self):
        self.assert_fails(2, ["<input>:1", "--sources"], "reliability", "-", "--up", 1, "--directed", stdin=TRIANGLE)
        self.assert_fails(2, ["directed", "--sources"], "reliability", "-", "--up", 1, stdin="digraph { a -> b }")
        self.assert_fails(2, ["--directed"], "polynomial", "-", "--directed", stdin=TRIANGLE)

    def test_in_epanet_only_pumps_and_valves_have_one(self):
        model = "[JUNCTIONS]\nA 0 1\nB 0 1\n[RESERVOIRS]\nR 1\n[PIPES]\nP A R 1 1 1\nQ B A 1 1 1\n[PUMPS]\nU B R HEAD 1\n"
        for flags, truth in (((), 0.625), (("--directed",), 0.25)):
            self.assert_close(self.answer("service", "-", "--up", "0.5", *flags, stdin=model)["nodes"][1]["availability"], truth)

    def test_cuts_and_paths(self):
        self.assertEqual(self.text("cuts", "-", "--of", "nodes", "--list", stdin=BRIDGE), '"a" "b"\n')
        line = "cuts", "-", "--directed", "--sources", "s", "--terminals", "t"
        self.assertEqual(self.answer(*line, stdin=BRIDGE)["minimal_cuts_by_size"][:4], ["0", "0", "3", "1"])
        mixed = [json.loads(cut) for cut in self.text(*line, "--of", "both", "--list", "--json", stdin=BRIDGE).splitlines()]
        self.assertIn({"links": [1], "ends": [["s", "b"]], "nodes": ["a"]}, mixed)
        self.assertEqual(len(self.text("paths", "-", "--directed", "--from", "s", "--to", "t", stdin=BRIDGE).splitlines()), 3)


class Types(ProgramTest):
    LINKS = "source,target,make,failure_rate,lifetime\na,b,old,1,\na,b,old,1,\nb,c,new,,\"weibull(1, 0.25)\"\n"

    def test_a_signature_and_its_lifetime(self):
        laws = "--law", "old=exponential(1)", "--law", "new=exp:4"
        got = self.answer("signature", "-", "--type-attribute", "make", *laws, stdin=self.LINKS)
        self.assertEqual(got["types"], ["new", "old"])
        self.assertEqual([row["working"] for row in got["survival_signature"] if row["probability"] == "1"], [[1, 1], [1, 2]])
        self.assert_close(got["mean_time_to_failure"], 2 / 5 - 1 / 6, 1e-9)
        self.assert_fails(2, ['"new"', "--law"], "signature", "-", "--type-attribute", "make", "--law", "old=exp(1)", stdin=self.LINKS)
        self.assert_fails(2, ['"colour"'], "signature", "-", "--type-attribute", "colour", stdin=self.LINKS)

    def test_lifetimes_from_the_file(self):
        got = self.answer("lifetime", "-", "--mission-time", "0.5", stdin=self.LINKS)
        self.assert_close(got["mean_time_to_failure"], 2 / 5 - 1 / 6, 1e-9)
        self.assert_close(got["reliability"], 2 * math.exp(-2.5) - math.exp(-3))
        nodes = self.file("nodes.csv", "id,mtbf (years)\nb,1\n")
        got = self.answer("lifetime", "-", "--nodes", nodes, "--time-unit", "year", stdin=self.LINKS)
        self.assert_close(got["mean_time_to_failure"], 2 / 6 - 1 / 7, 1e-9)
