#pragma once

#include <memory>
#include <vector>

#include "policies/solvers/planning/round.hpp"
#include "tourloop/policy.hpp"

// One corridor can't serve both early and late starts, so start delays are clustered by repeated bisection, and each
// cluster is solved apart.
// Invariant: the groups cover all times without overlap, and their chances add up to 1.

namespace tourloop {

/// The days that begin before `until`, and after those of the group before.
struct StartGroup {
  double until = never;
  double chance = 1;
  Empirical start_delay = {};

  void delay_by(double time) {
    until += time;
    for (double& value : start_delay.values) value += time;
  }
};

/// The belief's start delays in up to four ascending groups, each of which one order can serve: they differ by less
/// than a leg and its stop take.
std::vector<StartGroup> start_groups(const Round& round);

/// The strategy that leaves each day to the one of `strategies` for its group.
std::shared_ptr<const Strategy> strategy_by_start(std::vector<StartGroup> groups,
                                                  std::vector<std::shared_ptr<const Strategy>> strategies,
                                                  StrategyFacts facts);

}  // namespace tourloop
