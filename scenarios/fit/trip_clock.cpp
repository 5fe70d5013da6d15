#include "scenarios/fit/trip_clock.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>

#include "scenarios/time/clock_time.hpp"

namespace tourloop {
namespace {

using text::seconds_per_day;
using text::seconds_per_hour;

double as_written(const text::DateTime& moment) { return moment.day.value_or(0) * seconds_per_day + *moment.clock; }

bool is_spring_change(int day) {
  constexpr int sunday = 6;
  if (text::weekday_of(day) != sunday) return false;
  const std::chrono::year_month_day date{std::chrono::sys_days(std::chrono::days(day))};
  const auto of_month = static_cast<unsigned>(date.day());
  if (date.month() == std::chrono::March) return (of_month >= 8 && of_month <= 14) || of_month >= 25;
  return date.month() == std::chrono::October && of_month <= 7;
}

}  // namespace

double TripClock::utc(const text::DateTime& moment, bool later) const {
  const text::Zone home = home_.value_or(text::Zone::utc());
  return moment.zone ? moment.zone->to_utc_near(as_written(moment), home) : home.to_utc(as_written(moment), later);
}

double TripClock::local_departure(const text::DateTime& departure) {
  if (!departure.zone) return as_written(departure);
  if (home_ && (departure.day || home_->fixed_offset())) return home_->to_local(utc(departure, false));
  const double offset = as_written(departure) - departure.zone->to_utc(as_written(departure));
  in_utc_ = in_utc_ || departure.zone == text::Zone::utc();
  const int day = departure.day.value_or(0);
  if (std::abs(offset_of_day_.try_emplace(day, offset).first->second - offset) > 1) days_of_mixed_offsets_.insert(day);
  return as_written(departure);
}

Trip TripClock::trip(int from, int to, const text::DateTime& departure, double seconds, int line) {
  const double local = local_departure(departure);
  const double days = std::floor(local / seconds_per_day);
  return {from, to, departure.day ? static_cast<int>(days) : undated, line, local - days * seconds_per_day, seconds};
}

double TripClock::seconds_between(const text::DateTime& departure, text::DateTime arrival) const {
  text::DateTime leaving = departure;
  const bool both_dated = leaving.day && arrival.day;
  if (!both_dated) arrival.day = leaving.day;
  // Without the round's zone, or the date that it needs, a time that names none is in that of the other.
  if (!home_ || !leaving.day) {
    if (!leaving.zone) leaving.zone = arrival.zone;
    if (!arrival.zone) arrival.zone = leaving.zone;
  }
  const double left = utc(leaving, false);
  if (!both_dated && utc(arrival, false) - left < -seconds_per_day / 2) *arrival.clock += seconds_per_day;
  const double seconds = utc(arrival, false) - left;
  if (seconds <= 0) return utc(arrival, true) - left;
  // Of a departure in an hour that the clocks repeat, the reading that gives the shorter trip.
  const double shorter = utc(arrival, false) - utc(leaving, true);
  return shorter > 0 ? shorter : seconds;
}

text::DateTime TripClock::later(text::DateTime moment, double seconds) const {
  const text::Zone zone = moment.day ? moment.zone.value_or(home_.value_or(text::Zone::utc())) : text::Zone::utc();
  const double local = zone.to_local(zone.to_utc(as_written(moment)) + seconds);
  const double days = std::floor(local / seconds_per_day);
  if (moment.day) moment.day = static_cast<int>(days);
  moment.clock = local - days * seconds_per_day;
  return moment;
}

bool TripClock::may_span_skipped_hour(const text::DateTime& departure, const text::DateTime& arrival,
                                      double seconds) const {
  if (home_ || !departure.day || (departure.zone && arrival.zone) || seconds <= seconds_per_hour) return false;
  const double end = *departure.clock + seconds;
  for (const int days : {0, 1}) {
    for (const int hour : {1, 2, 3}) {
      const double skipped = days * seconds_per_day + hour * seconds_per_hour;
      if (*departure.clock < skipped && end >= skipped + seconds_per_hour && is_spring_change(*departure.day + days))
        return true;
    }
  }
  return false;
}

void TripClock::warn(const Place& place, Report& report) const {
  // The clocks change on a Sunday, which then has two offsets.
  const bool mixed = std::any_of(days_of_mixed_offsets_.begin(), days_of_mixed_offsets_.end(),
                                 [](int day) { return text::weekday_of(day) != 6; });
  if (mixed) {
    report.warn(
        place,
        "departures of one day differ in their offset, and each is taken on its own clock, which blurs the speed "
        "windows; give the round's zone, as in --timezone Europe/Rome");
  } else if (in_utc_) {
    report.warn(place,
                "departures are in UTC, so the speed windows are too; give the round's zone, as in --timezone "
                "Europe/Rome, or the scenario's clock times in UTC");
  }
}

}  // namespace tourloop
