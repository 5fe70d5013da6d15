#pragma once

#include "policies/solvers/grid/discrete_traffic.hpp"
#include "policies/solvers/planning/round.hpp"
#include "policies/solvers/recursion/state_graph.hpp"

// How finely to discretise time, from the scales of the round and the work that can be afforded.
// Invariant: changing the unit of time changes the step by the same factor.

namespace tourloop {

struct GridStep {
  double step = 1;
  /// Whether the grid resolves the traffic well enough for its own value to be the prediction.
  bool is_fine = true;
  double error_share = 0;  ///< The most that a fine grid is off by, as a share of its value.
  double leg_spread = 0;   ///< The standard deviation that smooth noise gives a short leg, or a stay if that is more.
  int stay_choices = 1;    ///< Into how many parts, at most, the cut of an uncertain stay is divided.
};

/// The step of the time grid, from the round's own scales, so that no unit matters: 0.6 of the noise of a short leg, an
/// eighth of a leg and its stop, and a quarter of the shortest window. It is finer where that is cheap, and coarser
/// where the `widest_span` would need too many points for a graph of `size` with so many `belief_states`. Where
/// the round's numbers share a unit, it divides that, which makes traffic with a few values exact. `refine` divides it
/// further.
GridStep choose_grid_step(const Round& round, const DiscreteTraffic& traffic, double widest_span, const GraphSize& size,
                          int belief_states, double refine);

}  // namespace tourloop
