#pragma once

#include <optional>
#include <vector>

#include "policies/solvers/exact/bound_rows.hpp"
#include "policies/solvers/planning/round.hpp"

// The round as the first pass of useful_states.hpp sees it, with a step between the times at which costs are bounded.
// Invariant: from any state and time, its least cost is the round's own.

namespace tourloop {

/// More than doubles lose of a time in steps.
inline constexpr double rounding_of_steps = 1e-11;

/// A round whose times count steps from its start, and whose prices are for a step.
struct SteppedRound {
  /// Empty with windows, flat prices or a wage, or where its dates lie too far apart for bounds of any use.
  static std::optional<SteppedRound> of(const Round& round);

  /// Whether all its times are whole steps. A lower bound is then the true cost at each point, and needs no upper one.
  bool is_whole = false;
  std::vector<StopTerms> stops;
  std::vector<double> legs;  ///< As the round's `works`.
  double longest_leg = 0;
  double travel_cost = 0;
  double span = 0;            ///< About the most steps over which a cost bends.
  double last_date = 0;       ///< No due date or ready time is later.
  float straight_enough = 0;  ///< A cost that is so near its last line counts as on it.
  TieTolerance ties;
};

}  // namespace tourloop
