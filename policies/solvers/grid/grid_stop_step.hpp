#pragma once

#include <optional>
#include <span>
#include <vector>

#include "policies/solvers/grid/grid_leg_step.hpp"
#include "policies/solvers/grid/stay_step.hpp"

// The minimisation over the stopover in Bellman's equation, for all times of arriving at once.
// Invariant: a stop's due date is a grid point, so the bend or the jump of its own cost is never interpolated.

namespace tourloop {

/// A stop's terms in points of the grid.
struct GridStop {
  double cut_points = 0;  ///< How far the stopover can be cut.
  int more_points = 0;    ///< How many more the cost on arriving has than that on leaving.
  float price = 0;        ///< Of cutting by one point.
  float weight = 0;       ///< Of being late by one.
  float late_cost = 0;
  double first_late = 0;
  double ready = 0;
  StayChoices stays;
};

/// By place, as `stays` are.
std::vector<GridStop> grid_stops(const Round& round, const TimeGrid& grid, std::vector<StayChoices> stays);

/// The step of the recursion on a grid that goes back over a stop, by the same aims as StopStep; or by
/// StayStep, where the stay is random.
class GridStopStep {
 public:
  /// `noise_is_smooth` says to average over a flat price's jump in cost, and not to sample it.
  GridStopStep(const Round& round, const TimeGrid& grid, const std::vector<GridStop>& stops, ValueStore<float>& store,
               bool noise_is_smooth)
      : round_(round),
        grid_(grid),
        stops_(stops),
        store_(store),
        stay_step_(round, grid),
        noise_is_smooth_(noise_is_smooth) {}

  /// Sizes `arriving` for the cost at `place`, given the range and the slope of the cost on leaving it.
  /// `weight` is the stop's own share in the slope.
  void begin_state(int place, PointRange range, double leaving_slope, double weight, int belief_states,
                   GridValue& arriving);
  /// Writes one belief state of `arriving` from the cost on leaving at each point of the range, and appends one rule.
  void on_arrival(const float* leaving, int belief_state, const GridValue& arriving, AimRules& rules);

 private:
  /// Fills `completed_`, for as many points as the cost on arriving has.
  void find_completed(const float* leaving, std::size_t points);
  void add_tardiness(std::span<float> costs) const;
  /// The point of the range, whole or not, after which a vehicle that arrives pays the flat price whatever its
  /// stopover. Empty where the cost on arriving has no such jump.
  [[nodiscard]] std::optional<double> jump_point() const;
  void wait_until_ready(int belief_state, const GridValue& arriving, std::span<float> costs) const;
  void average_over_jump(std::span<float> costs) const;
  void find_aims();
  void aim_at(int aim, std::span<float> costs) const;
  void choose_among_aims(std::span<float> costs, AimRules& rules);
  [[nodiscard]] double aim_time(int aim) const;

  const Round& round_;
  const TimeGrid& grid_;
  const std::vector<GridStop>& stops_;
  ValueStore<float>& store_;
  StayStep stay_step_;
  bool noise_is_smooth_;
  std::span<float> arriving_;
  int place_ = 0;
  const GridStop* stop_ = nullptr;
  PointRange range_;
  float leaving_slope_ = 0;
  std::vector<float> completed_;
  std::vector<int> aims_;
  std::vector<float> by_aim_;  ///< A row of costs for each aim.
};

}  // namespace tourloop
