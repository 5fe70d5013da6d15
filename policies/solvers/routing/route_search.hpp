#pragma once

#include <vector>

#include "policies/solvers/routing/route_chains.hpp"

// The frozen routes of least expected cost, for one vehicle or a fleet, by sample average approximation. It is a
// memetic algorithm whose children are annealed briefly on a few days, and judged on many. Survivors must differ from
// one another, by ever less. A round stops early where the children that are built from nothing agree. A problem that
// is too large for a population gets one long annealing. Either way the best are annealed last on more days.
// Invariant: the first plan that it returns is no dearer on the judging days than any start.

namespace tourloop {

class RouteSearch {
 public:
  /// `starts` keep the rules and the limits, and there is at least one. `chains` must outlive it.
  RouteSearch(RouteChains& chains, std::vector<Routes> starts);

  void run();
  /// The best few that it has met, the cheapest first; also after an interruption.
  [[nodiscard]] const std::vector<Routes>& plans() const { return plans_; }

 private:
  void evolve();
  /// Anneals the best plans.
  void anneal(const RouteStage& stage);
  /// Judges the chains, and keeps at most `count` plans that differ by more than `least_distance`.
  void admit(std::vector<RouteChains::Chain> chains, std::size_t count, double least_distance);

  RouteChains& chains_;
  std::vector<Routes> plans_;
};

}  // namespace tourloop
