"""Every sample in the docs runs, and prints what the page shows."""

import os
import re
import runpy
import subprocess

from samples import PAGES, as_pattern, samples
from support import BUILD, ROOT, ProgramTest

PRELUDE = "#include <iostream>\n#include <netrel/netrel.hpp>\nusing namespace netrel;\n"


def without_code(page):
    return re.sub(r"(?ms)^```.*?^```", "", page.read_text())


def anchors(page):
    return [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in re.findall(r"(?m)^#+ (.*)", without_code(page))]


class Samples(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.folder / "examples").symlink_to(ROOT / "examples")

    def shell(self, command):
        path = f"{BUILD}:{os.environ['PATH']}"
        return subprocess.run(command, shell=True, executable="bash", cwd=self.folder, env={**os.environ, "PATH": path}, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)

    def test_cpp(self):
        # Fragments become the cases of one program. The README's whole program is built by test_consumers.
        fragments = [sample for sample in samples("cpp") if "int main" not in sample.code]
        includes = "".join(line for sample in fragments for line in re.findall(r"^#include.*\n", sample.code, re.M))
        cases = "".join(f"case {i}: {{\n{re.sub(r'(?m)^#include.*', '', sample.code)}}} break;\n" for i, sample in enumerate(fragments))
        self.file("samples.cpp", f"{includes}{PRELUDE}int main(int, char** v) {{ switch (std::atoi(v[1])) {{\n{cases}}} }}")
        built = self.shell(f"g++ -std=c++20 -Wall -Wextra -Werror -I'{ROOT}/include' samples.cpp -o samples")
        self.assertEqual(built.returncode, 0, built.stdout)
        for i, sample in enumerate(fragments):
            with self.subTest(sample.place):
                done = self.shell(f"./samples {i}")
                self.assertEqual(done.returncode, 0, done.stdout)
                self.assertRegex(done.stdout, as_pattern(sample.output))

    def test_console(self):
        for sample in samples("console"):
            for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", sample.code, re.M):
                with self.subTest(sample.place, command=command):
                    # A sample that fails says so itself. `head` may end a pipeline's first command by a signal.
                    done = self.shell(f"set -o pipefail; cd {sample.folder}; " + command.replace("scripts/netrel", "netrel"))
                    self.assertRegex(done.stdout, as_pattern(shown))
                    self.assertIn(done.returncode, (0, 141) if "| head" in command else (0,))

    def test_links(self):
        for page in PAGES:
            for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", without_code(page)):
                with self.subTest(page=page.name, path=path, anchor=anchor):
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists())
                    if anchor:
                        self.assertIn(anchor, anchors(target))

    def test_the_readme_leads_to_every_page(self):
        found, waiting = set(), [ROOT / "README.md"]
        while waiting:
            found.add(page := waiting.pop())
            waiting += {(page.parent / path).resolve() for path in re.findall(r"\]\(([^)#]+\.md)", without_code(page))} - found
        self.assertEqual(found, set(PAGES))

    def test_the_generated_pages_are_current(self):
        for path, page in runpy.run_path(ROOT / "docs/make_reference.py")["pages"](BUILD / "netrel").items():
            self.assertEqual(path.read_text(), page, f"run docs/make_reference.py for {path.name}")

    def test_versions_agree(self):
        for manifest in ("vcpkg.json", "packaging/vcpkg/netrel/vcpkg.json"):
            self.assertIn(f'"version": "{self.text("--version").strip()}"', (ROOT / manifest).read_text())
