#pragma once

// What nearly every command uses. The build precompiles this header.

#include "commands/commands.hpp"
#include "flags/limit_flags.hpp"
#include "flags/network_flags.hpp"
#include "flags/node_flags.hpp"
#include "flags/result_flags.hpp"
#include "output/csv.hpp"
#include "output/describe.hpp"
#include "output/print.hpp"
#include "output/terminal.hpp"
#include "processes/processes.hpp"
