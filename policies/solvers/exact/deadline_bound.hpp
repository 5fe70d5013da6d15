#pragma once

#include <array>
#include <vector>

#include "policies/solvers/exact/rest_bound.hpp"

// A lower bound for pruning labels, from a relaxation to one machine on which Jackson's rule, earliest due date first,
// makes the greatest lateness least. It leaves out flat prices, waits and the rules of an order.
// Invariant: no tour costs less than its bound.

namespace tourloop {

/// A lower bound on the cost of finishing a tour, in constant time for each way on from one set of open stops.
///
/// All stops that are due by some time must be served by then, or one of them is late. Each takes at least its stopover
/// and its share of the road: the shortest leg in from another open stop, and the least by which a leg out exceeds such
/// a shortest one. Time that is lacking must be cut or be late, at the lower of the two prices.
class DeadlineBound {
 public:
  /// What the stops that are left after one more will take, from the time of leaving that one.
  struct Rest {
    double road = 0;
    double hurried_end = 0;  ///< With the shortest stopovers.
    double unhurried_end = 0;
    double hurried_lateness = -never;  ///< Some stop is this much later than the time of leaving.
    double unhurried_lateness = -never;
  };
  /// By the place that is served next.
  using Rests = std::array<Rest, most_places>;

  /// It holds for tours that end by `horizon`. The other two must outlive it.
  DeadlineBound(const Round& round, const RestBound& times, double horizon);

  /// Fills in the entries of `open`, for vehicles that leave at `earliest` or later.
  void find_rests(StopSet open, double earliest, Rests& rests) const;
  /// No tour that begins as `label` does, and then has `rest` left, costs less in all.
  [[nodiscard]] double total_from(const Label& label, const Rest& rest) const {
    const double cut_price = label.earliest < label.unhurried ? std::min(label.price, least_price_) : least_price_;
    const double late = std::max(label.earliest + rest.hurried_lateness, 0.0);
    const double lacking = std::max(label.unhurried + rest.unhurried_lateness - late, 0.0);
    const double end = label.earliest + rest.hurried_end;
    const double wage_cuts = std::min(cut_price, round_.duration_cost) * (label.unhurried + rest.unhurried_end - end);
    return label.cost + round_.travel_cost * rest.road + round_.duration_cost * (end - round_.time) +
           least_weight_ * late + std::max(cut_price * lacking, wage_cuts);
  }

 private:
  struct DueStop {
    int place = 0;
    double hurried_due = never;  ///< For the completion.
    double unhurried_due = never;
  };

  /// By how much every leg from `earliest` on takes longer than its least time.
  [[nodiscard]] double pace_from(double earliest) const;

  const Round& round_;
  const RestBound& times_;
  double horizon_;
  double top_speed_;
  double home_due_;
  std::vector<DueStop> by_due_;
  double least_weight_ = 0;  ///< Of the stops that can be late.
  double least_price_ = 0;   ///< Of lateness and of cuts.
};

}  // namespace tourloop
