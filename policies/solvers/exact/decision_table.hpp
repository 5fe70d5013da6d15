#pragma once

#include <span>

#include "policies/solvers/exact/leg_step.hpp"
#include "tourloop/policy.hpp"

namespace tourloop {

/// The best of `onward` from the round's start, ties included, at every time of leaving.
/// The curves hold the wage since `wage_from`, and the table only that since leaving.
DecisionTable exact_decisions(const Round& round, const Rounding& rounding, std::span<const Onward> onward,
                              double wage_from);

/// Only the part of `table` between two times of leaving.
DecisionTable narrowed(const DecisionTable& table, double from, double to);

}  // namespace tourloop
