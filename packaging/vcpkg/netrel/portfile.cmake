# An overlay port: it installs the checkout that holds it.
get_filename_component(SOURCE_PATH "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
set(VCPKG_FIXUP_ELF_RPATH OFF) # There are no shared libraries, so patchelf need not be downloaded.

vcpkg_check_features(OUT_FEATURE_OPTIONS options FEATURES compiled NETREL_BUILD_COMPILED)
if(NETREL_BUILD_COMPILED)
  vcpkg_check_linkage(ONLY_STATIC_LIBRARY)
else()
  set(VCPKG_BUILD_TYPE release)
endif()

vcpkg_cmake_configure(SOURCE_PATH "${SOURCE_PATH}"
                      OPTIONS ${options} "-DCMAKE_INSTALL_DOCDIR=share/${PORT}" "-DNETREL_PACKAGE_DIR=share/${PORT}")
vcpkg_cmake_install()
if(NETREL_BUILD_COMPILED)
  vcpkg_cmake_config_fixup()
  file(REMOVE_RECURSE "${CURRENT_PACKAGES_DIR}/debug/include" "${CURRENT_PACKAGES_DIR}/debug/share")
endif()

file(REMOVE "${CURRENT_PACKAGES_DIR}/share/${PORT}/LICENSE")
vcpkg_install_copyright(FILE_LIST "${SOURCE_PATH}/LICENSE")
file(INSTALL "${CMAKE_CURRENT_LIST_DIR}/usage" DESTINATION "${CURRENT_PACKAGES_DIR}/share/${PORT}")
