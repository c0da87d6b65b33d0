find_package(benchmark REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)

netrel_add_executable(edge_order edge_order.cpp)
netrel_add_executable(forecast forecast.cpp)
netrel_add_executable(prepared prepared.cpp)

netrel_add_executable(netrel_benchmarks engines.cpp applications.cpp)
set_target_properties(netrel_benchmarks PROPERTIES UNITY_BUILD ON)
target_link_libraries(netrel_benchmarks PRIVATE benchmark::benchmark_main ${GMP_LIBRARY})

if(NETREL_BUILD_MPI)
  netrel_add_executable(rank_traffic rank_traffic.cpp)
  target_link_libraries(rank_traffic PRIVATE MPI::MPI_CXX)
endif()
