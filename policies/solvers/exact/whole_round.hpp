#pragma once

#include <optional>
#include <vector>

#include "policies/solvers/planning/round.hpp"

// The round on an integer clock, for the first pass of useful_nodes.hpp.
// Invariant: each of its times is the round's own, to rounding.

namespace tourloop {

/// A round whose legs, stopovers, ready times and due dates are whole numbers of one step, such as a minute. A tour's
/// cost then bends only at whole steps from the start, so a recursion over those points alone has its true values.
struct WholeRound {
  /// In steps, and prices for a step.
  struct Place {
    std::optional<int> due = {};
    std::optional<int> ready = {};
    int stopover = 0;
    int min_stopover = 0;
    float weight = 0;
    float stopover_cost = 0;
  };

  /// Empty with windows, flat prices or a wage, or where there is no step that is long enough to pay.
  static std::optional<WholeRound> of(const Round& round);

  std::vector<Place> places;
  std::vector<int> legs;  ///< As the round's `works`.
  double points = 0;      ///< About the most over which a cost bends.
};

}  // namespace tourloop
