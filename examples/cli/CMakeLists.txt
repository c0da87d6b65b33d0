find_package(CLI11 2.1 REQUIRED)
find_package(LibArchive 3.4 REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)

# All but main, which netrel and netrel-mpi share.
file(GLOB sources CONFIGURE_DEPENDS */*.cpp)
list(FILTER sources EXCLUDE REGEX "/mpi/[^/]*$")
add_library(netrel_commands OBJECT ${sources})
netrel_add_warnings(netrel_commands)
target_include_directories(netrel_commands PUBLIC .)
target_link_libraries(netrel_commands PUBLIC netrel::compiled LibArchive::LibArchive
  PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
target_compile_definitions(netrel_commands PRIVATE NETREL_PROGRAM_VERSION="${PROJECT_VERSION}")
target_precompile_headers(netrel_commands PRIVATE commands/common.hpp)
set_source_files_properties(flags/command.cpp output/value.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)

# Each translation unit compiles Boost's big numbers anew, so files go in groups. Keep each group below twenty
# seconds: that is what an edit of one of its files costs.
function(netrel_group name folder)
  list(TRANSFORM ARGN REPLACE ".+" "${folder}/\\0.cpp" OUTPUT_VARIABLE files)
  set_source_files_properties(${files} PROPERTIES UNITY_GROUP ${name})
endfunction()
netrel_group(shell flags chance_flags destination_flags frequency_flags limit_flags method_flags model_flags network_flags
  node_flags numbers ranking_flag result_flags)
netrel_group(archives archives unpack workbook)
netrel_group(shell output csv describe print set_printer terminal)
netrel_group(shell processes processes)
netrel_group(shell numbers number_format)
netrel_group(values commands reliability importance design_links enclose estimate report convert generate)
netrel_group(service commands service blame pairs)
netrel_group(counts commands polynomial cuts design_compare design_families)
netrel_group(formulas commands complete ensemble)
netrel_group(time commands lifetime percolation threshold signature growth)
netrel_group(time flags lifetime_flags)
set_target_properties(netrel_commands PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)

function(netrel_add_program target name)
  netrel_add_executable(${target} ${ARGN})
  target_link_libraries(${target} PRIVATE netrel_commands)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endfunction()

netrel_add_program(netrel_program netrel main.cpp)
if(NETREL_BUILD_MPI)
  netrel_add_program(netrel_mpi_program netrel-mpi mpi/mpi_main.cpp)
  target_link_libraries(netrel_mpi_program PRIVATE MPI::MPI_CXX)
endif()
