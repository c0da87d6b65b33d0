#include <iostream>
#include <new>

#include <netrel/core/error.hpp>

#include "commands/commands.hpp"
#include "output/terminal.hpp"
#include "processes/processes.hpp"

namespace netrel::cli {
namespace {

process_group* running = nullptr;

void add_commands(command program) {
  for (const auto add : {add_service, add_blame, add_pairs, add_report})
    add(program.under("Who loses service, and why?"));
  for (const auto add : {add_reliability, add_enclose, add_estimate, add_bounds, add_polynomial})
    add(program.under("How likely is the network to stay connected?"));
  for (const auto add : {add_importance, add_cuts, add_paths}) add(program.under("Where is it weak?"));
  for (const auto add : {add_lifetime, add_signature, add_growth})
    add(program.under("How long does it last?"));
  const command design = program.under("What should be built?")
                             .family("design", "Choose a topology, add links, or compare two networks");
  for (const auto add : {add_design_families, add_design_links, add_design_compare}) add(design);
  for (const auto add : {add_percolation, add_threshold, add_complete, add_ensemble})
    add(program.under("What holds for large or random graphs?"));
  for (const auto add : {add_generate, add_convert}) add(program.under("Making and converting files"));
}

}  // namespace

process_group& processes() { return *running; }

void run_commands(int argc, char** argv, process_group& group) {
  running = &group;
  run_program(argc, argv, "Who loses service when links and nodes fail, how often, and why?",
              NETREL_PROGRAM_VERSION, add_commands);
  clear_progress();
  if (!std::cout.flush()) throw input_error("the output cannot be written");
}

int report_failure() {
  constexpr int bad_input = 2;
  constexpr int limit_reached = 3;
  try {
    throw;
  } catch (const limit_error& reached) {
    tell(reached.what());
    return limit_reached;
  } catch (const std::bad_alloc&) {
    tell("the memory is exhausted");
    return limit_reached;
  } catch (const std::exception& problem) {
    tell(problem.what());
    return bad_input;
  }
}

}  // namespace netrel::cli
