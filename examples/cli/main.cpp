#include "archives/libarchive.hpp"
#include "processes.hpp"

int main(int argc, char** argv) {
  return netrel::cli::run_program(argc, argv, netrel::cli::list_with_libarchive);
}
