# The project's warnings are private, and never reach a consumer.
function(netrel_add_warnings name)
  set_target_properties(${name} PROPERTIES CXX_EXTENSIONS OFF)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(${name} PRIVATE -Wall -Wextra -Wpedantic)
  endif()
endfunction()

# An executable of this project. All of them share one copy of the engines.
function(netrel_add_executable name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE netrel::compiled)
  netrel_add_warnings(${name})
endfunction()
