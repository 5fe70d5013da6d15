#pragma once

#include <optional>
#include <string_view>

#include "scenarios/time/zone_rule.hpp"

namespace date {
class time_zone;
}

namespace tourloop::text {

/// A zone of the system's tzdata. Its file lists the changes of the clocks up to some year, which in a "slim" file is
/// long past, and ends with a rule for all later ones (RFC 8536). Times are in seconds since 1970.
class Region {
 public:
  /// Null for an unknown name. The result is never freed, and is the same for each call.
  static const Region* named(std::string_view name);

  [[nodiscard]] ZonePeriod at_utc(double utc) const;
  /// Of an hour that the clocks repeat, the first, unless `later`. An hour that they skip has the period before it.
  [[nodiscard]] ZonePeriod at_local(double local, bool later) const;

 private:
  explicit Region(const date::time_zone* listed);

  const date::time_zone* listed_;
  double last_listed_ = 0;
  std::optional<ZoneRule> rule_;
};

}  // namespace tourloop::text
