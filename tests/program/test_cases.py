"""A table with a column of probabilities for each case."""

import json

from support import ProgramTest, run

LINKS = "id,from,to\nx,s,a\ny,s,b\nz,a,b\n"


class Cases(ProgramTest):
    def given(self, cases, *more, links=LINKS):
        return self.file("links.csv", links), "--cases", self.file("cases.csv", cases), *more

    def test_each_case_has_its_closed_form(self):
        line = self.given("link,node,calm,storm (down),wet (down %)\nx,,0.9,0.1,10\ny,,90%,0.2,\nz,,9/10,0.3,\n,b,,,50\n",
                          "--down", 0.5, "--number", "rational")
        whole = self.answer("reliability", *line)
        self.assertEqual([(row["case"], row["unreliability"]) for row in whole["cases"]],
                         [("calm", "7/250"), ("storm (down)", "49/500"), ("wet (down %)", "13/20")])
        served = self.answer("service", *line, "--sources", "s")
        self.assertEqual([row["unavailability"] for row in served["nodes"] if row["id"] == "a"], ["19/1000", "11/250", "7/80"])
        self.assertEqual(served["cases"][1]["expected_unserved_demand"], "59/500")

    def test_many_cases_in_double(self):
        chances = [(1 + i) * 1e-9 for i in range(50)]
        table = "source;target;" + ";".join(f"{i} (down)" for i in range(50)) + "\n"
        table += "".join(f"{ends};" + ";".join(map(str, chances)) + "\n" for ends in ("s;a", "b;s", "a;b"))
        for row, q in zip(self.answer("reliability", *self.given(table))["cases"], chances, strict=True):
            self.assert_close(row["unreliability"], 3 * q * q - 2 * q ** 3)

    def test_parallel_links_take_their_rows_in_turn(self):
        twins = "from,to\na,b\na,b\n"
        found = self.answer("reliability", *self.given("from,to,c (down)\na,b,0.1\na,b,0.2\n", links=twins))
        self.assert_close(found["cases"][0]["unreliability"], 0.02)
        done = run("reliability", *self.given("from,to,c (down)\na,b,0.1\n", "--json", links=twins))
        self.assertIn("fits several links", done.stderr)
        self.assert_close(json.loads(done.stdout)["cases"][0]["unreliability"], 0.01)

    def test_risks_and_switching(self):
        risks = "--risks", self.file("risks.csv", "risk,link,down\nduct,x,0.5\nduct,y,0.5\n")
        found = self.answer("reliability", *self.given("risk,c (down)\nduct,0.25\n", "--up", 1, *risks))
        self.assert_close(found["cases"][0]["unreliability"], 0.25)
        self.assert_fails(2, ["that the risk strikes"], "reliability", *self.given("risk,c\nduct,0.25\n", "--up", 1, *risks))
        devices = self.file("devices.csv", "link,node,kind,switching time (h)\nx,s,breaker,\ny,a,switch,1\n")
        line = self.given("link,storm (down)\ny,0.25\n", "--devices", devices, "--sources", "s", "--mtbf", "81 h", "--mttr", "9 h",
                          links="id,from,to\nx,s,a\ny,a,b\n")
        nodes = json.loads(run("service", *line, "--json").stdout)["nodes"]
        self.assert_close(nodes[1]["unavailability"], 0.1 + 0.25 / 9)

    def test_what_cannot_be_meant_is_refused(self):
        for table, message in (("link,pump down\nx,0\n", "add (up) or (down)"), ("link,a,a\nx,1,1\n", "two cases"),
                               ("link,a\nx,1\nx,1\n", "the same as"), ("link,a\nw,1\n", "no link has the id"),
                               ("link,a\nx,2\n", "not a probability"), ("link,node,a\nx,s,1\n", "one link, one node"),
                               ("id,a\nx,1\n", "links or nodes"), ("link,a\n", "no rows"), ("a,b\n1,1\n", "no header")):
            self.assert_fails(2, ["cases.csv", message], "reliability", *self.given(table, "--up", 1))
        self.assert_fails(2, ["link 2", 'no probability in the case "a"'], "reliability", *self.given("link,a\nx,1\n"))
        self.assert_fails(2, ["--cases"], "service", *self.given("link,a\nx,1\n", "--sources", "s", "--tolerance", 0.1))
        self.assertIn("(down) after its name", run("reliability", *self.given("link,a\nx,0.001\n", "--up", 1)).stderr)

    def test_a_column_can_be_set_aside(self):
        found = self.answer("reliability", *self.given("link,note,a\nx,old,0\n", "--up", 1, "--column", "note="))
        self.assertEqual([(row["case"], row["reliability"]) for row in found["cases"]], [("a", 1)])
