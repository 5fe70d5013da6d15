#pragma once

#include "policies/solvers/planning/moment_bins.hpp"
#include "sim/model/stop_terms.hpp"
#include "sim/traffic/speed_profile.hpp"

// One leg and one service for every pair of a time of leaving and an amount of work: StopTerms::serve in vectors.
// Invariant: no pair is left out that has a chance of 10⁻¹⁵ or more.

namespace tourloop {

struct MassStep {
  const DiscreteDistribution& times;
  const DiscreteDistribution& works;
  const SpeedProfile* speed;  ///< Null for a speed of 1.
  const StopTerms& stop;
  double stay;
};

struct MassMeans {
  double road_time = 0;
  double tardiness = 0;
  double late_share = 0;
};

/// Adds each pair's next departure to `departures`.
MassMeans step_masses(const MassStep& step, MomentBins& departures);

}  // namespace tourloop
