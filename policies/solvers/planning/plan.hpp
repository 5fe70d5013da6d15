#pragma once

#include <memory>
#include <vector>

#include "policies/solvers/planning/round.hpp"
#include "tourloop/policy.hpp"

namespace tourloop {

/// An open loop: every decision of a round, taken before leaving.
struct Plan {
  Order order;
  std::vector<double> stopovers;  ///< By place, as mean stays.
  double cost = 0;                ///< Under the belief that it was made for.
  double margin = 0;              ///< How far that may lie from the true mean.
  bool unproved = false;          ///< Rare days may have hidden a better plan from the search that made it.
  double start = 0;               ///< How long after the round's `time` it leaves.
};

/// What `plan` costs when every leg takes the round's work.
double cost_of(const Round& round, const Plan& plan);

/// The first stop of `order` that is still unvisited; both in the scenario's numbers.
int first_unvisited(const std::vector<int>& order, const Situation& now);

/// The strategy that follows `plan` whatever happens.
std::shared_ptr<const Strategy> frozen_strategy(const Round& round, const Plan& plan, StrategyFacts facts);

}  // namespace tourloop
