#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "tourloop/traffic.hpp"

namespace tourloop {

/// The speed on a closed road. It is above 0 so that every leg ends.
inline constexpr double slowest_speed = 1e-6;

/// The speed on one leg as a step function of time: 1 before the first change and after the last.
/// Under `travel_by_time` all legs share their changes, and each has only a factor of its own for each part of the day.
class SpeedProfile {
 public:
  struct Change {
    double time = 0;
    double speed = 1;  ///< From `time` on, but for the part's factor: ask `speed_before` for the whole.
    int part = 0;      ///< The part of the day, from 1; 0 outside them all.
  };

  struct Range {
    double slowest = 1;
    double fastest = 1;
  };

  SpeedProfile() = default;
  /// `day_length` is the period of the daily windows.
  explicit SpeedProfile(std::span<const SpeedWindow> windows, double day_length = 1440);

  /// The same speeds, with a change too where each of `parts` begins and ends. Needs `scaled` before use.
  [[nodiscard]] SpeedProfile in_parts(std::span<const TimedTravel> parts, double day_length) const;
  /// With the speed in each part multiplied by `factors[part]`, of which the first is 1.
  [[nodiscard]] SpeedProfile scaled(std::shared_ptr<const double> factors) const;

  [[nodiscard]] bool constant() const { return changes_.empty(); }
  /// In order of time.
  [[nodiscard]] std::span<const Change> changes() const { return changes_; }
  /// The index of the first change after `time`.
  [[nodiscard]] std::size_t next_change(double time) const;
  /// The speed that holds up to the change with this index.
  [[nodiscard]] double speed_before(std::size_t change) const {
    if (change == 0) return 1;
    const Change& last = changes_[change - 1];
    return factors_ ? std::max(last.speed * factors_.get()[last.part], slowest_speed) : last.speed;
  }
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
  /// The same speeds from `from` until `to`, and any at other times. It copies no change.
  [[nodiscard]] SpeedProfile around(double from, double to) const;
  /// `within` for each. Those that shared their changes still do.
  static void narrow(std::span<SpeedProfile> profiles, double from, double to);

 private:
  [[nodiscard]] double arrival_through_changes(double departure, double work) const;

  void own(std::vector<Change> changes);

  std::span<const Change> changes_;
  double changes_a_unit_ = 0;  ///< For guessing where a time lies among them; 0 not to guess.
  std::shared_ptr<const double> factors_;
  std::shared_ptr<const std::vector<Change>> owner_;
};

}  // namespace tourloop
