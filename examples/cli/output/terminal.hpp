#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include <netrel/core/options.hpp>

// All that goes to standard error.

namespace netrel::cli {

[[nodiscard]] bool is_terminal(int descriptor);

/// On a terminal, draws a line once work has taken half a second. Anywhere, tells once of a plan that is
/// going to take long, and of the `quicker_way`.
[[nodiscard]] std::function<void(const progress_report&)> terminal_progress(
    const std::string& quicker_way = "");
/// Takes that line off the terminal, if there is one.
void clear_progress();

/// One message, after the program's name.
void tell(std::string_view message);

/// Tells of a doubt about the input or the result, and keeps it for that result's JSON.
void notice(const std::string& message);
/// Those since the last call.
[[nodiscard]] std::vector<std::string> take_notices();

}  // namespace netrel::cli
