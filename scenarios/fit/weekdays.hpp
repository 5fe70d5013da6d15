#pragma once

#include <bitset>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "scenarios/fit/effects.hpp"

namespace tourloop {

/// From Monday.
using Weekdays = std::bitset<7>;

/// Reads "mon-fri", "sat,sun" or "fri-mon". Throws InputError.
Weekdays read_weekdays(std::string_view written);

/// Drops the trips that depart on other days. Throws InputError for trips without a date.
void keep_weekdays(TripLog& log, Weekdays days);

/// A line on the weekdays that are slower than the others, where chance doesn't explain it and it is enough to matter.
std::optional<std::string> weekday_difference(std::span<const Trip> trips, const Effects& effects);

}  // namespace tourloop
