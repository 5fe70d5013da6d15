#pragma once

#include <vector>

#include "policies/solvers/exact/curve.hpp"
#include "policies/solvers/planning/plan.hpp"

// A shortcut for the exact recursion: each layer is solved only for the times at which a vehicle can plausibly be
// there.
// Invariant: outside its range a cost is never understated.

namespace tourloop {

/// The times for which each layer of the exact recursion is solved. Under `travel_by_time` every leg still to come
/// bends a curve twice an hour, which on a long round is too much to hold for all times.
///
/// Before its range a cost counts as level, and after it as rising by every weight at once. Both overstate it, so no
/// plan is drawn out of the ranges. Default-built, they hold all times.
class TimeRanges {
 public:
  static bool are_needed(const Round& round, int width);
  /// Every time that a vehicle can meet which keeps to `order` from the round's start. They lose nothing for it.
  static TimeRanges along(const Round& round, const Order& order);
  /// The times of `plan`, with room for a corridor of `width`, for the belief's start delays, and for a tour that runs
  /// a twentieth ahead or behind.
  static TimeRanges around(const Round& round, const Plan& plan, int width);

  [[nodiscard]] bool hold_all_times() const { return from_.empty(); }
  /// From leaving with `visited` stops served until the next is served.
  [[nodiscard]] double from(int visited) const { return hold_all_times() ? -far_time : from_[visited]; }
  [[nodiscard]] double until(int visited) const { return hold_all_times() ? far_time : to_[visited + 1]; }
  /// Needs ranges.
  [[nodiscard]] double latest_start() const { return to_.front(); }
  /// The cost of arriving at the stop that is served as number `visited`.
  Curve trimmed(Curve arriving, int visited, CurveBuilder& out) const;

 private:
  static TimeRanges between(const Round& round, const Plan& early, const Plan& late);

  std::vector<double> from_;  ///< By stops served, with the end of the tour last.
  std::vector<double> to_;
  double slope_after_ = 0;
  double jump_after_ = 0;
};

}  // namespace tourloop
