find_package(CLI11 2.1 REQUIRED)
find_package(LibArchive 3.4 REQUIRED)

# All but main, which netrel and netrel-mpi share.
add_library(netrel_commands OBJECT commands.cpp flags.cpp memory_ceiling.cpp archives/number_format.cpp archives/unpack.cpp
  archives/workbook.cpp)
netrel_add_warnings(netrel_commands)
target_include_directories(netrel_commands PUBLIC .)
target_link_libraries(netrel_commands PUBLIC netrel::compiled LibArchive::LibArchive PRIVATE CLI11::CLI11)
target_compile_definitions(netrel_commands PRIVATE NETREL_PROGRAM_VERSION="${PROJECT_VERSION}")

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
