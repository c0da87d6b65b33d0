"""Breakers, switches, ties and valves, and rates as utilities keep them."""

import json
from fractions import Fraction

from support import ROOT, ProgramTest, run

FEEDER = ROOT / "examples/networks/feeder"
SAMPLE = (FEEDER / "lines.csv", "--nodes", FEEDER / "nodes.csv", "--devices", FEEDER / "devices.csv", "--rates", FEEDER / "rates.csv")
# Each link fails once in 1,000 hours. The source t stands behind a tie.
LINKS = "id,from,to,mtbf (h),mttr (h)\nL1,s,a,990,10\nL2,a,b,996,4\nL3,b,t,1000,0\n"
HEADER = "link,node,kind,switching time (h)\n"
DEVICES = HEADER + "L1,s,breaker,\nL2,a,switch,1\nL3,b,tie,2\n"
EPANET = """[JUNCTIONS]\nA 0 1\nB 0 2\nC 0 4\n[RESERVOIRS]\nR 0\n[PIPES]\nP1 R A 5280 8 100\nP2 B C 10560 6 100
[VALVES]\nV A B 8 TCV 0\n[TAGS]\nLINK P1 PVC\nLINK P2 Iron\n[OPTIONS]\nUnits {}\n"""


class Devices(ProgramTest):
    def given(self, devices=DEVICES, links=LINKS):
        return self.file("links.csv", links), "--devices", self.file("devices.csv", devices), "--sources", "s,t"

    def nodes(self, *args):
        done = run("service", *args, "--json")
        self.assertEqual(done.returncode, 0, done.stderr)
        return {node["id"]: node for node in json.loads(done.stdout)["nodes"]}

    def test_downtime_is_split_into_repair_and_switching(self):
        for number in ("rational", "30", "double"):
            nodes = self.nodes(*self.given(), "--frequency", "--number", number)
            for name, repair, switching in (("a", 0.01, 0.001), ("b", 0.004, 0.002)):
                for key, truth in (("repair_unavailability", repair), ("switching_unavailability", switching),
                                   ("unavailability", repair + switching)):
                    self.assert_close(Fraction(nodes[name][key]), truth)

    def test_five_minutes_are_momentary_and_no_more(self):
        customers = self.file("nodes.csv", "id,customers\na,1\n")
        for time, saifi, maifi in (("5 min", 8.76, 8.76), ("301 s", 17.52, 0)):
            given = self.given(DEVICES.replace("switch,1", f"switch,{time}"))
            found = self.answer("service", *given, "--nodes", customers, "--frequency")
            self.assert_close(found["saifi"], saifi)
            self.assert_close(found["maifi"], maifi)
            self.assert_close(found["saidi"], 87.6 + (0 if maifi else 8.76 * 301 / 3600))
            self.assertNotIn("assumes", found)

    def test_a_switch_takes_the_time_of_the_flag(self):
        nodes = self.nodes(*self.given("link,node,kind\nL1,s,Breaker\nL2,a,SWITCH\nL3,b,tie\n"), "--switching-time", "30min")
        self.assert_close(nodes["b"]["switching_unavailability"], 0.0005)

    def test_blame_has_the_switching_and_is_summed_by_section(self):
        found = self.answer("blame", *self.given(), "--nodes", self.file("nodes.csv", "id,demand\na,1\nb,10\n"))
        for link, section, truth in zip(found["links"], found["sections"], (0.01 + 10 * 0.002, 0.001 + 10 * 0.004)):
            self.assert_close(link["avoidable"], truth)
            self.assert_close(section["avoidable"], truth)
        self.assertEqual(found["sections"][1]["nodes"], ["b"])

    def test_one_probability_is_of_the_repairs_and_says_so(self):
        for command, key in (("reliability", "unreliability"), ("importance", "unreliability"), ("enclose", "unreliability_upper"),
                             ("estimate", "unreliability")):
            found = self.answer(command, *self.given(), "--terminals", "b")
            self.assert_close(found[key], 0.004, 1e-6)
            self.assertIn("repairs alone", found["assumes"])

    def test_indices_without_devices_say_what_they_assume(self):
        line = self.file("links.csv", LINKS), "--sources", "s"
        self.assertRegex(self.text("service", *line, "--frequency"), r"\nassumes +no breakers, switches or valves")
        self.assertIn("No breakers, switches or valves are given", self.text("report", *line))

    def test_sections_need_no_probabilities(self):
        found = self.answer("sections", *SAMPLE[:5])
        dairy = next(section for section in found["sections"] if section["nodes"] == ["Dairy"])
        self.assertEqual((dairy["demand_lost"], dairy["customers_lost"]), (420 + 380, 95 + 1))
        self.assertEqual([(one["link"], one["kind"]) for one in dairy["devices"]],
                         [("North 2", "switch"), ("North 3", "switch"), ("Quarry spur", "fuse")])
        self.assert_fails(2, ["no devices", "--devices"], "sections", FEEDER / "lines.csv")

    def test_a_valve_layer_is_read_as_pandas_writes_it(self):
        self.assert_close(self.nodes(*self.given(",link,node\n0,L2,a\n1,L3,b\n"))["s"]["unavailability"], 0.01)
        by_ends = self.given("from,to,node\nb,a,a\nb,t,b\n", "from,to,down\ns,a,0.01\na,b,0.004\nb,t,0\n")
        self.assert_close(self.nodes(*by_ends)["b"]["unavailability"], 0.004)

    def test_a_missed_column_of_devices_is_explained(self):
        done = run("service", *self.given("link,node,Equipment\nL2,a,tie\nL3,b,fuse\n"))
        self.assertRegex(done.stderr, '"Equipment".*every device is taken to be a valve.*--column')
        self.assert_fails(2, ["--column", '"switching time"'], "service", *self.given("link,node,kind,Operate\nL2,a,switch,1 h\n"))

    def test_bad_devices_are_refused_with_their_line(self):
        for row, cause in (("L9,a,fuse,", 'no link has the id "L9"'), ("L1,b,fuse,", '"b" is not an end of the link "L1"'),
                           ("L1,x,fuse,", 'no node has the id or label "x"'), ("L1,s,fuse,", "disagrees with the breaker"),
                           ("L2,a,switch,3", "disagrees in its time"), ("L1,a,switch,", "the switch has no time"),
                           ("L1,a,gate,", '"gate" is not breaker'), ("L1,a,switch,-1", "not a number of 0 or more"),
                           ("L1,a,switch,soon", "not a number"), (",a,fuse,", "has no link")):
            self.assert_fails(2, ["devices.csv:5: ", cause], "service", *self.given(DEVICES + row + "\n"))
        self.nodes(*self.given(DEVICES + "L2,a,switch,60 min\n"))
        self.assert_fails(2, ["devices.csv:3: ", "a switching time needs"], "service", *self.given(), "--down", "0.01")
        no_rates = self.given(links="id,from,to,down\nL1,s,a,0.1\nL2,a,b,0\nL3,b,t,0\n")
        self.assert_fails(2, ["devices.csv:3: ", "a switching time needs"], "blame", *no_rates)
        self.assert_fails(2, ["devices.csv:3: ", "has no unit"], "service", *self.given(DEVICES.replace(" (h)", "")))
        self.assert_fails(2, ["devices.csv:1: ", "never fails"], "service", *self.given("link,node,mtbf\nL1,s,5\n"))
        self.assert_fails(2, ["devices.csv:1: ", '"tie"'], "service", *self.given("link,node,normally open\nL1,s,yes\n"))
        self.assert_fails(2, ["devices.csv:2: ", 'does not end at "b"'], "service", *self.given("link,from,to,node\nL1,s,b,s\n"))
        self.assert_fails(2, ["--switching-time needs --devices"], "service", "-", "--switching-time", "1h")

    def test_other_commands_refuse_devices_by_name(self):
        for command in ("pairs", "cuts", "bounds", "polynomial", "lifetime", "signature", "convert", "reliability --worst-pair",
                        "reliability --survivors"):
            self.assert_fails(2, ["--devices", "excludes" if "--" in command else "cannot honour"], *command.split(), *self.given()[:3])
        self.assert_fails(2, ["devices only with sources"], "report", *self.given()[:3])

    def test_doubtful_devices_are_noticed(self):
        self.assertRegex(run("service", *self.given()[:4], "s").stderr, 'only a tie can reach .*"t"')
        self.assertRegex(run("service", *self.given(HEADER + "L3,b,fuse,\n")).stderr, "one section holds over half .* 2 links")

    def test_a_time_that_nothing_takes_is_told(self):
        self.assertIn("--switching-time changes nothing", run("service", *self.given(), "--switching-time", "1h").stderr)
        self.assert_fails(2, ["a valve acts at once"], "design", "devices", *self.given(), "--switching-time", "1h")

    def test_the_plainest_heading_wins(self):
        devices = "line,bus,device,type,time,switching time (h)\nL1,s,CB1,circuit breaker,,\nL2,a,S1,switch,9,1\nL3,b,T1,tie,9,2\n"
        self.assert_close(self.nodes(*self.given(devices))["b"]["switching_unavailability"], 0.002)

    def test_the_report_has_the_figures_of_the_study(self):
        found, page = self.answer("service", *SAMPLE, "--frequency"), self.text("report", *SAMPLE)
        for name in ("SAIFI", "MAIFI"):
            self.assertRegex(page, f"{name}.{{0,40}}{found[name.lower()]:.3g}")
        for words in ("Sections that matter", "Waiting for switching", "A new link is a tie"):
            self.assertIn(words, page)

    def test_design_adds_and_automates(self):
        given = *self.given(), "--nodes", self.file("nodes.csv", "id,customers\na,1\nb,3\n")
        found = self.answer("design", "devices", *given, "--automate", "1 min")
        self.assert_close(found["saidi"], 8760 * (0.011 + 3 * 0.006) / 4)
        self.assertEqual(found["additions"][0]["kind"], "tie")
        self.assert_close(found["additions"][0]["saidi"], 8760 * (0.011 + 3 * 0.005) / 4)
        offers = self.file("offers.csv", "link,node,kind,cost\nL1,a,fuse,1000\nL2,b,fuse,1\n")
        (first, second) = self.answer("design", "devices", *given, "--candidates", offers, "--count", 2)["additions"]
        self.assertEqual([(first["link"], first["cost"]), (second["link"], second["cost"])], [("L2", 1), ("L1", 1000)])
        self.assert_fails(2, ["the switch has no time", "--switching-time"], "design", "devices", *given, "--kind", "switch")

    def test_a_new_link_may_be_a_tie(self):
        given = *self.given(HEADER + "L1,s,breaker,\nL2,a,fuse,\nL3,b,fuse,\n")[:4], "s"
        given += "--nodes", self.file("nodes.csv", "id,demand\nb,1\n")
        offers = self.file("offers.csv", "from,to,mtbf (h),mttr (h)\ns,b,1000,0\n")
        found = self.answer("design", "links", *given, "--candidates", offers, "--unserved-demand", "--tie-time", "2 h")
        self.assert_close(found["additions"][0]["expected_unserved_demand"], 0.004 + 0.002)


