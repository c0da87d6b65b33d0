#pragma once

// Forwarding header, for programs that use this path.
#include <netrel/model/failure_model.hpp>
