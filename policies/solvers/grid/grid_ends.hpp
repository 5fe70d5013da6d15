#pragma once

#include <vector>

#include "policies/solvers/grid/time_grid.hpp"
#include "policies/solvers/grid/time_spans.hpp"

// The terminal cost of the recursion on a grid, and the choice of a start from its result.
// Invariant: the wage is charged at the end only, so it makes no cost fall with time.

namespace tourloop {

/// The two ends of the recursion on a grid. As in the exact one, the wage runs from a fixed time, and what ran up
/// before the start is taken off there.
class GridEnds {
 public:
  /// The first two must outlive it. `noise_is_smooth` is as for GridStopStep.
  GridEnds(const Round& round, const TimeGrid& grid, const TimeSpans& spans, int belief_states, bool noise_is_smooth);

  /// The cost of arriving at the end of the tour.
  [[nodiscard]] GridValue home() const { return {first_, points_, slope_, borrowed(costs_.data())}; }
  /// What the wage has run up by `time`.
  [[nodiscard]] double wage_until(double time) const { return round_.duration_cost * (time - wage_from_); }
  /// The mean cost of days that can begin at `starts`, and leave `start` later.
  [[nodiscard]] double cost_of(const GridValue& leaving, const DiscreteDistribution& starts, double start) const;
  /// Of the whole steps within the leeway, and its end, the earliest of the cheapest.
  [[nodiscard]] double best_start(const GridValue& leaving, const DiscreteDistribution& starts) const;

 private:
  const Round& round_;
  const TimeGrid& grid_;
  double wage_from_ = 0;
  std::int64_t first_ = 0;
  int points_ = 1;
  float slope_ = 0;
  std::vector<float> costs_;
};

}  // namespace tourloop
