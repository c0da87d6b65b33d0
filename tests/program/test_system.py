"""The program keeps to what the system allows it, and leaves files as their owners want them."""

import json
import os
import resource
import stat
import subprocess
import sys
import unittest

from support import PROGRAM, ProgramTest, run

LINK = "0 1\n"


def limited(kind, size):
    return lambda: resource.setrlimit(kind, (size, size))


class Limits(ProgramTest):
    def test_an_enclosure_survives_the_end_of_memory(self):
        torus = self.text("generate", "torus", 12, 12, "--up", "0.7")
        done = run("enclose", "-", "--threads", 4, "--max-memory", "8G", "--json", stdin=torus,
                   preexec_fn=limited(resource.RLIMIT_AS, 100_000 * 1024))
        self.assertEqual(done.returncode, 3, done.stderr)
        found = json.loads(done.stdout)
        self.assertTrue(0.5 < found["unreliability_lower"] < found["unreliability_upper"] and not found["converged"])

    def test_the_default_memory_limit_knows_ulimit_d(self):
        grid = self.text("generate", "grid", 18, 18, "--up", "0.9")
        self.assert_fails(3, ["over the memory limit of 7"], "reliability", "-", stdin=grid,
                          preexec_fn=limited(resource.RLIMIT_DATA, 2**30))

    def test_the_memory_limit_covers_the_plan_and_the_output(self):
        tree = self.file("tree.edges", "".join(f"{v // 3} {v}\n" for v in range(1, 40_000)))
        # A child's peak starts at the size of its parent, so the parent is a small one.
        launcher = ("import os, subprocess, sys; "
                    "print(os.wait4(subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL).pid, 0)[2].ru_maxrss)")
        for line in ("blame --sources 0", "service --sources 0 --exact", "importance", "importance --number 20"):
            with self.subTest(line):
                words = [PROGRAM, *line.split()[:1], tree, *line.split()[1:], "--down", "0.001", "--max-memory", "50M"]
                done = subprocess.run([sys.executable, "-c", launcher, *words], capture_output=True, text=True, check=True)
                self.assertLess(int(done.stdout) * 1024, 1.2 * 50 * 2**20 + 8e6, done.stderr)

    def test_the_default_thread_count_knows_the_affinity(self):
        cube = self.file("cube.edges", self.text("generate", "hypercube", 8, "--up", "0.9"))
        one_core = {min(os.sched_getaffinity(0))}
        with subprocess.Popen([PROGRAM, "estimate", cube, "--tolerance", "0.003"], stdout=subprocess.DEVNULL,
                              preexec_fn=lambda: os.sched_setaffinity(0, one_core)) as process:
            threads = set()
            while process.poll() is None:
                threads.update(os.listdir(f"/proc/{process.pid}/task"))
        self.assertEqual(len(threads), 1)


class OutputFiles(ProgramTest):
    def write_to(self, path):
        self.text("generate", "path", 2, "-o", path)

    def test_a_read_only_file_is_kept(self):
        kept = self.file("kept.edges", "earlier")
        kept.chmod(0o444)
        self.assert_fails(2, ["kept.edges", "read-only"], "generate", "path", 2, "-o", kept)
        self.assertEqual(kept.read_text(), "earlier")

    @unittest.skipUnless(os.geteuid() == 0, "only root can give a file away")
    def test_the_owner_and_the_mode_stay(self):
        theirs = self.file("theirs.edges", "earlier")
        os.chown(theirs, 1234, 4321)
        theirs.chmod(0o640)
        self.write_to(theirs)
        facts = theirs.stat()
        self.assertEqual((theirs.read_text(), facts.st_uid, facts.st_gid, stat.S_IMODE(facts.st_mode)), (LINK, 1234, 4321, 0o640))

    def test_links_stay_links(self):
        (self.folder / "dangling").symlink_to("target")
        self.write_to(self.folder / "dangling")
        self.assertTrue((self.folder / "dangling").is_symlink())
        self.assertEqual((self.folder / "target").read_text(), LINK)
        os.link(self.file("first", "earlier"), self.folder / "second")
        self.write_to(self.folder / "second")
        self.assertEqual((self.folder / "first").read_text(), LINK)
        self.assertEqual(sorted(os.listdir(self.folder)), ["dangling", "first", "second", "target"])

    def test_standard_output_by_name_adds_to_its_log(self):
        log = self.file("log", "earlier\n")
        with log.open("a") as out:
            subprocess.run([PROGRAM, "generate", "path", "2", "-o", "/dev/stdout"], stdout=out, check=True)
            out.write("later\n")
        self.assertEqual(log.read_text(), f"earlier\n{LINK}later\n")

    def test_errors_give_the_reason(self):
        self.assert_fails(2, ["No such file or directory"], "generate", "path", 2, "-o", self.folder / "missing/file")
        self.assert_fails(2, ["No space left"], "generate", "path", 2, "-o", "/dev/full")
        self.assert_fails(2, ["Is a directory"], "generate", "path", 2, "-o", self.folder)
