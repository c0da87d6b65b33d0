#pragma once

// Forwarding header, for programs that use this path.
#include <netrel/bounds/enclosure.hpp>
#include <netrel/exact/risk_worth.hpp>
#include <netrel/sampling/estimate.hpp>
#include <netrel/service/frequency.hpp>
