import re
from pathlib import Path

from conan import ConanFile
from conan.tools.build import check_min_cppstd
from conan.tools.files import copy
from conan.tools.layout import basic_layout


class NetrelRecipe(ConanFile):
    name = "netrel"
    description = "Exact network reliability, as a header-only C++20 library"
    license = "BSL-1.0"
    topics = ("reliability", "graph", "header-only")
    package_type = "header-library"
    settings = "os", "arch", "compiler", "build_type"
    default_options = {"boost/*:header_only": True}
    no_copy_source = True

    @property
    def _checkout(self) -> Path:
        return Path(self.recipe_folder).parents[1]

    def set_version(self) -> None:
        self.version = re.findall(r"project\(netrel VERSION (\S+)", (self._checkout / "CMakeLists.txt").read_text())[0]

    def export_sources(self) -> None:
        for pattern in ("include/*.hpp", "LICENSE"):
            copy(self, pattern, str(self._checkout), self.export_sources_folder)

    def layout(self) -> None:
        basic_layout(self)

    def requirements(self) -> None:
        # Conan has one package for all of Boost. In use are DynamicBitset, Math, Multiprecision and
        # PropertyTree, and for the adapter Graph and PropertyMap: headers only.
        self.requires("boost/[>=1.74.0 <2]")

    def validate(self) -> None:
        if self.settings.compiler.get_safe("cppstd"):
            check_min_cppstd(self, 20)

    def package_id(self) -> None:
        self.info.clear()

    def package(self) -> None:
        copy(self, "include/*.hpp", self.source_folder, self.package_folder)
        copy(self, "LICENSE", self.source_folder, str(Path(self.package_folder, "licenses")))

    def package_info(self) -> None:
        self.cpp_info.bindirs = []
        self.cpp_info.libdirs = []
        self.cpp_info.requires = ["boost::headers"]
        self.cpp_info.set_property("cmake_config_version_compat", "AnyNewerVersion")
        if self.settings.os in ("Linux", "FreeBSD"):
            self.cpp_info.system_libs = ["pthread"]
