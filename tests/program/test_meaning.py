"""What is read from a file, what `inspect` shows of it, and the notices where a default stands in."""

import json

from support import ProgramTest, run
from test_files import workbook

WATER = ("[JUNCTIONS]\nA 0 1 big\n[RESERVOIRS]\nR 50\n[PIPES]\np1 R A 100 200 100\np2 R A 50 200 100 0 Closed\n"
         "[PATTERNS]\nbig 900 1100\n[COORDINATES]\nA 1 2\nR 3 4\n[VERTICES]\np1 5 6\n")


class Meaning(ProgramTest):
    def found(self, *args, stdin=""):
        done = run(*args, "--json", stdin=stdin)
        self.assertEqual(done.returncode, 0, done.stderr)
        return json.loads(done.stdout)

    def told(self, *args, stdin=""):
        return "\n".join(self.found(*args, stdin=stdin).get("notices", []))


class Inspect(Meaning):
    def test_columns_totals_and_defaults(self):
        links = self.file("l.csv", "UID,from,to,up,length_m,owner,oneway\nL1,a,b,0.9,120,us,yes\nL2,c,d,0.8,30.5,us,no\n")
        nodes = self.file("n.csv", "id,Verbrauch (kW),source\na,0,yes\nb,7,no\nc,1.5,yes\n")
        got = self.answer("inspect", links, "--nodes", nodes, "--column", "Verbrauch=demand")
        expected = {"format": "csv", "vertices": 4, "edges": 2, "components": 2, "source_nodes": ["a", "c"], "one_way_links": 1,
                    "total_demand": 8.5, "total_length": 150.5, "units": {"total_demand": "kW", "total_length": "m"},
                    "unused_columns": ["owner"]}
        self.assertEqual({key: got[key] for key in expected}, expected)
        self.assertEqual({column["column"]: column["taken_for"] for column in got["columns"]},
                         {"UID": "id", "from": "first end", "to": "second end", "up": "probability of working", "length_m": "length",
                          "owner": None, "oneway": "one-way", "id": "id", "Verbrauch (kW)": "demand", "source": "source"})
        self.assertIn({"of": "nodes", "in_force": "the nodes never fail"}, got["defaults"])

    def test_the_sheet_is_named_and_users_text_stays_text(self):
        book = self.file("a.xlsx", workbook(notes=[["none"]], lines=[["from", "to"], ["a", "b"]]))
        self.assertEqual(self.found("inspect", book)["sheet"], "lines")
        self.assertNotIn("\x1b", run("inspect", "-", stdin="from,to,\x1b[2Jx\na,b,\x1b[31m\n").stdout)
        self.assertIn("'=1+1", run("inspect", "-", "--csv", stdin="from,to,=1+1\na,b,x\n").stdout)

    def test_bad_renamings_are_refused(self):
        for renaming, fragment in (("Q", "OLD=NEW"), ("=up", "OLD=NEW"), ("R=up", '"Q"')):
            self.assert_fails(2, ["--column", fragment], "inspect", "-", "--column", renaming, stdin="from,to,Q\na,b,1\n")
        self.assert_fails(2, ["twice"], "inspect", "-", "--column", "Q=up", "--column", "q=down")


class Defaults(Meaning):
    def setUp(self):
        super().setUp()
        self.links = self.file("l.csv", "from,to,mtbf (h),mttr (h)\na,b,9,1\n")

    def service(self, nodes, *flags):
        return self.told("service", self.links, "--sources", "a", "--nodes", self.file("n.csv", nodes), *flags)

    def test_a_column_that_could_stand_for_a_default_is_named(self):
        self.assertIn('demand of 1; the column "Verbrauch"', self.service("id,label,Verbrauch\na,A,0\nb,B,7\n"))
        self.assertIn('never fail; the column "V"', self.service("id,demand,V\na,0,1\nb,7,0.99\n"))
        homes = "id,demand,Haushalte\na,0,0\nb,7,12\n"
        self.assertIn('one customer; the column "Haushalte"', self.service(homes, "--frequency"))
        for column in ("SLA\nb,1,99.5", "Ausfallrate (1/a)\nb,1,2"):
            self.assertIn("the nodes never fail", self.service("id,demand," + column))
        self.assertIn("share one unit", self.service("id,demand,unit\na,500,kW\nb,2,MW\n"))
        feeder = self.told("service", "-", "--sources", "a", stdin="from,to,up,Load (kW),SRLG\na,b,0.9,10,north\n")
        self.assertRegex(feeder, '(?s)independent; the column "SRLG".*among the links, the column "Load')
        self.assertIn("every demand is 0", self.service("id,demand\nb,0\n"))
        for nodes, flags in ((homes, []), (homes, ["--frequency", "--column", "Haushalte="]),
                             ("id,label,elevation,kV,owner\na,A,3,110,us\nb,B,4,220,us\n", [])):
            self.assertEqual(self.service(nodes, *flags), "")
        book = self.file("a.xlsx", workbook(lines=[["from", "to"], ["a", "b"]], buses=[["id", "load"], ["b", 4]]))
        self.assertIn('"buses" are not used', self.told("service", book, "--sources", "a", "--up", "0.9"))
        self.assertEqual(self.told("service", book, "--nodes", book, "--sources", "a", "--up", "0.9"), "")
        nodes = self.file("n", "id,type,Verbrauch\nb,x,7\n")
        self.assertIn("Verbrauch", run("report", self.links, "--sources", "a", "--nodes", nodes).stdout)

    def test_a_refusal_names_the_likely_column(self):
        self.assert_fails(2, ["no probabilities", '"Ausfall"'], "reliability", "-", stdin="from,to,Ausfall\na,b,0.01\n")
        self.assert_fails(2, ["no source", '"Quelle"'], "service", self.links, "--nodes", self.file("n", "id,Quelle\na,1\nb,0\n"))

    def test_a_second_file_has_defaults_and_renamings_too(self):
        offers = self.file("c.csv", "from,to,Preis\na,b,5\n")
        design = ["design", "links", self.links, "--up", "0.9", "--candidates", offers]
        self.assertIn('cost the same; the column "Preis"', self.told(*design))
        self.assertEqual(self.told(*design, "--column", "Preis=cost"), "")
        self.assert_fails(2, ['"Pries"'], *design, "--column", "Pries=cost")
        pairs = ["pairs", self.links, "--demands", offers]
        self.assertIn('"Preis=demand"', self.told(*pairs))
        self.assert_close(self.answer(*pairs, "--column", "Preis=demand")["expected_unserved_demand"], 0.5)


