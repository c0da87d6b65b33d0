#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <vector>

#include <netrel/model/network.hpp>

namespace netrel::detail {

/// How a map draws some kinds of device.
struct device_mark {
  std::string_view kinds;
  std::string_view caption;
  std::string_view outline;
};

inline constexpr std::array<device_mark, 4> device_marks{
    {{" breaker recloser fuse ", "breaker or fuse", "M-3.5,-3.5h7v7h-7Z"},
     {" switch disconnector ", "switch", "M-5,0L0,-5L5,0L0,5Z"},
     {" tie ", "open tie", "M-5,0L0,-5L5,0L0,5Z"},
     {" valve ", "valve", "M-5,-4V4L5,-4V4Z"}}};

inline const device_mark& mark_of(std::string_view kind) {
  return *std::find_if(device_marks.begin(), device_marks.end() - 1,
                       [&](const device_mark& mark) { return is_one_of(kind, mark.kinds); });
}

inline std::string key_of_devices(const std::vector<named_device>& devices,
                                  const std::vector<named_device>& proposed, bool are_hidden) {
  std::string text;
  const auto add = [&](const device_mark& mark, const char* style, std::string_view caption) {
    text += concat(R"(<span><svg viewBox="-7 -7 14 14"><path class="device)", style, "\" d=\"", mark.outline,
                   "\"/></svg> ", caption, "</span> ");
  };
  for (const device_mark& mark : device_marks) {
    const auto has_it = [&](const named_device& one) { return &mark_of(one.kind) == &mark; };
    if (std::any_of(devices.begin(), devices.end(), has_it))
      add(mark, mark.kinds == " tie " ? " tie" : "", concat(mark.caption, are_hidden ? ", when zoomed" : ""));
  }
  if (!proposed.empty()) add(mark_of(proposed[0].kind), " proposed", "device worth adding");
  return text;
}

}  // namespace netrel::detail
