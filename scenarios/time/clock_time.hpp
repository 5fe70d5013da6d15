#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "tourloop/scenario.hpp"

namespace tourloop::text {

inline constexpr double seconds_per_hour = 3600;
inline constexpr double seconds_per_day = 24 * seconds_per_hour;

/// Seconds after midnight for 8:05, 08:05:00, 8:05:00.5, 8:05 AM, 8 pm, 8.05 pm, 8h05, 0805 hrs, noon, 25:30 and "01:30
/// +1d".
std::optional<double> to_clock(std::string_view text);

/// Seconds after midnight for 14h or "14 h", which are clock times only where they can't be durations.
std::optional<double> to_hour_alone(std::string_view text);

/// "08:05", or "08:05:30", for seconds after midnight; hours go on past 24.
std::string clock_spelling(double seconds);

/// The scenario's time for a stop's clock time, which is on the next day if over 12 hours before `start`.
double time_of_clock(double clock, double start, Unit unit);

/// The daily window between two clock times. It runs past midnight where `to` is the earlier.
SpeedWindow daily_window(double from_clock, double to_clock, double start, Unit unit);

}  // namespace tourloop::text
