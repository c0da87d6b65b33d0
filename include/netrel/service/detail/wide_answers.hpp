#pragma once

#include <netrel/bounds/enclosure.hpp>
#include <netrel/graph/detail/question.hpp>
#include <netrel/sampling/estimate.hpp>

// Whether all needed vertices are served, past the exact limit.

namespace netrel::detail {

template <on_demand = void>
enclosure enclosure_of(posed_question<double> asked, const enclosure_options& settings);
NETREL_DETAIL_PRECOMPILED(enclosure_of<>);

template <on_demand = void>
estimate estimate_of(posed_question<double> asked, const estimate_options& settings);
NETREL_DETAIL_PRECOMPILED(estimate_of<>);

}  // namespace netrel::detail

#ifndef NETREL_COMPILED
#include <netrel/service/detail/terminal_enclosure.hpp>
#include <netrel/service/detail/terminal_sampling.hpp>
#endif
