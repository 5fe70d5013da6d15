#pragma once

#include "tourloop/policy.hpp"
#include "tourloop/scenario.hpp"

// The expected cost of a closed loop whose own value can't be trusted, by Monte Carlo policy evaluation on stratified
// samples. Days are played by the simulator's own Tour.
// Invariant: the samples owe nothing to the seed of a run or to the number of threads.

namespace tourloop {

struct MonteCarloEstimate {
  double cost = 0;
  double margin = 0;  ///< The half-width of a 99% interval, from how eight samples differ.
};

/// The mean cost of `strategy` from `start`, over sample days of `belief`. Uses all threads.
/// Each of a few day factors gets days of its own, so that a rare one is measured as well as the others.
MonteCarloEstimate evaluate_by_monte_carlo(const Scenario& scenario, const Traffic& belief, const Start& start,
                                           const Strategy& strategy);

}  // namespace tourloop
