"""The figures on the report's page, against enumeration and closed forms."""

import base64
import hashlib
import html
import itertools
import json
import math
import re

from support import ROOT, TRIANGLE, ProgramTest, run

MINUTES = 525_600
SHOWN = 5e-3  # three digits
LINKS = [("s", "a", 0.02), ("s", "b", 0.03), ("a", "b", 0.05), ("b", "c", 0.01), ("c", "d", 0.04)]
DEMANDS = {"s": 0, "a": 7, "b": 2, "c": 3, "d": 1}


def number(text):
    return float(re.match(r"[-+.,\de]+", text)[0].replace(",", ""))


def cards(page):
    return dict(re.findall(r"<dt>(.*?)</dt><dd>([^<]*)", page))


def table(page, heading):
    """The rows of a section, by the name in their first cell."""
    section = page.split(f"<h2>{heading}</h2>")[1].split("<h2")[0]
    rows = [re.findall(r"<td>([^<]*)", row) for row in re.findall(r"<tr><td>.*", section)]
    return {html.unescape(row[0]): [number(cell) for cell in row[1:]] for row in rows}


def chances_down(links, duct=0.0, one_way=False):
    """Of each node, by enumeration. The duct holds the first two links."""
    lost = dict.fromkeys(DEMANDS, 0.0)
    chances = [duct] + [q for _, _, q in links]
    for state in itertools.product((False, True), repeat=len(chances)):
        arcs = [(u, v) for i, (u, v, _) in enumerate(links) if not state[i + 1] and not (state[0] and i < 2)]
        arcs += [] if one_way else [(v, u) for u, v in arcs]
        reached = {"s"}
        for _ in DEMANDS:
            reached |= {v for u, v in arcs if u in reached}
        for node in lost.keys() - reached:
            lost[node] += math.prod(q if down else 1 - q for q, down in zip(chances, state))
    return lost


def unserved(*args, **options):
    return sum(DEMANDS[node] * down for node, down in chances_down(*args, **options).items())