class Rates(ProgramTest):
    def frequency(self, *args):
        """Of the faults that stop the last node, without their overlaps: repairs take no time."""
        done = run("service", *args, "--frequency", "--json")
        self.assertEqual(done.returncode, 0, done.stderr)
        return max(node["failure_frequency"] for node in json.loads(done.stdout)["nodes"])

    def test_a_rate_for_each_length_in_the_files_own_unit(self):
        for column, length, flags in (("length (km)", 2, ()), ("length (m)", 2000, ()), ("Length [ft]", 2000 / 0.3048, ()),
                                      ("length", 2000, ("--length-unit", "m")), ("length_m", 2000, ()),
                                      ("span_m", 2000, ("--length-attribute", "span_m"))):
            links = self.file("links.csv", f"from,to,{column}\na,b,{length}\n")
            for rate in ("0.25/km/year", "25 per 100 km per year", "0.402336/mi/yr", "0.125/0.5km/year", "25%/km/year"):
                self.assert_close(self.frequency(links, "--sources", "a", "--failure-rate", rate, "--mttr", "0 h", *flags), 0.5)
            links = self.file("links.csv", f"from,to,{column},failure rate (1/km/year),repair time (h)\na,b,{length},0.25,0\n")
            self.assert_close(self.frequency(links, "--sources", "a", *flags), 0.5)

    def test_epanet_has_feet_or_metres_by_its_unit_of_flow(self):
        for flow, kilometres in (("GPM", 3 * 1.609344), ("LPS", 15.84)):
            net = self.file("net.inp", EPANET.format(flow))
            self.assert_close(self.frequency(net, "--failure-rate", "1/km/year", "--mttr", "0 h"), kilometres)

    def test_without_lengths_it_takes_the_great_circle(self):
        links, nodes = self.file("links.csv", "from,to\na,b\n"), self.file("nodes.csv", "id,lon,lat,source\na,0,0,yes\nb,1,0,no\n")
        self.assert_close(self.frequency(links, "--nodes", nodes, "--failure-rate", "1/km/year", "--mttr", "0 h"), 111.195)
        self.assert_fails(2, ["links.csv:2", "no length"], "reliability", links, "--failure-rate", "1/km/year", "--mttr", "1 h")

    def test_a_table_by_material_or_diameter(self):
        net = self.file("net.inp", EPANET.format("GPM"))
        for rows in ("material,{}\npvc,1,0\nIRON,10,0\n", "diameter,{}\n8.0,1,0\n6,10,0\n"):
            rates = self.file("rates.csv", rows.format("failure rate (1/mile/year),repair time (h)"))
            self.assert_close(self.frequency(net, "--rates", rates, "--valves", "TCV"), 21)
        rates = self.file("rates.csv", "material,failure rate (1/mile/year)\npvc,1\n")
        self.assert_fails(2, ["net.inp:9", '"Iron"', "rates.csv"], "service", net, "--rates", rates, "--mttr", "1 h")
        self.assert_close(self.frequency(net, "--rates", rates, "--failure-rate", "3/year", "--mttr", "0 h"), 7)

    def test_a_heading_may_have_a_scale(self):
        links = self.file("links.csv", "from,to,type,length (km)\na,b,cable,2\n")
        for heading, cell in (("failure rate (10^-3/km/year)", 250), ("faults (1e-3/km/year)", 250), ("breaks/100km/year", 25)):
            rates = self.file("rates.csv", f"{heading},repair time (h),type\n{cell},0,cable\n")
            self.assert_close(self.frequency(links, "--sources", "a", "--rates", rates), 0.5)

    def test_a_links_own_rate_comes_before_the_table_and_that_before_the_flags(self):
        links = self.file("links.csv", "from,to,type,failure rate (1/year)\na,b,cable,1\nb,c,cable,\nc,d,cabel,\n")
        line = links, "--sources", "a", "--rates", self.file("rates.csv", "type,failure rate (1/year)\ncable,10\n")
        line += "--failure-rate", "100/year", "--mttr", "0 h"
        self.assert_close(self.frequency(*line), 111)
        self.assertRegex(run("service", *line).stderr, 'links.csv:4: a link gets the rate for all links, .*"cabel"')

    def test_an_untagged_valve_has_no_length_and_needs_no_row(self):
        rates = self.file("rates.csv", "material,failure rate (1/mile/year),repair time (h)\npvc,1,0\niron,10,0\n")
        self.assert_close(self.frequency(self.file("net.inp", EPANET.format("GPM")), "--rates", rates), 21)

    def test_lengths_that_are_unlikely_in_km_are_noticed(self):
        links = self.file("links.csv", "from,to,length,failure rate (1/km/year),repair time (h)\na,b,1200,0.1,5\n")
        self.assertIn("--length-unit", run("reliability", links).stderr)

    def test_links_of_a_type_are_valves_that_never_fail(self):
        net = self.file("net.inp", EPANET.format("GPM"))
        found = json.loads(run("service", net, "--valves", "tcv", "--down", "0.1", "--number", "rational", "--json").stdout)
        self.assertEqual([node["unavailability"] for node in found["nodes"]], ["1/10", "19/100", "19/100", "1/10"])
        self.assert_fails(2, ["--valves", '"PRV"'], "service", net, "--valves", "PRV", "--down", "0.1")

    def test_bad_rates_are_refused(self):
        links = self.file("links.csv", "from,to,length (km)\na,b,2\n")
        for flags, cause in ((("--failure-rate", "1/league/year"), "is not a rate"),
                             (("--failure-rate", "1/year", "--mtbf", "1"), "excludes"),
                             (("--failure-rate", "0,2/km/year"), "is not a rate"), (("--failure-rate", "1 000/year"), "is not a rate"),
                             (("--failure-rate", "1/km/year", "--length-unit", "rod"), "is not km"),
                             (("--rates", self.file("twice.csv", "type,mtbf (h)\na,1\nA,2\n")), "twice.csv:3")):
            self.assert_fails(2, [cause], "reliability", links, "--mttr", "1 h", *flags)
