find_package(Catch2 REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
find_library(MPFR_LIBRARY mpfr REQUIRED)

add_library(netrel_test_support INTERFACE)
target_include_directories(netrel_test_support INTERFACE .)
target_link_libraries(netrel_test_support INTERFACE ${MPFR_LIBRARY} ${GMP_LIBRARY})
if(Catch2_VERSION VERSION_LESS 3)
  add_library(netrel_test_main STATIC support/catch2_main.cpp)
  target_link_libraries(netrel_test_main PUBLIC Catch2::Catch2)
  target_link_libraries(netrel_test_support INTERFACE netrel_test_main)
else()
  target_compile_definitions(netrel_test_support INTERFACE NETREL_TESTS_USE_CATCH3)
  target_link_libraries(netrel_test_support INTERFACE Catch2::Catch2WithMain)
endif()

# One program for each folder, such as test_cuts, whose CTest name is the folder's. Its files are one translation
# unit, so that each number type that netrel::compiled lacks is compiled once in it.
set(NETREL_TEST_FOLDERS "" CACHE STRING "The folders whose tests are built; all by default")
set(folders ${NETREL_TEST_FOLDERS})
if(NOT folders)
  set(folders core graph model io exact cuts bounds sampling service rules random lifetime design study report)
endif()
foreach(folder IN LISTS folders)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  netrel_add_executable(test_${folder} ${sources})
  set_target_properties(test_${folder} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_link_libraries(test_${folder} PRIVATE netrel_test_support)
  add_test(NAME ${folder} COMMAND test_${folder})
endforeach()

if(NETREL_BUILD_PROGRAM AND NETREL_BUILD_EXAMPLES)
  # The system's Python comes first, because Debian installs NetworkX for that one.
  find_program(NETREL_PYTHON python3 HINTS /usr/bin REQUIRED)
  add_test(NAME program COMMAND ${NETREL_PYTHON} -B -m unittest discover -s ${CMAKE_CURRENT_SOURCE_DIR}/program)
  set_tests_properties(program PROPERTIES ENVIRONMENT NETREL_BUILD=${PROJECT_BINARY_DIR})
endif()

# The Python tests start this one and netrel-mpi, each on several ranks.
if(NETREL_BUILD_MPI)
  netrel_add_executable(test_distributed distributed/ranks_test.cpp)
  target_link_libraries(test_distributed PRIVATE MPI::MPI_CXX)
  find_program(NETREL_PYTHON python3 HINTS /usr/bin REQUIRED)
  add_test(NAME distributed COMMAND ${NETREL_PYTHON} -B -m unittest discover -s ${CMAKE_CURRENT_SOURCE_DIR}/distributed)
  set_tests_properties(distributed PROPERTIES PROCESSORS 2
    ENVIRONMENT "NETREL_BUILD=${PROJECT_BINARY_DIR};PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/program")
endif()
