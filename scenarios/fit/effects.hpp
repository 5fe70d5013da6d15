#pragma once

#include <span>
#include <vector>

#include "scenarios/fit/day_speeds.hpp"
#include "scenarios/fit/groups.hpp"

namespace tourloop {

/// Trips taken apart as the model has them: log work = leg + day + residual, where a trip's work is what the
/// speeds of its hours cover in its duration.
struct Effects {
  Groups legs;
  SlotValues log_speeds = {};
  std::vector<double> leg_means = {};  ///< Of log work, in seconds.
  double day_variance = 0;
  double residual_variance = 0;
  /// For each trip; widened to make up for what estimating the rest took out. 0 for a leg's only trip.
  std::vector<double> residuals = {};
};

/// Needs more trips than legs. Legs and speeds are fixed effects, and days random ones, estimated in turns.
Effects estimate_effects(std::span<const Trip> trips, Groups legs);

}  // namespace tourloop
