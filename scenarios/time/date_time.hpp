#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "scenarios/time/zone.hpp"

// The one grammar of instants, for every cell, key and flag.

namespace tourloop::text {

enum class DateOrder { day_first, month_first };

/// 1 January 1970, in a spreadsheet's days.
inline constexpr int spreadsheet_1970 = 25569;

struct DateTime {
  std::optional<int> day = {};       ///< Since 1970; empty for a clock time alone.
  std::optional<double> clock = {};  ///< Seconds after midnight, as written; empty for a date alone.
  std::optional<Zone> zone = {};
  bool rests_on_order = false;  ///< It is written like 03/04/2026, so another order gives another day, or none.
};

/// Reads 2026-03-04T08:05:00+01:00, 4.3.2026 8:05 CET, 03/04/26 8:05 AM, Wed 4 Mar 2026, March 4th, 2026 at 8 pm,
/// 20260304T080500, a clock time alone, a Unix timestamp and a spreadsheet's serial number.
std::optional<DateTime> to_date_time(std::string_view text, DateOrder order);

/// The same in whichever order of day and month gives one, but never for a bare number.
std::optional<DateTime> to_written_time(std::string_view text);

/// Seconds, or thousandths, millionths or billionths of them, since 1970, for the years of about 1980 to 2100.
std::optional<DateTime> of_unix_time(double number);
/// A spreadsheet's days since 1899, for those years.
std::optional<DateTime> of_serial_day(double number);

/// Whether programs put this day before a time that has no date: the zero of a spreadsheet, or of Unix.
bool is_placeholder_day(int day);

/// "2026-03-04 08:05:00", with a Z for UTC; `to_date_time` reads it back to the millisecond.
std::string date_time_spelling(const DateTime& moment);

/// From 0 for Monday.
inline int weekday_of(int day) { return (day % 7 + 10) % 7; }
/// For a weekday's name in English, whole or cut to three letters or more.
std::optional<int> to_weekday(std::string_view name);

}  // namespace tourloop::text
