#pragma once

#include <algorithm>

#include "sim/model/planned_start.hpp"
#include "sim/model/stop_terms.hpp"
#include "tourloop/policy.hpp"
#include "tourloop/scenario.hpp"

// The accounts of a day, and what a policy may choose.

namespace tourloop {

/// How long the vehicle stood before the stop was ready.
inline double wait_of(const Scenario& scenario, const Visit& visit) {
  return StopTerms::of(scenario, visit.stop).begin(visit.arrival) - visit.arrival;
}

/// The stops that may be chosen. A situation that was made without `allowed` leaves every unvisited one open.
inline std::span<const int> choices_in(const Situation& now) {
  return now.allowed.empty() ? now.unvisited : now.allowed;
}

/// How long after `start` a policy may choose to leave.
inline double leeway_of(const Scenario& scenario, const Start& start) {
  return !start.time && start.visited.empty() ? latest_start_of(scenario) : start.leeway;
}

/// `start` with `time` filled in where it has none, and the same leeway.
inline Start with_time(const Scenario& scenario, Start start, double time) {
  start.leeway = leeway_of(scenario, start);
  if (!start.time) start.time = time;
  return start;
}

/// The running totals of one day.
struct DayOutcome {
  double tardiness_cost = 0;
  double stopover_cost = 0;
  double travel_cost = 0;
  double duration_cost = 0;
  double duration = 0;      ///< From leaving the depot to the end of the tour.
  int late_stops = 0;       ///< A late return counts as one.
  bool overloaded = false;  ///< No stop that was open fitted the capacity, at some point.

  [[nodiscard]] double cost() const { return tardiness_cost + stopover_cost + travel_cost + duration_cost; }

  /// Adds another vehicle's day.
  DayOutcome& operator+=(const DayOutcome& other) {
    tardiness_cost += other.tardiness_cost;
    stopover_cost += other.stopover_cost;
    travel_cost += other.travel_cost;
    duration_cost += other.duration_cost;
    duration += other.duration;
    late_stops += other.late_stops;
    overloaded = overloaded || other.overloaded;
    return *this;
  }

  void pay_leg(const Scenario& scenario, double travelled) { travel_cost += scenario.travel_cost * travelled; }
  void pay_cut(const StopTerms& stop, double stopover) { stopover_cost += stop.cost_of_cut(stopover); }
  /// `so_far` replaces the duration.
  void pay_duration(const Scenario& scenario, double so_far) {
    duration = so_far;
    duration_cost = scenario.duration_cost * so_far;
  }
  void pay_lateness(const StopTerms& stop, double tardiness) {
    tardiness_cost += stop.cost_of_lateness(tardiness);
    late_stops += tardiness > 0 ? 1 : 0;
  }
};

}  // namespace tourloop
