"""Our totals against WNTR's and pandapower's, on the networks that they ship, and our GeoJSON against GDAL."""

import json
import re
import subprocess
import warnings
from pathlib import Path

import pandapower
import pandapower.networks
import wntr
from pandapower.converter.matpower import to_mpc

from support import ProgramTest, run

WATER = Path(wntr.__file__).parent / "library/networks"


class Files(ProgramTest):
    def inspected(self, *args):
        done = run("inspect", *args, "--json")
        self.assertEqual(done.returncode, 0, done.stderr)
        return json.loads(done.stdout)

    def test_demands_and_lengths_are_wntrs(self):
        for file in sorted(WATER.glob("*.inp")):
            water = wntr.network.WaterNetworkModel(str(file))
            units = wntr.epanet.util.FlowUnits[water.options.hydraulic.inpfile_units]
            demands = [sum(one.base_value * (one.pattern.multipliers.mean() if one.pattern else 1) for one in node.demand_timeseries_list)
                       for _, node in water.junctions()]
            got = self.inspected(file)
            self.assertEqual((got["vertices"], got["edges"], got["sources"]),
                             (water.num_nodes, water.num_links, water.num_tanks + water.num_reservoirs), file.name)
            total = sum(max(demand, 0) for demand in demands) * water.options.hydraulic.demand_multiplier
            self.assert_close(got["total_demand"] * units.factor, total, 1e-9)
            metres = {"ft": 0.3048, "m": 1}[got["units"]["total_length"]]
            self.assert_close(got["total_length"] * metres, sum(pipe.length for _, pipe in water.pipes()), 1e-9)
            closed = sum(link.initial_status == wntr.network.LinkStatus.Closed for _, link in water.links())
            self.assertEqual(self.inspected(file, "--drop-closed")["edges"], water.num_links - closed, file.name)

    def test_loads_and_lines_are_pandapowers(self):
        warnings.simplefilter("ignore")
        for name in ("case9", "case33bw", "case118", "create_cigre_network_mv"):
            grid = getattr(pandapower.networks, name)()
            load = grid.load.p_mw.sum()
            case = to_mpc(grid, init="flat")["mpc"]
            rows = {key: "\n".join(" ".join(f"{x:.15g}" for x in row.real) for row in case[key]) for key in ("bus", "gen", "branch")}
            script = "function mpc = c\n" + "".join(f"mpc.{key} = [\n{text}\n];\n" for key, text in rows.items())
            self.assert_close(self.inspected(self.file("case.m", script))["total_demand"], load, 1e-12)
            grid.line.to_csv(self.folder / "line.csv")
            grid.load.groupby("bus").p_mw.sum().to_csv(self.folder / "load.csv")
            got = self.inspected(self.folder / "line.csv", "--nodes", self.folder / "load.csv")
            lines = grid.line[grid.line.in_service]
            self.assertEqual(got["edges"], lines.parallel.sum())
            self.assert_close(got["total_length"], (lines.length_km * lines.parallel).sum(), 1e-12)
            self.assert_close(got["total_demand"], load, 1e-12)
        pandapower.to_json(grid, str(self.folder / "grid.json"))
        self.assert_fails(2, ["pandapower's JSON", "Python package"], "inspect", self.folder / "grid.json")

    def test_wntrs_json_is_refused(self):
        water = wntr.network.WaterNetworkModel(str(WATER / "Net1.inp"))
        wntr.network.write_json(water, str(self.folder / "net.json"))
        self.assert_fails(2, ["WNTR's JSON"], "inspect", self.folder / "net.json")

    def test_gdal_reads_our_results_and_we_read_its_copy(self):
        ours, theirs = self.folder / "ours.geojson", self.folder / "theirs.geojson"
        for command, figure in (("service", "unavailability"), ("blame", "avoidable")):
            ours.write_text(run(command, WATER / "Net3.inp", "--down", "0.01", "--geojson").stdout)
            shown = subprocess.run(["ogrinfo", "-so", "-al", ours], capture_output=True, text=True, check=True)
            self.assertEqual((re.search(r"Feature Count: (\d+)", shown.stdout)[1], shown.stderr), (str(97 + 119), ""))
            self.assertIn(f"{figure}: Real", shown.stdout)
        # With the lines alone, and none of their properties but the id, only the drawing joins them.
        subprocess.run(["ogr2ogr", "-where", "OGR_GEOMETRY='LINESTRING'", "-select", "id", theirs, ours], check=True)
        got = self.inspected(theirs)
        self.assertEqual((got["vertices"], got["edges"], got["components"]), (97, 119, 1))
