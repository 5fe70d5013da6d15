#pragma once

#include "tourloop/policy.hpp"
#include "tourloop/scenario.hpp"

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
