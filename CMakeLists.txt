cmake_minimum_required(VERSION 3.21)
project(netrel VERSION 0.1.0 DESCRIPTION "Exact network reliability" LANGUAGES CXX)

option(NETREL_BUILD_COMPILED "Build and install the library netrel::compiled" OFF)
option(NETREL_BUILD_PROGRAM "Build the netrel program; needs CLI11 and nlohmann-json" OFF)
option(NETREL_BUILD_EXAMPLES "Build the example programs" OFF)
option(NETREL_BUILD_TESTS "Build the tests; needs Catch2 2.13 or 3, GMP and MPFR" OFF)
option(NETREL_BUILD_BENCHMARKS "Build the benchmarks; needs Google Benchmark and GMP" OFF)
option(NETREL_INSTALL "Define the install rules" ${PROJECT_IS_TOP_LEVEL})

include(GNUInstallDirs)
include(cmake/find_boost.cmake)
if(NOT TARGET Boost::headers)
  message(FATAL_ERROR "netrel needs the headers of Boost 1.74 or newer (Debian: libboost-dev)")
endif()
find_package(Threads REQUIRED)

add_library(netrel INTERFACE)
add_library(netrel::netrel ALIAS netrel)
target_include_directories(netrel INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(netrel INTERFACE cxx_std_20)
target_link_libraries(netrel INTERFACE Boost::headers Threads::Threads)
# Templates make more sections than a plain Windows object file can hold.
target_compile_options(netrel INTERFACE
  $<$<COMPILE_LANG_AND_ID:CXX,MSVC>:/bigobj>
  $<$<AND:$<PLATFORM_ID:Windows,CYGWIN,MSYS>,$<COMPILE_LANG_AND_ID:CXX,GNU>>:-Wa,-mbig-obj>)

include(cmake/own_targets.cmake)
add_subdirectory(src)
if(NETREL_BUILD_PROGRAM)
  add_subdirectory(examples/cli)
endif()
if(NETREL_BUILD_EXAMPLES)
  add_subdirectory(examples)
endif()
if(NETREL_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(NETREL_BUILD_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
if(NETREL_INSTALL)
  include(cmake/install.cmake)
endif()
