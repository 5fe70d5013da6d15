#pragma once

#include <string>
#include <string_view>

#include "tourloop/scenario.hpp"

namespace tourloop {

double seconds_per(Unit unit);

/// "seconds", "minutes" or "hours".
std::string_view unit_name(Unit unit);

/// 24 hours, in `unit`.
double day_length(Unit unit);

/// The clock at `time`: "09:05", "09:05:30" between whole minutes, "01:00 +1d" on another day. Needs `scenario.start`.
std::string clock_text(const Scenario& scenario, double time);

}  // namespace tourloop
