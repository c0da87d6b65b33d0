#include <exception>
#include <iostream>
#include <new>

#include <netrel/core/error.hpp>

#include "commands/commands.hpp"
#include "output/terminal.hpp"

namespace netrel::cli {
namespace {

constexpr int bad_input = 2;
constexpr int limit_reached = 3;

void add_commands(command program) {
  for (const auto add : {add_reliability, add_service, add_blame, add_pairs, add_polynomial, add_importance,
                         add_cuts, add_bounds, add_enclose, add_estimate, add_lifetime, add_percolation,
                         add_report, add_complete, add_ensemble})
    add(program);
  const command design = program.family("design", "Choose a topology, add links, or compare two networks");
  for (const auto add : {add_design_families, add_design_links, add_design_compare}) add(design);
  for (const auto add : {add_generate, add_convert}) add(program);
}

int fail(int status, const char* message) {
  tell(message);
  return status;
}

}  // namespace
}  // namespace netrel::cli

int main(int argc, char** argv) {
  using namespace netrel::cli;
  std::ios::sync_with_stdio(false);
  try {
    run_program(argc, argv, "How likely is a network to stay connected, why, and for how long?",
                NETREL_PROGRAM_VERSION, add_commands);
    clear_progress();
    return std::cout.flush() ? 0 : fail(bad_input, "the output cannot be written");
  } catch (const netrel::limit_error& reached) {
    return fail(limit_reached, reached.what());
  } catch (const std::bad_alloc&) {
    return fail(limit_reached, "the memory is exhausted");
  } catch (const std::exception& problem) {
    return fail(bad_input, problem.what());
  }
}
