#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

#include <netrel/core/parse.hpp>

namespace netrel::detail {

/// A unit of demand or capacity, and what it adds up to in time.
struct flow_unit {
  std::string_view name;       ///< as people write it
  std::string_view spellings;  ///< in small letters and without spaces, each between spaces
  std::string_view sum_unit;
  double sum_in_an_hour;
};

/// Null if it is not known. Letter case does not matter, but in "mW" and in the B of bytes.
inline const flow_unit* find_flow_unit(std::string_view written) {
  constexpr std::string_view cubic_metres = "m\xC2\xB3";
  constexpr double gallon = 0.003785411784;
  static constexpr auto all =
      std::to_array<flow_unit>({{"W", " w ", "MWh", 1e-6},
                                {"kW", " kw ", "MWh", 1e-3},
                                {"MW", " mw ", "MWh", 1},
                                {"GW", " gw ", "MWh", 1e3},
                                {"kVA", " kva ", "MVAh", 1e-3},
                                {"MVA", " mva ", "MVAh", 1},
                                {"L/s", " lps l/s ", cubic_metres, 3.6},
                                {"L/min", " lpm l/min ", cubic_metres, 0.06},
                                {"ML/d", " mld ml/d ", cubic_metres, 1000.0 / 24},
                                {"m\xC2\xB3/s", " cms m3/s m\xC2\xB3/s ", cubic_metres, 3600},
                                {"m\xC2\xB3/h", " cmh m3/h m\xC2\xB3/h ", cubic_metres, 1},
                                {"m\xC2\xB3/d", " cmd m3/d m\xC2\xB3/d ", cubic_metres, 1.0 / 24},
                                {"gpm", " gpm gal/min ", cubic_metres, 60 * gallon},
                                {"MGD", " mgd ", cubic_metres, 1e6 * gallon / 24},
                                {"IMGD", " imgd ", cubic_metres, 4546.09 / 24},
                                {"cfs", " cfs ", cubic_metres, 3600 * 0.028316846592},
                                {"acre-feet a day", " afd ", cubic_metres, 1233.48183754752 / 24},
                                {"kbit/s", " kbps kbit/s kb/s ", "TB", 0.45e-6},
                                {"Mbit/s", " mbps mbit/s mb/s ", "TB", 0.45e-3},
                                {"Gbit/s", " gbps gbit/s gb/s ", "TB", 0.45},
                                {"Tbit/s", " tbps tbit/s tb/s ", "TB", 450}});
  if (written == "mW" || written.ends_with("B/s") || written.ends_with("Bps")) return nullptr;
  std::string plain = lower_case(written);
  std::erase(plain, ' ');
  const auto found = std::find_if(all.begin(), all.end(),
                                  [&](const flow_unit& unit) { return is_one_of(plain, unit.spellings); });
  return found == all.end() ? nullptr : &*found;
}

}  // namespace netrel::detail
