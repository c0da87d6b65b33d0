"""The example programs run, and print what the papers' errata give."""

import csv
import subprocess

from support import BUILD, ISLAND, ProgramTest


def output(name, *args):
    return subprocess.run([BUILD / "examples" / name, *args], capture_output=True, text=True, check=True).stdout


def table(name):
    lines = [line for line in output(name).splitlines() if not line.startswith("#")]
    return [{key: float(cell) for key, cell in row.items()} for row in csv.DictReader(lines)]


class Examples(ProgramTest):
    def test_grid(self):
        self.assertIn("1e-9: 4e-18\n", output("grid"))
        self.assertIn("R(p) = 192p^8 ", output("grid"))

    def test_weak_links(self):
        self.assertIn("Eastport - Lighthouse", output("weak_links", ISLAND))

    def test_harary_figures(self):
        rows = table("harary_figures")
        self.assertEqual(len(rows), 61)
        for row in rows:
            for chain in ("all_simple_lower all_lower_5 all_down all_upper_6", "pair_lower_7 pair_down pair_upper_7",
                          "all_down all_sum_13", "pair_down pair_sum_15", "all_lower_8 all_up all_upper_9", "pair_lower_17 pair_up"):
                values = [row[key] for key in chain.split()]
                self.assertEqual(values, sorted(values), chain)

    def test_ensemble_figures(self):
        row = next(row for row in table("ensemble_figures") if (row["vertices"], row["link_down"]) == (6, 0.1))
        for key, expected in {"lower_as_printed": 1.11985e-03, "exact": 2.97024e-03, "upper": 2.97773e-03}.items():
            self.assert_close(row[key], expected)

    def test_graph_growth(self):
        self.assertIn("triangle: 0 1 1; mean time to failure 5/6\n", output("graph_growth"))
        self.assertIn("K4 less an edge: 0 1/5 1 1 1;", output("graph_growth"))

    def test_percolation(self):
        self.assertIn("thresholds: 0, 0.149157, 0.647066\n", output("scale_free_network"))
        # The vote asks for four of the eight links, and so does a spanning tree.
        rows = table("inhomogeneous_network")
        self.assertTrue(all(0 < row["reliability"] < row["assessment"] < 1 for row in rows[1:]))
