#pragma once

// Forwarding header, for programs that use this path.
#include <netrel/model/shared_risks.hpp>
