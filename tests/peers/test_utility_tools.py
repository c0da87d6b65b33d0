"""Sections against WNTR's, and the indices of radial feeders against OpenDSS's. `.ci/check peers` installs both."""

import json
import random
from pathlib import Path

import opendssdirect
import wntr

from support import ProgramTest, run


class Peers(ProgramTest):
    def found(self, *args):
        done = run(*args, "--json")
        self.assertEqual(done.returncode, 0, done.stderr)
        return json.loads(done.stdout)

    def test_sections_are_wntrs_valve_segments(self):
        for name, placement, count in (("Net1", "random", 8), ("Net3", "random", 70), ("Net3", "strategic", 1), ("ky4", "random", 800)):
            file = Path(wntr.__file__).parent / f"library/networks/{name}.inp"
            water = wntr.network.WaterNetworkModel(str(file))
            valves = wntr.network.generate_valve_layer(water, placement, count, seed=1)
            valves.to_csv(self.folder / "valves.csv")
            nodes, links, _ = wntr.metrics.valve_segments(water.to_graph(), valves)
            segments = {number: set() for number in {*nodes, *links}}
            for kind, numbers in (("node", nodes), ("link", links)):
                for member, number in numbers.items():
                    segments[number].add((kind, member))
            ours = [{("node", node) for node in section["nodes"]} | {("link", link["id"]) for link in section["links"]}
                    for section in self.found("sections", file, "--devices", self.folder / "valves.csv")["sections"]]
            self.assertEqual(sorted(map(sorted, ours)), sorted(map(sorted, segments.values())), name)

    def test_indices_of_radial_feeders_are_opendsss(self):
        # OpenDSS takes one fault at a time. With about 5e-5 of the time under repair, overlaps stay below 1e-4.
        for seed in range(5):
            chance = random.Random(seed)
            script = ["clear", "new circuit.feeder bus1=b0 basekv=11"]
            links, nodes = ["id,from,to,length (km),failure rate (1/km/year),repair time (h)"], ["id,source,customers", "b0,yes,0"]
            devices = ["link,node,kind"]
            for i in range(1, 40):
                parent = chance.randrange(1, i) if i > 1 else 0
                km, hours, customers = chance.randint(1, 4), chance.randint(2, 9), chance.randint(1, 50)
                script += [f"new line.l{i} bus1=b{parent} bus2=b{i} length={km} units=km faultrate=0.001 pctperm=100 repair={hours}",
                           f"new load.c{i} bus1=b{i} kv=11 kw=1 numcust={customers}"]
                links.append(f"l{i},b{parent},b{i},{km},0.001,{hours}")
                nodes.append(f"b{i},no,{customers}")
                if i == 1 or chance.random() < 0.3:
                    kind = "recloser" if i == 1 else "fuse"
                    script.append(f"new {kind}.d{i} monitoredobj=line.l{i} monitoredterm=1")
                    devices.append(f"l{i},b{parent},{kind}")
            for line in (*script, "new energymeter.m element=line.l1 terminal=1", "solve", "relcalc restore=no"):
                opendssdirect.Text.Command(line)
            opendssdirect.Meters.First()
            files = [self.file(f"{name}.csv", "\n".join(rows)) for name, rows in (("links", links), ("nodes", nodes), ("devices", devices))]
            found = self.found("service", files[0], "--nodes", files[1], "--devices", files[2], "--frequency")
            self.assert_close(found["saifi"], opendssdirect.Meters.SAIFI(), 1e-4)
            self.assert_close(found["saidi"], opendssdirect.Meters.SAIDI(), 1e-4)
