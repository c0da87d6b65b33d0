cmake_minimum_required(VERSION 3.21)
project(consumer CXX)

find_package(netrel CONFIG REQUIRED)
add_executable(consumer consumer.cpp)
target_link_libraries(consumer PRIVATE $<IF:$<TARGET_EXISTS:netrel::compiled>,netrel::compiled,netrel::netrel>)
