# Defines Boost::headers, if it can. The installed package uses this file too.
# Boost's own package file comes first, because CMake 3.30 deprecates FindBoost; older installs have none.
if(NOT TARGET Boost::headers)
  find_package(Boost 1.74 CONFIG QUIET)
endif()
if(NOT TARGET Boost::headers)
  find_package(Boost 1.74 QUIET)
endif()
