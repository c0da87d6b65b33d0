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

# Ends the configuration, with the name of what is missing in each package manager.
function(netrel_lacks what debian fedora homebrew conda)
  message(FATAL_ERROR "netrel needs ${what}. Install that, and try again:\n"
    "  Debian, Ubuntu: apt install ${debian}\n"
    "  Fedora:         dnf install ${fedora}\n"
    "  macOS:          brew install ${homebrew}\n"
    "  conda:          conda install -c conda-forge ${conda}\n"
    "If it is installed in a place of your own, add that to the variable CMAKE_PREFIX_PATH.")
endfunction()
