#pragma once

// Forwarding header, for programs that use this path.
#include <netrel/design/link_candidates.hpp>
