#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace tourloop::text {

/// The two ends as they would stand in cells of their own; an open end is empty.
struct TimeRange {
  std::string from;
  std::string to;
};

/// Splits 08:30-09:30, "9 to 11am", [30, 90], "2026-03-04 08:30 – 09:30", "by 11:00" and "after 9:00".
std::optional<TimeRange> to_time_range(std::string_view text);

/// Whether the text is two clock times with a dash, which `to_date_time` would take for one time and its offset.
bool is_clock_range(std::string_view text);

}  // namespace tourloop::text
