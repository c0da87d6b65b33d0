"""Every flag that --help lists is used by some test, for some command."""

import math
import re
from pathlib import Path

from support import ROOT, TRIANGLE, ProgramTest


class Flags(ProgramTest):
    def flags_of(self, *command):
        options, *commands = re.split(r"\n\n(?:Subcommands|.*\?|Making.*):\n", self.text(*command, "--help"))
        flags = {name for line in re.findall(r"^  (-\S+)", options, re.M) for name in line.split(",")}
        return flags.union(*(self.flags_of(*command, name) for name in re.findall(r"^  (\w+)", "\n".join(commands), re.M)))

    def test_every_flag_is_used(self):
        tests = "".join(path.read_text() for path in Path(__file__).parent.glob("test_*.py"))
        flags = self.flags_of()
        self.assertGreater(len(flags), 40)
        self.assertEqual({name for name in flags if not re.search(f'[" ]{name}[" ]', tests)}, set())

    def test_the_version_is_the_projects(self):
        self.assertIn(f"VERSION {self.text('--version').strip()}", (ROOT / "CMakeLists.txt").read_text())
        self.assertEqual(self.text("--version").count("."), 2)

    def test_plain_sampling(self):
        got = self.answer("estimate", "-", "--up", "0.9", "--plain", stdin=TRIANGLE)
        self.assertLess(abs(got["unreliability"] - 0.028), 4 * got["standard_error"])

    def test_no_survivors_may_be_a_failure(self):
        line = "reliability", "-", "--up", 1, "--node-up", "0.5", "--survivors"
        self.assertEqual(self.answer(*line, "--empty-is-disconnected", stdin="a b\n")["reliability"], 0.75)

    def test_a_lognormal_lifetime(self):
        got = self.answer("lifetime", "-", "--lognormal", "0,1", stdin="a b\n")
        self.assert_close(got["mean_time_to_failure"], math.exp(0.5), 1e-9)

    def test_flags_of_the_formulas(self):
        self.assertEqual(len(self.text("complete", "--vertices", 4, "--up", "0.5", "--table", "--csv").splitlines()), 5)
        got = self.answer("ensemble", "--vertices", 6, "--edges", 8, "--down", "0.1", "--bounds-only")
        self.assertEqual((got["unreliability"], got["unreliability_upper"] > 0.1), (None, True))

    def test_help_has_a_short_name(self):
        self.assertEqual(self.text("-h"), self.text("--help"))
