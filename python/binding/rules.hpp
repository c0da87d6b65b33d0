#pragma once

#include <netrel/study/result.hpp>
#include <netrel/study/settings.hpp>

#include "supervised.hpp"

namespace netrel::python {

/// `rule` is given the places of the links, nodes, risks and units that are down. It returns the loss as
/// text, and the places of its witness or None. Each call takes the GIL.
[[nodiscard]] study::result study_rule(const network& net, const study::settings& given, bool is_yes_or_no,
                                       const shared_object& rule);

}  // namespace netrel::python
