# The module netrel._core, and the type stubs of the commands. pip builds this, by pyproject.toml.
set(NETREL_PREBUILT "" CACHE PATH "A build folder of these same sources, whose libraries are linked in place of new ones")

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module OPTIONAL_COMPONENTS Development.SABIModule)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(netrel_python STABLE_ABI NOMINSIZE NB_SUPPRESS_WARNINGS
  binding/archives.cpp binding/call.cpp binding/cells.cpp binding/module.cpp binding/prepared.cpp binding/rules.cpp
  binding/supervised.cpp)
netrel_add_warnings(netrel_python)
set_target_properties(netrel_python PROPERTIES OUTPUT_NAME _core)
target_compile_definitions(netrel_python PRIVATE NETREL_PROGRAM_VERSION="${PROJECT_VERSION}")
if(NETREL_PREBUILT)
  target_link_libraries(netrel_python PRIVATE netrel::netrel
    ${NETREL_PREBUILT}/examples/cli/libnetrel_commands.a ${NETREL_PREBUILT}/src/libnetrel.a)
  target_include_directories(netrel_python PRIVATE ${PROJECT_SOURCE_DIR}/examples/cli)
  target_compile_definitions(netrel_python PRIVATE NETREL_COMPILED)
else()
  target_link_libraries(netrel_python PRIVATE netrel_commands)
endif()
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  # The program has an operator new of its own, which no other library in the process may come to use.
  file(CONFIGURE OUTPUT exports.map CONTENT "{ global: PyInit__core; local: *; };")
  target_link_options(netrel_python PRIVATE LINKER:--version-script=${CMAKE_CURRENT_BINARY_DIR}/exports.map)
endif()

install(TARGETS netrel_python LIBRARY DESTINATION netrel)
install(CODE "execute_process(COMMAND_ERROR_IS_FATAL ANY COMMAND [[${Python_EXECUTABLE}]] -B
  [[${CMAKE_CURRENT_SOURCE_DIR}/write_stubs.py]] [[$<TARGET_FILE:netrel_python>]] \"\${CMAKE_INSTALL_PREFIX}/netrel/_commands.pyi\")")
