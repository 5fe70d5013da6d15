#pragma once

#include "policies/solvers/planning/round.hpp"
#include "tourloop/policy.hpp"

namespace tourloop {

/// The mean cost of `strategy` from `start`, over sample days of the round's belief. Uses all threads.
double rehearsed_cost(const Scenario& scenario, const Round& round, const Start& start, const Strategy& strategy);

}  // namespace tourloop
