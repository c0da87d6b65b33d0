import re
from pathlib import Path

from conan import ConanFile
from conan.tools.build import check_min_cppstd
from conan.tools.cmake import CMake, CMakeDeps, CMakeToolchain, cmake_layout
from conan.tools.files import copy
from conan.tools.layout import basic_layout


class NetrelRecipe(ConanFile):
    name = "netrel"
    description = "Exact network reliability, as a header-only C++20 library"
    license = "BSL-1.0"
    topics = ("reliability", "graph", "header-only")
    settings = "os", "arch", "compiler", "build_type"
    options = {"compiled": [True, False]}
    default_options = {"compiled": False}
    no_copy_source = True

    @property
    def _checkout(self) -> Path:
        return Path(self.recipe_folder).parents[1]

    def set_version(self) -> None:
        self.version = re.findall(r"project\(netrel VERSION (\S+)", (self._checkout / "CMakeLists.txt").read_text())[0]

    def export_sources(self) -> None:
        for pattern in ("include/*.hpp", "src/*", "cmake/*", "CMakeLists.txt", "LICENSE"):
            copy(self, pattern, str(self._checkout), self.export_sources_folder)

    def configure(self) -> None:
        self.package_type = "static-library" if self.options.compiled else "header-library"

    def layout(self) -> None:
        (cmake_layout if self.options.compiled else basic_layout)(self)

    def requirements(self) -> None:
        # Conan has one package for all of Boost. In use are DynamicBitset, Math and Multiprecision,
        # and for the adapter Graph and PropertyMap: headers only.
        # Its options are the consumer's to choose.
        self.requires("boost/[>=1.74.0 <2]", transitive_headers=True)

    def validate(self) -> None:
        if self.settings.compiler.get_safe("cppstd"):
            check_min_cppstd(self, 20)

    def package_id(self) -> None:
        if not self.info.options.compiled:
            self.info.clear()

    def generate(self) -> None:
        if self.options.compiled:
            toolchain = CMakeToolchain(self)
            toolchain.cache_variables["NETREL_BUILD_COMPILED"] = True
            toolchain.generate()
            CMakeDeps(self).generate()

    def build(self) -> None:
        if self.options.compiled:
            cmake = CMake(self)
            cmake.configure()
            cmake.build()

    def package(self) -> None:
        copy(self, "include/*.hpp", self.source_folder, self.package_folder)
        copy(self, "LICENSE", self.source_folder, str(Path(self.package_folder, "licenses")))
        for pattern in ("*libnetrel.a", "*netrel.lib"):
            copy(self, pattern, self.build_folder, str(Path(self.package_folder, "lib")), keep_path=False)

    def package_info(self) -> None:
        self.cpp_info.set_property("cmake_config_version_compat", "AnyNewerVersion")
        # netrel::netrel is the headers alone, so the target for the whole package takes another name.
        self.cpp_info.set_property("cmake_target_name", "netrel::all")
        headers = self.cpp_info.components["headers"]
        headers.set_property("cmake_target_name", "netrel::netrel")
        headers.bindirs = []
        headers.libdirs = []
        headers.requires = ["boost::headers"]
        if self.settings.os in ("Linux", "FreeBSD"):
            headers.system_libs = ["pthread"]
        if self.settings.os == "Windows":
            headers.cxxflags = {"msvc": ["/bigobj"], "gcc": ["-Wa,-mbig-obj"]}.get(str(self.settings.compiler), [])
        if self.options.compiled:
            compiled = self.cpp_info.components["compiled"]
            compiled.bindirs = []
            compiled.libs = ["netrel"]
            compiled.defines = ["NETREL_COMPILED"]
            compiled.requires = ["headers"]
