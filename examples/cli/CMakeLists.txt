find_package(CLI11 2.1 REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)

# Each translation unit instantiates the engines anew, so the commands are compiled in two groups.
set(exact_commands exact_commands.cpp importance_command.cpp design_commands.cpp lifetime_commands.cpp report_command.cpp)
set(other_commands input.cpp output.cpp file_commands.cpp cut_commands.cpp random_commands.cpp wide_commands.cpp)

netrel_add_executable(netrel_program ${exact_commands} ${other_commands} main.cpp)
set_source_files_properties(${exact_commands} PROPERTIES UNITY_GROUP exact)
set_source_files_properties(${other_commands} PROPERTIES UNITY_GROUP other)
set_target_properties(netrel_program PROPERTIES
  OUTPUT_NAME netrel RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
target_link_libraries(netrel_program PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
target_compile_definitions(netrel_program PRIVATE NETREL_PROGRAM_VERSION="${PROJECT_VERSION}")
