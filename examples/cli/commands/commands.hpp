#pragma once

#include "flags/command.hpp"

// Each is defined in the file of its name, with the flags that the command takes.

namespace netrel::cli {

void add_reliability(command program);
void add_service(command program);
void add_blame(command program);
void add_pairs(command program);
void add_polynomial(command program);
void add_importance(command program);
void add_cuts(command program);
void add_paths(command program);
void add_signature(command program);
void add_bounds(command program);
void add_enclose(command program);
void add_estimate(command program);
void add_lifetime(command program);
void add_percolation(command program);
void add_threshold(command program);
void add_growth(command program);
void add_report(command program);
void add_complete(command program);
void add_ensemble(command program);
void add_design_families(command design);
void add_design_links(command design);
void add_design_compare(command design);
void add_generate(command program);
void add_convert(command program);

}  // namespace netrel::cli
