#pragma once

#include <variant>

#include <netrel/graph/terminals.hpp>
#include <netrel/model/network_model.hpp>
#include <netrel/model/shared_risks.hpp>
#include <netrel/model/sources.hpp>

namespace netrel::detail {

using report_model = network_model<>;
using report_question = std::variant<terminals, sources>;

}  // namespace netrel::detail
