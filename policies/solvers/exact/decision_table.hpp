#pragma once

#include <span>

#include "policies/solvers/exact/leg_step.hpp"
#include "tourloop/policy.hpp"

// The first decision as a function of the time of leaving: figure 4 of Aicardi, Giglio and Minciardi, read off the
// lower envelope of the first stops' costs.
// Invariant: the rows ascend and leave no gap, and two neighbours never have the same best stops.

namespace tourloop {

/// The best of `onward` from the round's start, ties included, at every time of leaving.
/// The curves hold the wage since `wage_from`, and the table only that since leaving.
DecisionTable exact_decisions(const Round& round, const Rounding& rounding, std::span<const Onward> onward,
                              double wage_from);

/// Only the part of `table` between two times of leaving.
DecisionTable narrowed(const DecisionTable& table, double from, double to);

}  // namespace tourloop
