#pragma once

#include "policies/solvers/evaluation/policy_evaluation.hpp"
#include "policies/solvers/grid/belief_states.hpp"

// Monte Carlo policy evaluation of a table from the grid, on batches of days in lockstep. A day keeps its state from
// one stop to the next, where the table's policy must find it anew. Invariant: the days and the decisions are those of
// `evaluate_by_monte_carlo`, so the two agree to rounding.

namespace tourloop {

/// The mean cost of `table`, which was solved for the first three and chooses its stopovers on arrival. `beliefs` is
/// its filter, or null where it has none. Uses all threads.
MonteCarloEstimate evaluate_table(const Scenario& scenario, const Traffic& belief, const Start& start,
                                  const PolicyTable& table, const BeliefStates* beliefs);

}  // namespace tourloop
