#include <iostream>

#include "processes.hpp"

int main(int argc, char** argv) {
  std::ios::sync_with_stdio(false);
  try {
    netrel::cli::process_group alone;
    netrel::cli::run_commands(argc, argv, alone);
    return 0;
  } catch (const std::exception&) {
    return netrel::cli::report_failure();
  }
}
