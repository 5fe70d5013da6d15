#pragma once

#include <vector>

#include "policies/solvers/exact/leg_step.hpp"
#include "policies/solvers/exact/stop_step.hpp"
#include "policies/solvers/exact/time_ranges.hpp"
#include "policies/solvers/planning/plan.hpp"

// The optimal start and stopovers for a given order: the timing problem. It is the exact recursion on a graph with one
// path.
// Invariant: the curves from `first_solved_` on belong to the stops of the last order.

namespace tourloop {

/// The exact recursion along one order. It remembers the last order, and solves again only up to its last change.
class OrderStopovers {
 public:
  /// `round` must outlive it. `ranges` suit just one order.
  explicit OrderStopovers(const Round& round, TimeRanges ranges = {});

  /// The best stopover at a position of `order`, for a vehicle that keeps to the order from there on.
  double best_at(const Order& order, int position, double arrival);
  /// How long after the round's `time` such a vehicle should leave.
  double start_for(const Order& order);

 private:
  struct Solved {
    int stop = 0;
    OwnedCurve arriving;
    AimRules aim;
  };

  void solve_back_to(const Order& order, int position);

  const Round& round_;
  Rounding rounding_;
  double wage_from_;
  TimeRanges ranges_;
  CurveBuilder trimmed_;
  LegStep legs_;
  StopStep stops_;
  std::vector<Solved> positions_;
  int first_solved_;
};

/// `order` with its best start and stopovers.
Plan plan_along(const Round& round, const Order& order);

}  // namespace tourloop
