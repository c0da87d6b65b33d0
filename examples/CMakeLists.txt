# One program for each file here, in build/examples. The tests run each of them.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  netrel_add_executable(${name} ${source})
endforeach()
