#pragma once

#include <variant>

#include <netrel/graph/shared_risks.hpp>
#include <netrel/graph/sources.hpp>
#include <netrel/graph/terminals.hpp>

namespace netrel::detail {

using report_model = model_with_risks<listed_model<double>>;
using report_question = std::variant<terminals, sources>;

}  // namespace netrel::detail
