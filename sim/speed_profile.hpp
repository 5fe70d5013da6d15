#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "tourloop/traffic.hpp"

namespace tourloop {

/// The speed on a closed road. It is above 0 so that every leg ends.
inline constexpr double slowest_speed = 1e-6;

/// The speed on one leg as a step function of time: 1 before the first change and after the last.
class SpeedProfile {
 public:
  struct Change {
    double time = 0;
    double speed = 1;  ///< From `time` on.
  };

  struct Range {
    double slowest = 1;
    double fastest = 1;
  };

  SpeedProfile() = default;
  /// `day_length` is the period of the daily windows.
  explicit SpeedProfile(std::span<const SpeedWindow> windows, double day_length = 1440);

  [[nodiscard]] bool constant() const { return changes_.empty(); }
  /// In order of time.
  [[nodiscard]] std::span<const Change> changes() const { return changes_; }
  /// The index of the first change after `time`.
  [[nodiscard]] std::size_t next_change(double time) const;
  /// The speed that holds up to the change with this index.
  [[nodiscard]] double speed_before(std::size_t change) const { return change == 0 ? 1 : changes_[change - 1].speed; }
  [[nodiscard]] double speed_at(double time) const { return speed_before(next_change(time)); }

  [[nodiscard]] double arrival(double departure, double work) const {
    return constant() ? departure + work : arrival_through_changes(departure, work);
  }
  /// `arrival` for `first_work` and then for `work_step` more each time, in one pass.
  void arrivals(double departure, double first_work, double work_step, std::span<double> times) const;
  /// The work covered from one time to a later one.
  [[nodiscard]] double work_between(double from, double to) const;
  [[nodiscard]] Range range_between(double from, double to) const;
  /// The same speeds from `from` until `to`, and 1 at other times.
  [[nodiscard]] SpeedProfile within(double from, double to) const;

 private:
  [[nodiscard]] double arrival_through_changes(double departure, double work) const;

  std::vector<Change> changes_;
};

}  // namespace tourloop
