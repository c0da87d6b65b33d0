#pragma once

// Forwarding header, for programs that use this path.
#include <netrel/model/network.hpp>
