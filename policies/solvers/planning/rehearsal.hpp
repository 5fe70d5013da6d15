#pragma once

#include "policies/solvers/planning/round.hpp"
#include "tourloop/policy.hpp"

namespace tourloop {

struct Rehearsal {
  double cost = 0;
  double margin = 0;  ///< The half-width of a 99% interval, from how eight samples differ.
};

/// The mean cost of `strategy` from `start`, over sample days of the round's belief. Uses all threads.
Rehearsal rehearse(const Scenario& scenario, const Round& round, const Start& start, const Strategy& strategy);

}  // namespace tourloop
