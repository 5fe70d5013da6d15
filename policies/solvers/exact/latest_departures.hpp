#pragma once

#include <array>
#include <cstdint>
#include <memory>

#include "policies/solvers/exact/rest_bound.hpp"

// A lower bound on lateness for pruning labels, from a table over all sets of stops. It assumes that no speed is above
// 1.
// Invariant: a vehicle that leaves after the table's time is late somewhere, or must cut a stopover.

namespace tourloop {

/// For every set of open stops and every place: the latest time of leaving from which some order with full stopovers is
/// late nowhere. Waits and slow windows are left out, and times are rounded up, so it is never too early.
///
/// It is the recursion of Held and Karp in 16-bit integers, with all places of a set in one vector.
class LatestDepartures {
 public:
  static constexpr int lanes = 16;

  /// Whether `round` fits, and is large enough for the table to pay.
  static bool suit(const Round& round);
  explicit LatestDepartures(const Round& round);

  /// `never` where it is past the place's own due date.
  [[nodiscard]] double from(int place, StopSet open) const {
    const std::int16_t steps = steps_[static_cast<std::size_t>(open >> 1U) * lanes + place];
    return steps < dues_[place] ? origin_ + unit_ * steps : never;
  }

 private:
  double origin_;
  double unit_;
  std::array<std::int16_t, lanes> dues_{};
  std::unique_ptr<std::int16_t[]> steps_;  // NOLINT(*-avoid-c-arrays): a vector would first clear it.
};

}  // namespace tourloop
