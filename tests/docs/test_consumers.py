"""The README's program, built outside the checkout in each way that docs/reference/packaging.md shows."""

import json
import re
import shutil
import subprocess

from samples import samples
from support import BUILD, ROOT, ProgramTest

EXAMPLE = next(sample for sample in samples("cpp") if "int main" in sample.code)
HEAD = "cmake_minimum_required(VERSION 3.21)\nproject(consumer CXX)\nadd_executable(app main.cpp)\n"


class Consumers(ProgramTest):
    def call(self, *command):
        done = subprocess.run(list(map(str, command)), cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def copy_of_the_source(self):
        files = subprocess.check_output(["git", "ls-files", "--cached", "--others", "--exclude-standard"], cwd=ROOT, text=True)
        for name in files.splitlines():
            (self.folder / "netrel" / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, self.folder / "netrel" / name)
        return self.folder / "netrel"

    def consume(self, keyword, *flags):
        recipe = next(sample.code for sample in samples("cmake") if keyword in sample.code)
        self.file("CMakeLists.txt", HEAD + recipe)
        self.file("main.cpp", EXAMPLE.code)
        absent = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("Catch2", "CLI11", "LibArchive", "benchmark")]
        self.call("cmake", "-S.", "-Bbuild", "-GNinja", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON", *absent, *flags)
        self.call("cmake", "--build", "build")
        self.assertEqual(self.call("build/app"), EXAMPLE.output)
        (only,) = json.loads((self.folder / "build/compile_commands.json").read_text())
        self.assertNotIn(" -W", only["command"])
        self.assertFalse(list(self.folder.glob("build/**/CTestTestfile.cmake")))

    def test_install_prefix(self):
        self.call("cmake", "-S", self.copy_of_the_source(), "-Bown")
        self.call("cmake", "--install", "own", "--prefix", "prefix")
        shutil.rmtree(self.folder / "netrel")
        self.consume("find_package", f"-DCMAKE_PREFIX_PATH={self.folder / 'prefix'}")

    def test_compiled_library_beside_other_number_types(self):
        # Conan's check builds it from a clean copy, so this one installs the library that is there.
        self.call("cmake", "--install", BUILD, "--prefix", "prefix")
        self.consume("netrel::compiled", f"-DCMAKE_PREFIX_PATH={self.folder / 'prefix'}")
        self.assertNotIn("frontier_sweep", self.call("nm", "-C", *self.folder.glob("build/CMakeFiles/app.dir/main.cpp.o")))
        self.file("main.cpp", EXAMPLE.code.replace("1e-9", "1e-9L"))
        self.call("cmake", "--build", "build")
        self.assertEqual(self.call("build/app"), EXAMPLE.output)

    def test_the_headers_alone_have_the_tree_engine_and_refuse_a_bare_number(self):
        compile = "g++", "-std=c++20", "-pthread", "-I", ROOT / "include", "main.cpp"
        self.file("main.cpp", EXAMPLE.code.replace("down(1e-9))", "down(1e-9), {.engine = engine::tree})"))
        self.call(*compile, "-o", "app")
        self.assertEqual(self.call("./app"), EXAMPLE.output)
        self.file("main.cpp", EXAMPLE.code.replace("down(1e-9)", "0.99"))
        refused = subprocess.run([*compile, "-fsyntax-only"], cwd=self.folder, capture_output=True, text=True)
        (error,) = re.findall(r"error: .*", refused.stderr)
        self.assertIn("up() or down()", error)

    def test_cpack_archive(self):
        self.call("cmake", "-S", self.copy_of_the_source(), "-Bown")
        self.call("cmake", "--build", "own", "--target", "package")
        (archive,) = self.folder.glob("own/netrel-*.tar.gz")
        self.call("tar", "xf", archive)
        shutil.rmtree(self.folder / "netrel")
        self.consume("find_package", f"-DCMAKE_PREFIX_PATH={self.folder / archive.name.removesuffix('.tar.gz')}")

    def test_add_subdirectory(self):
        self.copy_of_the_source()
        self.consume("add_subdirectory")

    def test_fetch_content(self):
        git = ["git", "-C", self.copy_of_the_source(), "-c", "user.name=test", "-c", "user.email=test@example.org"]
        for words in ("init -b main", "add -A", "commit -m source"):
            self.call(*git, *words.split())
        self.consume("FetchContent", f"-DNETREL_URL={(self.folder / 'netrel').as_uri()}")

    def test_bare_include_path_and_two_units_with_everything(self):
        include = self.copy_of_the_source() / "include"
        umbrella = set(re.findall(r"<(netrel/.*)>", (include / "netrel/netrel.hpp").read_text()))
        left_out = {str(path.relative_to(include)) for path in include.glob("netrel/*/*.hpp")} - umbrella
        moved = {name for name in left_out if "// Forwarding header" in (include / name).read_text()}
        self.assertEqual(left_out - moved, {"netrel/graph/boost_graph.hpp", "netrel/engine/problem.hpp", "netrel/distributed/ranks.hpp"})
        everything = "#include <netrel/netrel.hpp>\n#include <netrel/graph/boost_graph.hpp>\n"
        sources = [self.file("main.cpp", everything + EXAMPLE.code), self.file("other.cpp", everything)]
        self.call("g++", "-std=c++20", "-pthread", "-I", include, *sources, "-o", "app")
        self.assertEqual(self.call("./app"), EXAMPLE.output)
