#pragma once

#include <optional>
#include <string_view>

namespace tourloop::text {

enum class DateOrder { day_first, month_first };

struct DateTime {
  std::optional<int> day = {};       ///< Since 1970; empty for a clock time alone.
  std::optional<double> clock = {};  ///< Seconds after midnight, as written; empty for a date alone.
  std::optional<double> zone = {};   ///< Seconds ahead of UTC, where the text says.
  bool rests_on_order = false;       ///< It is written like 03/04/2026, so another order gives another day, or none.
};

/// Reads 2026-03-04T08:05:00+01:00, 4.3.2026 8:05, 03/04/26 8:05 AM, Wed 4 Mar 2026, March 4th, 2026 at 8 pm,
/// 20260304T080500, a clock time alone, a Unix timestamp and a spreadsheet's serial number.
std::optional<DateTime> to_date_time(std::string_view text, DateOrder order);

}  // namespace tourloop::text
