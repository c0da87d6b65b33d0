find_package(Catch2 REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
find_library(MPFR_LIBRARY mpfr REQUIRED)

# Each translation unit instantiates the engines anew, so the files are compiled in two groups.
# -DNETREL_TEST_FOLDERS=cuts builds one folder's tests alone.
set(engine_folders core graph exact)
set(NETREL_TEST_FOLDERS "${engine_folders};cuts;bounds;sampling;random;lifetime;design;io;report"
    CACHE STRING "The folders whose tests are built")

netrel_add_executable(netrel_tests)
foreach(folder IN LISTS NETREL_TEST_FOLDERS)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  target_sources(netrel_tests PRIVATE ${sources})
  if(folder IN_LIST engine_folders)
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP engines)
  else()
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP applications)
  endif()
endforeach()
set_target_properties(netrel_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
target_include_directories(netrel_tests PRIVATE .)
target_link_libraries(netrel_tests PRIVATE ${MPFR_LIBRARY} ${GMP_LIBRARY})
if(Catch2_VERSION VERSION_LESS 3)
  target_sources(netrel_tests PRIVATE support/catch2_main.cpp)
  target_link_libraries(netrel_tests PRIVATE Catch2::Catch2)
else()
  target_compile_definitions(netrel_tests PRIVATE NETREL_TESTS_USE_CATCH3)
  target_link_libraries(netrel_tests PRIVATE Catch2::Catch2WithMain)
endif()

add_test(NAME library COMMAND netrel_tests)

if(NETREL_BUILD_PROGRAM AND NETREL_BUILD_EXAMPLES)
  # The system's Python comes first, because Debian installs NetworkX for that one.
  find_program(NETREL_PYTHON python3 HINTS /usr/bin REQUIRED)
  add_test(NAME program COMMAND ${NETREL_PYTHON} -B -m unittest discover -s ${CMAKE_CURRENT_SOURCE_DIR}/program)
  set_tests_properties(program PROPERTIES ENVIRONMENT NETREL_BUILD=${PROJECT_BINARY_DIR})
endif()
