#pragma once

#include "policies/solvers/exact/curve.hpp"

// The terminal cost of the exact recursion, and the choice of a start from its result. The wage runs from a fixed time
// and is paid at the end of the tour. What ran up before the start is then taken off.
// Invariant: the wage makes no curve fall with time.

namespace tourloop {

/// The cost of arriving at the end of the tour, with the wage since `wage_from`.
OwnedCurve home_curve(const Round& round, double wage_from);

/// A time to let the wage run from: no tour that leaves before it meets a due date, a ready time or a window, so
/// the decisions taken then hold for all earlier times. −far_time where there is no wage.
double wage_origin(const Round& round);

/// What the wage has run up by `time`.
inline double wage_until(const Round& round, double wage_from, double time) {
  return round.duration_cost == 0 ? 0 : round.duration_cost * (time - wage_from);
}

/// How long after the round's `time` to leave, within its leeway: the earliest of the cheapest.
double best_start(const Round& round, const Rounding& rounding, Curve leaving);

}  // namespace tourloop
