# netrel::compiled: the same headers, with the planner and the common number types compiled once.
# It is built when something links it, and installed if NETREL_BUILD_COMPILED asks for that.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(netrel_compiled STATIC ${sources})
add_library(netrel::compiled ALIAS netrel_compiled)
target_link_libraries(netrel_compiled PUBLIC netrel::netrel)
target_compile_definitions(netrel_compiled PUBLIC NETREL_COMPILED)
set_target_properties(netrel_compiled PROPERTIES EXPORT_NAME compiled OUTPUT_NAME netrel POSITION_INDEPENDENT_CODE ON)
if(NOT NETREL_BUILD_COMPILED)
  set_target_properties(netrel_compiled PROPERTIES EXCLUDE_FROM_ALL ON EXPORT_COMPILE_COMMANDS OFF)
endif()
if(PROJECT_IS_TOP_LEVEL)
  netrel_add_warnings(netrel_compiled)
endif()
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang" AND NOT MSVC AND NOT WIN32)
  # Position-independent code would otherwise call its own functions through a table.
  target_compile_options(netrel_compiled PRIVATE -fvisibility-inlines-hidden)
endif()
