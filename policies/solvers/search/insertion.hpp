#pragma once

#include <vector>

#include "policies/solvers/planning/round.hpp"

// The recreate step of ruin and recreate: cheapest insertion, on estimated costs. It assumes that costs are convex.
// Invariant: `gaps_` holds the times of the present order.

namespace tourloop {

/// Puts stops into a part of an order, each where it seems to add least. All places are estimated in two passes over
/// the order. Legs take their work, and the round's rules are not heeded.
class Insertion {
 public:
  /// `round` must outlive it.
  explicit Insertion(const Round& round);

  /// Begins with `part`, which may leave out any stops.
  void begin_with(const Order& part);
  /// Never puts it before what is now position `barred`, unless that is the only place.
  void insert(int stop, int barred);
  [[nodiscard]] Order order() const { return {stops_.begin() + 1, stops_.end() - 1}; }

 private:
  /// A leg, and the stop at its end, on two clocks: `hurried` cuts every stopover, and `full` neither cuts nor waits.
  struct Gap {
    double hurried_start = 0;
    double full_start = 0;
    double full_lateness_before = 0;  ///< The greatest of the stops before.
    double work = 0;
    double wait = 0;
    double hurried_lateness = 0;
    double full_lateness = 0;
  };

  void time_gaps_from(int first);

  const Round& round_;
  double cut_price_ = 0;
  double work_price_ = 0;
  Order stops_;  ///< With place 0 before and after.
  std::vector<Gap> gaps_;
};

}  // namespace tourloop
