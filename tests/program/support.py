"""Runs the programs of the build folder that NETREL_BUILD names; build/ by default."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("NETREL_BUILD", ROOT / "build"))
PROGRAM = str(BUILD / "netrel")
ISLAND = str(ROOT / "examples/networks/island.gml")
TRIANGLE = "a b\nb c\nc a\n"
BRIDGE = "s a\ns b\na b\na t\nb t\n"


def run(*args, stdin="", **options):
    return subprocess.run([PROGRAM, *map(str, args)], input=stdin, capture_output=True, encoding="utf-8",
                          errors="replace", timeout=120, **options)


class ProgramTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def file(self, name, content):
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def text(self, *args, stdin=""):
        done = run(*args, stdin=stdin)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return done.stdout

    def answer(self, *args, stdin=""):
        return json.loads(self.text(*args, "--json", stdin=stdin))

    def assert_close(self, got, expected, tolerance=1e-13):
        self.assertLessEqual(abs(float(got) - expected), tolerance * abs(expected), f"{got} is not {expected}")

    def assert_fails(self, status, fragments, *args, **options):
        done = run(*args, **options)
        self.assertEqual(done.returncode, status, done.stderr)
        for fragment in fragments:
            self.assertIn(fragment, done.stderr)
