#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace tourloop::text {

/// A time in which a zone's clocks don't change. Times are in seconds since 1970.
struct ZonePeriod {
  double offset = 0;  ///< Ahead of UTC.
  std::string letters = {};
  double end = 0;  ///< In UTC.
};

/// The yearly changes of the clocks, as POSIX writes them for the variable TZ: `CET-1CEST,M3.5.0,M10.5.0/3`.
/// The date library's reader of these is no valid C++20, and takes no change at a negative hour, as Greenland has.
class ZoneRule {
 public:
  static std::optional<ZoneRule> from_text(std::string_view written);

  [[nodiscard]] ZonePeriod at_utc(double utc) const;

  /// When one kind of time ends in each year, on its own clock.
  struct Change {
    int month = 0;  ///< 0 where `day` counts through the year.
    int week = 0;   ///< 5 is the last.
    int day = 0;    ///< Of the week from Sunday, or of the year, both from 0.
    bool skips_leap_day = false;
    double clock = 0;
  };

 private:
  struct Season {
    ZonePeriod period;
    Change until = {};
  };

  Season standard_;
  std::optional<Season> summer_;
};

}  // namespace tourloop::text
