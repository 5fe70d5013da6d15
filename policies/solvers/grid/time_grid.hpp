#pragma once

#include <cstdint>
#include <vector>

#include "policies/solvers/planning/round.hpp"
#include "policies/solvers/recursion/value_store.hpp"

// The discretisation of time, and a value function on it.
// Invariant: all stops share one step, so a leg moves every point by the same amount.

namespace tourloop {

/// Consecutive grid points.
struct PointRange {
  std::int64_t first = 0;
  int points = 0;
};

/// Evenly spaced times. Each stop has its own phase, chosen so that its due date is a grid point and so that arriving
/// at point i and staying the full stopover means leaving at point i. Neither then needs interpolating.
class TimeGrid {
 public:
  TimeGrid(const Round& round, double step);

  [[nodiscard]] double step() const { return step_; }
  /// The time of a point, which need not be whole, for leaving a place and for arriving at one.
  [[nodiscard]] double leaving_time(int place, double point) const {
    return origin_ + (leaving_[place] + point * step_);
  }
  [[nodiscard]] double arrival_time(int place, double point) const {
    return origin_ + (arriving_[place] + point * step_);
  }
  [[nodiscard]] double leaving_point(int place, double time) const {
    return (time - origin_ - leaving_[place]) / step_;
  }
  [[nodiscard]] double arrival_point(int place, double time) const {
    return (time - origin_ - arriving_[place]) / step_;
  }
  /// How many points later a leg of `work` arrives than it leaves, at a speed of 1.
  [[nodiscard]] double points_for(int from, int to, double work) const {
    return (leaving_[from] + work - arriving_[to]) / step_;
  }

 private:
  double step_;
  double origin_;
  std::vector<double> leaving_;  ///< From 0 up to one step.
  std::vector<double> arriving_;
};

/// An expected cost at consecutive grid points, for each belief state of the day. It is level before the first point,
/// and rises by `slope` a point after the last.
struct GridValue {
  std::int64_t first = 0;
  int points = 0;
  float slope = 0;
  StoredArray<float> costs;  ///< By belief state and point.

  void prefetch() const { prefetch_array(costs, points); }
  /// At any point, straight between whole ones.
  [[nodiscard]] double at(int belief_state, double point) const {
    const float* row = costs.get() + static_cast<std::size_t>(belief_state) * points;
    const double along = point - static_cast<double>(first);
    if (along <= 0) return row[0];
    if (along >= points - 1) return row[points - 1] + slope * (along - (points - 1));
    const int before = static_cast<int>(along);
    return row[before] + (row[before + 1] - row[before]) * (along - before);
  }
};

}  // namespace tourloop
