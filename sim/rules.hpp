#pragma once

#include <algorithm>

#include "tourloop/policy.hpp"
#include "tourloop/scenario.hpp"

// The rules of a stop and the costs of a day. Every engine takes them from here.

namespace tourloop {

struct Service {
  double completion = 0;
  double tardiness = 0;  ///< Not yet weighted.
};

/// Lateness this small beside the clock is rounding: a stopover cut to meet a due date exactly must not count as late.
inline double lateness(double time, double due) {
  constexpr double rounding = 4e-15;
  const double late = time - due;
  return late > rounding * std::max(time, -time) ? late : 0;
}

inline Service serve(const Stop& stop, DueAt due_at, double arrival, double stopover) {
  const double begin = std::max(arrival, stop.ready);
  const double completion = begin + stopover;
  return {completion, lateness(due_at == DueAt::arrival ? begin : completion, stop.due)};
}

inline Service come_home(const Stop& depot, double arrival) { return {arrival, lateness(arrival, depot.due)}; }

/// How long the vehicle stood before the stop was ready.
inline double wait_of(const Scenario& scenario, const Visit& visit) {
  return visit.stop == 0 ? 0 : std::max(scenario.stops[visit.stop].ready - visit.arrival, 0.0);
}

/// The running totals of one day.
struct DayOutcome {
  double tardiness_cost = 0;
  double stopover_cost = 0;
  double travel_cost = 0;
  double duration = 0;  ///< From leaving the depot to the end of the tour.
  int late_stops = 0;   ///< A late return counts as one.

  [[nodiscard]] double cost() const { return tardiness_cost + stopover_cost + travel_cost; }

  void pay_leg(const Scenario& scenario, double travelled) { travel_cost += scenario.travel_cost * travelled; }
  void pay_cut(const Stop& stop, double stopover) { stopover_cost += stop.stopover_cost * (stop.stopover - stopover); }
  void pay_lateness(const Stop& stop, double tardiness) {
    tardiness_cost += stop.weight * tardiness;
    late_stops += tardiness > 0 ? 1 : 0;
  }
};

}  // namespace tourloop
