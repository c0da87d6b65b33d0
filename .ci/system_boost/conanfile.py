"""Stands in for ConanCenter's Boost, which CI cannot reach. It has that recipe's names, and the system's headers."""

from conan import ConanFile


class SystemBoost(ConanFile):  # type: ignore[misc]
    name = "boost"
    version = "1.74.0"
    package_type = "header-library"

    def package_info(self) -> None:
        self.cpp_info.set_property("cmake_file_name", "Boost")
        headers = self.cpp_info.components["headers"]
        headers.set_property("cmake_target_name", "Boost::headers")
        headers.set_property("cmake_target_aliases", ["Boost::boost"])
        headers.includedirs = headers.libdirs = headers.bindirs = []
