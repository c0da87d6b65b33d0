# An executable of this project. Its warnings are private, and never reach a consumer.
function(netrel_add_executable name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE netrel::netrel)
  set_target_properties(${name} PROPERTIES CXX_EXTENSIONS OFF)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(${name} PRIVATE -Wall -Wextra -Wpedantic)
  endif()
endfunction()
