#pragma once

#include <optional>
#include <vector>

#include "policies/solvers/grid/discrete_traffic.hpp"
#include "policies/solvers/grid/time_grid.hpp"
#include "policies/solvers/recursion/state_graph.hpp"

// Truncation of the state space in time, from bounds on the stops behind a node and from sample days.
// Invariant: a node's span is never empty, and begins no later than its stops can plausibly be served.

namespace tourloop {

/// The times of leaving that each node's grid covers: those that a sensible policy can be there at, up to the last due
/// date, after which every cost is a straight line. They don't depend on the corridor's width.
///
/// Before its span a node's cost counts as level, and after it as rising by the weight of every stop to come. Both
/// overstate it, so the policy is never drawn to a time that it knows nothing about.
class TimeSpans {
 public:
  struct Span {
    double from = 0;
    double to = 0;
    double bends_until = 0;  ///< From this time to `to`, every cost is a straight line.
    double open_weight = 0;  ///< Of the open stops and the end of the tour, and the wage.
  };

  /// With no `time` the day begins at the belief's start delay. `round` must outlive it.
  TimeSpans(const Round& round, const DiscreteTraffic& traffic, const Order& reference, std::optional<double> time);

  /// `order` is that of the node's graph.
  [[nodiscard]] Span of(const Order& order, StateNode node) const;
  /// The points that cover the bends of `span` at every stop's phase, and a jump at their end.
  [[nodiscard]] PointRange points_of(const Span& span, const TimeGrid& grid) const;
  /// Whether any day gets near a stop's due date.
  [[nodiscard]] bool can_be_late(int place) const {
    return round_.stops[place].due <= layers_.back().to + 2 * duration_;
  }
  /// A stop's weight, or 0 if it can't be late.
  [[nodiscard]] double weight_of(int place) const { return shares_[place].weight; }
  /// No day that is solved for begins before this.
  [[nodiscard]] double earliest_start() const { return earliest_start_; }
  /// The widest span along the reference order, in time or in work, whichever is more.
  [[nodiscard]] double widest() const { return widest_; }
  /// Whether the first decision stays the same before, and after, the start's span.
  [[nodiscard]] bool covers_all_earlier() const { return covers_all_earlier_; }
  [[nodiscard]] bool covers_all_later() const { return latest_start_ >= straight_from_; }
  /// Whether every cost is a straight line after the end of `span`.
  [[nodiscard]] bool is_straight_after(const Span& span) const { return span.to >= straight_from_; }

 private:
  /// What visiting a stop adds to the bounds.
  struct Share {
    double least_stopover = 0;
    double least_work = 0;
    double work_variance = 0;
    double most_time = 0;
    double weight = 0;
  };

  void find_shares(const DiscreteTraffic& traffic);
  void find_starts(std::optional<double> time, double hop);
  [[nodiscard]] double with_rare_days(double latest) const;
  [[nodiscard]] double last_bend_before(double horizon) const;
  void follow(const Order& reference, std::optional<double> time, double hop);

  const Round& round_;
  double duration_;
  std::vector<Share> shares_;
  double fastest_day_ = 1;   ///< The least time that a unit of travel takes, but for noise.
  double longest_tail_ = 0;  ///< The most that noise and an incident add to one leg, or at high stakes to two.
  double rare_delay_ = 0;    ///< How much longer than a usual day a rare one can take.
  bool has_high_stakes_;
  bool has_late_costs_ = round_.has_late_costs();
  double earliest_start_ = 0;
  double latest_start_ = 0;
  double straight_from_ = never;
  double last_bend_met_ = never;  ///< The same, but for windows that no leg from any span meets.
  bool covers_all_earlier_ = false;
  std::vector<Span> layers_;
  double widest_ = 0;
};

}  // namespace tourloop
