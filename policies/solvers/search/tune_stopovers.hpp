#pragma once

#include "policies/solvers/evaluation/frozen_costs.hpp"

// The start and stopovers of an a priori solution with a given order, by pattern search, with restarts where the cost
// jumps.
// Invariant: every stopover stays within its range, and the start within the leeway.

namespace tourloop {

/// Improves the frozen stopovers and start of `plan` by `costs`, and sets its cost, which never rises. The last steps
/// are the longest cut halved `halvings` times.
///
/// Without windows the mean cost is convex in the stopovers, and depends on them through their running sums. So the
/// steps are to change one stopover, and to move time from one to another. Where it jumps it is far from convex,
/// and with more than one halving the steps begin again from several points. The start is first tried at evenly spaced
/// times, as windows can make it good at several.
void tune_stopovers(FrozenCosts& costs, Plan& plan, int halvings);

}  // namespace tourloop
