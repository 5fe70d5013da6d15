#pragma once

#include <functional>
#include <vector>

#include "policies/solvers/queues/docked_fleet.hpp"

// The frozen plans of least expected cost for vehicles that queue behind one another: sample average approximation,
// solved by iterated local search over orders, stopovers and starts.
// Invariant: on days that it was not fitted to, the result is no dearer than any plan that it was given. It takes a
// set amount of work, and owes nothing to the seed of a run or to the threads.

namespace tourloop {

struct QueueSearchOptions {
  double effort = 1;
  bool keeps_orders = false;
  /// Solves each of some vehicles alone, for the queues that the given plans make. May be empty.
  std::function<FleetPlans(const FleetPlans&, const std::vector<std::size_t>&)> solve_again = {};
  /// Told often how far the search is, from 0 to 1. It may throw.
  std::function<void(double done)> report = {};
};

/// Whether any vehicle queues on the days that the search judges plans on.
bool meets_queues(const DockedFleet& fleet, const FleetPlans& plans);

/// The first of `known` ignores queues, and is the result if it meets none.
FleetPlans search_for_queues(const DockedFleet& fleet, const std::vector<FleetPlans>& known,
                             const QueueSearchOptions& options);

}  // namespace tourloop