class ServiceReport(ProgramTest):
    def page(self, *flags):
        links = self.file("links.csv", "id,from,to,down\n" + "".join(f"L{i},{u},{v},{q}\n" for i, (u, v, q) in enumerate(LINKS)))
        nodes = self.file("nodes.csv", "id,demand,source\n" + "".join(f"{v},{d},{'no' if d else 'yes'}\n" for v, d in DEMANDS.items()))
        return self.text("report", links, "--nodes", nodes, *flags)

    def test_every_table_with_a_risk(self):
        page = self.page("--risks", self.file("risks.csv", "risk,link,down\n<b>duct,L0,0.006\n<b>duct,L1,0.006\n"))
        total = unserved(LINKS, 0.006)
        self.assert_close(number(cards(page)["Unserved demand"]), total, SHOWN)
        self.assert_close(number(cards(page)["Not supplied"]), 8760 * total, SHOWN)
        nodes = table(page, "Who is worst served")
        self.assertEqual(list(nodes), ["d", "c", "b", "a"])
        for node, (minutes, demand) in nodes.items():
            self.assert_close(minutes, MINUTES * chances_down(LINKS, 0.006)[node], SHOWN)
            self.assertEqual(demand, DEMANDS[node])
        self.assertIn("<td>d<small>L4: 21,024 min</small><small>L3: 5,256 min</small><small>&#60;b&#62;duct: 3,154 min</small>", page)
        for i, (u, v, _) in enumerate(LINKS):
            perfect, broken = (unserved(LINKS[:i] + [(u, v, q)] + LINKS[i + 1:], 0.006) for q in (0, 1))
            self.assert_row(table(page, "What is to blame")[f"L{i}"], 100 * (1 - perfect / total), total - perfect, broken - total)
        spared = total - unserved(LINKS)
        self.assert_row(table(page, "Risks that matter")["<b>duct"], 100 * spared / total, spared, 13 - total)
        built, before = list(LINKS), total
        for name, row in table(page, "Links worth adding").items():
            built.append((*name.split(" \u2013 "), 0.03))
            after = unserved(built, 0.006)
            self.assert_row(row, 100 * (before - after) / total, before - after, after)
            before = after
        best = min(unserved(LINKS + [(u, v, 0.03)], 0.006) for u, v in itertools.combinations(DEMANDS, 2))
        self.assert_close(unserved(built[:len(LINKS) + 1], 0.006), best)

    def assert_row(self, row, *expected):
        for got, truth in zip(row, expected, strict=True):
            self.assert_close(got, truth, SHOWN)

    def test_the_policy_names_the_one_script(self):
        page = self.page()
        script, = re.findall(r"(?s)<script>(.*?)</script>", page)
        allowed = re.search("script-src 'sha256-([^']*)'\"", page)[1]
        self.assertEqual(allowed, base64.b64encode(hashlib.sha256(script.encode()).digest()).decode())

    def test_each_node_has_its_likeliest_cuts(self):
        facts = json.loads(re.search(r'(?s)id="facts">(.*?)</script>', self.page())[1])
        cuts = {node["name"]: [[facts[kind][i]["name"] for kind, i in facts["cuts"][cut]["members"]] for cut in node.get("cuts", ())]
                for node in facts["node"]}
        self.assertEqual(cuts["d"], [["L4"], ["L3"], ["L1", "L2"], ["L0", "L1"]])
        self.assertEqual(cuts["a"], [["L0", "L2"], ["L0", "L1"]])
        self.assertEqual(cuts["s"], [])

    def test_a_feeder_shows_what_the_commands_compute(self):
        folder = ROOT / "examples/networks/feeder"
        feeder = [folder / "lines.csv", *(word for name in ("nodes", "rates", "devices") for word in (f"--{name}", folder / f"{name}.csv"))]
        page = self.text("report", *feeder)
        served = {node["id"]: node for node in self.answer("service", *feeder)["nodes"]}
        for name, row in table(page, "Who is worst served").items():
            self.assert_row(row[:3], *(MINUTES * served[name][part + "unavailability"] for part in ("", "repair_", "switching_")))
        minutes = re.search(r"Each is a switch that acts after (\d+) minutes", page)[1]
        plan = self.answer("design", "devices", *feeder, "--kind", "switch", "--switching-time", minutes + " min", "--count", 2)
        proposed = list(table(page, "Devices worth adding").items())
        for (name, (_, saidi, left)), chosen in zip(proposed[:2], plan["additions"], strict=True):
            self.assertEqual(name, f"{chosen['link']} at {chosen['node']}")
            self.assert_row((saidi, left), 60 * chosen["saidi"], chosen["expected_unserved_demand"])

    def test_one_way_links(self):
        page = self.page("--directed")
        self.assert_close(number(cards(page)["Unserved demand"]), unserved(LINKS, one_way=True), SHOWN)
        self.assertEqual(page.count('class="arrow"'), len(LINKS))
        self.assertIn("s &#8594; a", page)

    def test_exclusive_risks(self):
        risks = self.file("risks.csv", "risk,node,down\nflood,b,0.3\nfire,b,0.4\n")
        for flags, lost in (([], 1 - 0.7 * 0.6), (["--exclusive-risks"], 0.7)):
            page = self.text("report", "-", "--down", 0, "--sources", "a", "--risks", risks, *flags, stdin=TRIANGLE)
            self.assert_close(number(cards(page)["Unserved demand"]), lost, SHOWN)

    def test_indices_of_one_feeder(self):
        nodes = self.file("nodes.csv", "id,demand,source\ns,0,yes\na,4,no\n")
        page = self.text("report", "-", "--nodes", nodes, "--mtbf", "4374 h", "--mttr", "6 h", stdin="s a\n")
        self.assertEqual([cards(page)[key] for key in ("SAIFI", "SAIDI", "CAIDI", "Not supplied")], ["2", "12 hours", "6 hours", "48"])

    def test_rates_that_a_flag_overrules_give_no_frequencies(self):
        valley = ROOT / "examples/networks/valley"
        line = ("report", valley / "pipes.csv", "--nodes", valley / "nodes.csv")
        self.assertIn("SAIFI", cards(self.text(*line)))
        for flag in ("--down", "--node-down"):
            self.assertNotIn("SAIFI", cards(self.text(*line, flag, 0.01)))

    def test_a_format_with_sources_needs_no_flag_and_terminals_ask_for_the_other_page(self):
        line = ("report", ROOT / "examples/networks/town.inp", "--down", 0.001)
        self.assertIn("Unserved demand", cards(run(*line).stdout))
        self.assertIn("Nines", cards(run(*line, "--terminals", "Hospital,Farm").stdout))

    def test_an_attribute_does_not_change_the_question(self):
        plain = 'graph [ node [ id 0 %s ] node [ id 1 ] edge [ source 0 target 1 ] ]'
        marked, bare = (cards(run("report", "-", "--down", 0.1, stdin=plain % text).stdout) for text in ("source 1 demand 3", ""))
        self.assertEqual((marked, bare["Reliability"]), (bare, "90%"))

    def test_what_it_cannot_honour_is_refused(self):
        line = ("report", "-", "--down", 0.1)
        devices = self.file("devices.csv", "source,target,node\na,b,a\n")
        self.assert_fails(2, ["devices", "--sources"], *line, "--devices", devices, stdin=TRIANGLE)
        self.assert_fails(2, ["--terminals", "--sources"], *line, "--sources", "a", "--terminals", "b,c", stdin=TRIANGLE)
        self.assert_fails(2, ["directed", "--sources"], *line, "--directed", stdin=TRIANGLE)
        self.assert_fails(3, ["time limit"], *line, "--sources", "a", "--time-limit", "1e-9", stdin=TRIANGLE)

    def test_notices_and_nodes_out_of_reach(self):
        model = "[JUNCTIONS]\na 0 1\nfar 0 2\n[RESERVOIRS]\nr 9\n[PIPES]\n<i> r a 1 1 1 0 Closed\n[COORDINATES]\n[END]\n"
        done = run("report", self.file("closed.inp", model), "--down", 0.1)
        self.assertRegex(done.stdout, "can never be served[^<]*far")
        self.assertRegex(done.stdout, "(?s)Notices about the file.*&#60;i&#62;")

    def test_a_wide_network_gets_bounds_that_hold(self):
        grid = self.text("generate", "grid", 14, 14)
        for q in (1e-5, 1e-12):  # Each corner is lost with q^2, and the source's corner takes all the others.
            page = self.text("report", "-", "--down", q, "--sources", 0, stdin=grid)
            lower, upper = map(float, re.search(r"guaranteed bounds.*? between (\S+) and (\S+), SAIDI", page).groups())
            self.assertTrue(lower <= 198 * q * q * (1 + 10 * q) and 198 * q * q <= upper <= 1.01 * lower)

    def test_a_network_too_wide_for_bounds_gets_an_estimate(self):
        page = self.text("report", "-", "--down", 0.93, "--sources", 0, stdin=self.text("generate", "complete", 70))
        self.assertIn("nothing is guaranteed", page)
        joined = [0.0, 1.0]  # Gilbert's recursion, for the size of the source's component

        def component(k, n):
            return math.comb(n - 1, k - 1) * joined[k] * 0.93 ** (k * (n - k))
        for n in range(2, 71):
            joined.append(1 - sum(component(k, n) for k in range(1, n)))
        self.assert_close(number(cards(page)["Unserved demand"]), sum((70 - k) * component(k, 70) for k in range(1, 70)), 0.05)
