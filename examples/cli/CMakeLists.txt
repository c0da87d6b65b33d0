find_package(CLI11 2.1 QUIET)
if(NOT CLI11_FOUND)
  netrel_lacks("the headers of CLI11 2.1 or newer, for its program" libcli11-dev cli11-devel cli11 cli11)
endif()

# All but main and libarchive, which netrel, netrel-mpi and the Python package share.
add_library(netrel_commands STATIC commands.cpp flags.cpp memory_ceiling.cpp archives/number_format.cpp archives/unpack.cpp
  archives/workbook.cpp)
netrel_add_warnings(netrel_commands)
set_target_properties(netrel_commands PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(netrel_commands PUBLIC .)
target_link_libraries(netrel_commands PUBLIC netrel::compiled PRIVATE CLI11::CLI11)
target_compile_definitions(netrel_commands PRIVATE NETREL_PROGRAM_VERSION="${PROJECT_VERSION}")
if(NOT NETREL_BUILD_PROGRAM AND NOT NETREL_BUILD_MPI)
  return()
endif()

find_package(LibArchive 3.4 REQUIRED)

function(netrel_add_program target name)
  netrel_add_executable(${target} archives/libarchive.cpp ${ARGN})
  target_link_libraries(${target} PRIVATE netrel_commands LibArchive::LibArchive)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endfunction()

netrel_add_program(netrel_program netrel main.cpp)
if(NETREL_BUILD_MPI)
  netrel_add_program(netrel_mpi_program netrel-mpi mpi/mpi_main.cpp)
  target_link_libraries(netrel_mpi_program PRIVATE MPI::MPI_CXX)
endif()