class Formats(Meaning):
    def test_flags_of_water_and_power(self):
        for flags, unserved in (([], 10), (["--base-demands"], 0.01), (["--drop-closed"], 100)):
            self.assert_close(self.found("service", "-", "--down", "0.1", *flags, stdin=WATER)["expected_unserved_demand"], unserved)
        self.assertEqual(self.found("inspect", "-", "--drop-open", stdin="from,to,closed\na,b,True\na,b,False\n")["edges"], 1)
        self.assert_fails(2, ["--snap does not apply"], "inspect", "-", "--snap", "1", stdin=WATER)

    def test_results_as_geojson(self):
        def features(command):
            text = run(command, "-", "--down", "0.1", "--geojson", stdin=WATER).stdout
            return text, json.loads(text)["features"]

        text, (junction, _, pipe, _) = features("service")
        self.assertEqual((junction["geometry"]["coordinates"], pipe["geometry"]["coordinates"]), ([1, 2], [[3, 4], [5, 6], [1, 2]]))
        self.assert_close(junction["properties"]["unavailability"], 0.01)
        self.assert_close(json.loads(text)["netrel"]["expected_unserved_demand"], 10)
        self.assert_close(features("blame")[1][2]["properties"]["added_if_down"], 90)
        again = self.found("service", "-", "--down", "0.1", "--sources", "R", stdin=text)
        self.assert_close(again["nodes"][0]["unavailability"], 0.01)
        self.assert_fails(2, ["needs coordinates"], "service", "-", "--sources", "a", "--up", "1", "--geojson", stdin="a b\n")


class Workbooks(Meaning):
    def seen(self, code, stored):
        book = self.file("a.xlsx", workbook([code], lines=[["from", "to", "x"], ["a", "b", ('s="2"', f"<v>{stored}</v>")]]))
        got = self.found("inspect", book, "--up", "1")
        return got["columns"][2]["example"], "".join(got.get("notices", []))

    def test_a_cell_is_what_the_user_sees(self):
        for code, stored, shown in (
                (20, 0.1875, "4:30"), ("[h]:mm", 1.5, "36:00"), (45, 1 / 48, "0:30:00"), ("[$-F400]h:mm:ss\\ AM/PM", 0.5, "12:00:00"),
                ("0.00%_)", 0.999, "99.9%"), ("0.0\\ %;[Red]-0.0\\ %", 0.5, "50%"), ('0.0"%"', 99.9, "99.9%"), ("0.00E+00", 0.001, "0.001"),
                (14, 45_292, "2024-01-01"), ("d/m/yy h:mm", 45_292.25, "2024-01-01 6:00"), ("mmm", 59, "1900-02-28"),
                ("000", 7, "007"), ('"N"000', 7, "N007"), ('0 "min"', 30, "30 min"), ('#,##0.0 "kW"', 1234.56, "1234.56"),
                ("#,##0,", 12_000, "12"), ('0,"k"', 12_000, "12000"), ('[$€-407]\\ #,##0.00;"debt"', 5, "5"), ("General", 0.1, "0.1")):
            self.assertEqual(self.seen(code, stored), (shown, ""), code)
        for code, stored, shown, notice in (("h:mm", 1.5, "36:00", "longer time"), (0, "1234567890123457", "1234567890123457", "15 digits"),
                                            (1, "1.23456789012345E+17", "123456789012345000", "15 digits")):
            self.assertEqual(self.seen(code, stored)[0], shown)
            self.assertIn(notice, self.seen(code, stored)[1])

    def test_merged_cells_and_hidden_sheets(self):
        blank = ("", "")
        book = self.file("a.xlsx", workbook(merged="B4:B5", hidden=["old"], old=[["from", "to"], ["x", "y"]],
                                            new=[["from", "to"], ["a", "b"], [blank, "c"]]))
        got = self.found("inspect", book, "--up", "1")
        self.assertEqual((got["sheet"], got["edges"], got["components"]), ("new", 2, 1))
        self.assertIn('hidden sheet "old"', got["notices"][0])
        self.assertEqual(self.found("inspect", book, "--sheet", "old")["edges"], 1)

    def test_pandapowers_workbook_is_not_its_lines(self):
        book = self.file("a.xlsx", workbook(bus=[["name"], [0]], line=[["from_bus", "to_bus"], [0, 1]], trafo=[["hv_bus"]]))
        self.assert_fails(2, ["pandapower", "Python package", "--sheet"], "inspect", book)
        self.assertEqual(self.found("inspect", book, "--sheet", "line")["edges"], 1)
