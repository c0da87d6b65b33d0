include(CMakePackageConfigHelpers)
set(NETREL_PACKAGE_DIR ${CMAKE_INSTALL_DATADIR}/cmake/netrel CACHE STRING "Where the package files go")

install(DIRECTORY include/netrel TYPE INCLUDE)
install(FILES LICENSE TYPE DOC)
install(TARGETS netrel EXPORT netrel-targets)
install(EXPORT netrel-targets NAMESPACE netrel:: DESTINATION ${NETREL_PACKAGE_DIR})
set(independence ARCH_INDEPENDENT)
if(NETREL_BUILD_COMPILED)
  install(TARGETS netrel_compiled EXPORT netrel-targets)
  set(independence "")
endif()
if(NETREL_BUILD_PROGRAM)
  install(TARGETS netrel_program)
endif()

# A program written against one release works with every later one.
write_basic_package_version_file(netrel-config-version.cmake COMPATIBILITY AnyNewerVersion ${independence})
install(FILES cmake/netrel-config.cmake cmake/find_boost.cmake ${PROJECT_BINARY_DIR}/netrel-config-version.cmake
        DESTINATION ${NETREL_PACKAGE_DIR})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_PACKAGE_FILE_NAME netrel-${PROJECT_VERSION})
  set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
  include(CPack)
endif()
