#pragma once

#include <optional>
#include <string_view>

namespace tourloop::text {

class Region;

/// A fixed offset from UTC, or a region with its changes of the clocks. Times are in seconds since 1970.
class Zone {
 public:
  static Zone utc() { return {}; }
  /// `Z`, `+01`, `-0500`, `GMT+01:00`, `CEST`, `Europe/Rome`, or an offset and then a name in brackets.
  static std::optional<Zone> from_text(std::string_view written);

  /// Seconds ahead of UTC; empty for a region.
  [[nodiscard]] std::optional<double> fixed_offset() const;
  /// Of an hour that the clocks repeat, the first, unless `later`. An hour that they skip keeps the old offset.
  [[nodiscard]] double to_utc(double local, bool later = false) const;
  [[nodiscard]] double to_local(double utc) const;
  /// The instant of a time that was written in this zone. Letters such as CST serve several zones, so those of
  /// `home` come first.
  [[nodiscard]] double to_utc_near(double local, const Zone& home) const;

  bool operator==(const Zone&) const = default;

 private:
  double offset_ = 0;
  const Region* region_ = nullptr;
  std::string_view letters_;
};

}  // namespace tourloop::text
