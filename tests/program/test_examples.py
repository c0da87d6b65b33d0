"""The example programs run, and print what the papers' errata give."""

import csv
import math
import subprocess
from collections import Counter

from support import BUILD, ISLAND, ProgramTest


def output(name, *args):
    return subprocess.run([BUILD / "examples" / name, *args], capture_output=True, text=True, check=True).stdout


def table(name):
    lines = [line for line in output(name).splitlines() if not line.startswith("#")]
    return [{key: float(cell) for key, cell in row.items()} for row in csv.DictReader(lines)]


def harary_counts():
    """For H(10,3), by enumeration: how many sets of working links of each size reach each set of nodes from
    node 0, and the size of each split's cut."""
    links = [1 << v | 1 << (v + 1) % 10 for v in range(10)] + [1 << v | 1 << v + 5 for v in range(5)]
    reaching = Counter()
    for state in range(1 << 15):
        working = [link for i, link in enumerate(links) if state >> i & 1]
        reached, before = 1, 0
        while reached != before:
            before = reached
            for link in working:
                if link & reached:
                    reached |= link
        reaching[reached, len(working)] += 1
    return reaching, {side: sum(link & side not in (0, link) for link in links) for side in range(1, 1023, 2)}


class Examples(ProgramTest):
    def test_grid(self):
        self.assertIn("1e-9: 4e-18\n", output("grid"))
        self.assertIn("R(p) = 192p^8 ", output("grid"))

    def test_weak_links(self):
        self.assertIn("Eastport - Lighthouse", output("weak_links", ISLAND))

    def test_harary_figures(self):
        rows = table("harary_figures")
        self.assertEqual(len(rows), 61)
        reaching, cuts = harary_counts()
        trees = reaching[1023, 9]
        self.assertEqual(trees, 1815)
        for step in range(-30, 31, 5):
            q, p = 1 / (1 + 10**(-step / 10)), 1 / (1 + 10**(step / 10))

            def chance(wanted, joined):
                return sum(count * p**k * q**(15 - k) for (reached, k), count in reaching.items() if (reached & wanted == wanted) == joined)

            far = min((1 << v for v in range(1, 6)), key=lambda v: chance(v, True))
            parting = [size for side, size in cuts.items() if not side & far]
            expected = {
                "all_down": chance(1023, False), "all_up": chance(1023, True),
                "pair_down": chance(far, False), "pair_up": chance(far, True),
                "all_simple_lower": 10 * q**3 * p**12, "pair_simple_lower": 2 * q**3 * p**12,
                "all_lower_5": sum(q**i * p**(15 - i) for i in cuts.values()), "all_upper_6": min(1, sum(q**i for i in cuts.values())),
                "pair_lower_7": sum(q**i * p**(15 - i) for i in parting), "pair_upper_7": min(1, sum(q**i for i in parting)),
                "all_lower_8": trees * p**9 * q**6, "all_upper_9": min(1, trees * p**9), "pair_lower_17": p**3,
                "all_sum_13": 10 * q**3 + 45 * q**4 + 582 * q**6, "all_closed_14": 10 * q**3 + 45 * q**4 + 582 * q**6,
                "pair_sum_15": 2 * q**3 + 16 * q**4 + 308 * q**6, "pair_closed_16": 2 * q**3 + 16 * q**4 + 308 * q**6}
            for key, value in expected.items():
                with self.subTest(step=step, key=key):
                    self.assert_close(rows[step + 30][key], value, 1e-5)
        for row in rows:
            for chain in ("all_down all_upper_6 all_proved", "pair_down pair_upper_7 pair_proved",
                          "all_simple_lower all_lower_5 all_down all_upper_6", "pair_lower_7 pair_down pair_upper_7",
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
        self.assert_close(rows[20]["link_3_4"], math.exp(-0.4 * 5), 1e-5)
