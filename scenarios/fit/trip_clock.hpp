#pragma once

#include <map>
#include <optional>
#include <set>

#include "scenarios/fit/trips.hpp"
#include "scenarios/report.hpp"
#include "scenarios/time/date_time.hpp"

namespace tourloop {

/// Why a row is dropped where `may_span_skipped_hour` holds.
inline constexpr const char* spans_clock_change = "that may span a change of the clocks, which --timezone would settle";

/// Puts departures on one clock and measures durations, whatever the zones and the changes of the clocks.
/// Every moment that it is given has a clock.
class TripClock {
 public:
  /// `home` is the zone of the round, and of times that name none. Without it, clocks are taken as written.
  explicit TripClock(std::optional<text::Zone> home) : home_(home) {}

  /// With its departure on the round's clock.
  Trip trip(int from, int to, const text::DateTime& departure, double seconds, int line);
  [[nodiscard]] double seconds_between(const text::DateTime& departure, text::DateTime arrival) const;
  /// The moment so many seconds after another, or before it, on the same clock.
  [[nodiscard]] text::DateTime later(text::DateTime moment, double seconds) const;
  /// Whether a trip in unknown zones lasts through an hour that Europe, North America or Australia skips in spring.
  [[nodiscard]] bool may_span_skipped_hour(const text::DateTime& departure, const text::DateTime& arrival,
                                           double seconds) const;

  /// Of departures that weren't on the round's clock.
  void warn(const Place& place, Report& report) const;

 private:
  /// On the round's clock, in seconds after the midnight that begins its day, or 1970.
  double local_departure(const text::DateTime& departure);
  [[nodiscard]] double utc(const text::DateTime& moment, bool later) const;

  std::optional<text::Zone> home_;
  bool in_utc_ = false;
  std::map<int, double> offset_of_day_;
  std::set<int> days_of_mixed_offsets_;
};

}  // namespace tourloop
