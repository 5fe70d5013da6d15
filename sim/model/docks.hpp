#pragma once

#include <vector>

#include "sim/model/tour.hpp"
#include "sim/model/vehicle_round.hpp"

// Where vehicles meet at docks, and who counts as first there.

namespace tourloop {

inline constexpr int no_docks = -1;

/// By stop of the vehicle's round: which of the fleet's `docks` it takes, or `no_docks`.
std::vector<int> docks_by_stop(const VehicleRound& vehicle);

/// The same by vehicle, but only for the places where a queue can form: those with more of `vehicles` than docks.
std::vector<std::vector<int>> contested_docks(const VehicleRounds& vehicles);

/// The sets of vehicles that can delay one another, directly or through others, each in the order of `vehicles`.
/// A vehicle that can never queue is in none.
std::vector<VehicleRounds> queueing_groups(const VehicleRounds& vehicles);

/// When a tour that has reached a stop with docks joins the queue.
inline double joining_time(const Tour& tour) { return StopTerms::of(tour.scenario(), tour.at()).begin(tour.time()); }

/// Times at docks are compared in ticks of about 60 microseconds, so that rounding never decides who is first.
class DockTicks {
 public:
  explicit DockTicks(Unit unit);

  /// The nearest whole tick. A sum this large has no digits after the point, which rounds without a call.
  [[nodiscard]] double of(double time) const { return (time * a_unit_ + 0x1.8p52) - 0x1.8p52; }
  /// How long a vehicle that joins the queue at `join` waits for a dock that is free from `free`.
  [[nodiscard]] double queue(double join, double free) const { return of(free) > of(join) ? free - join : 0; }

 private:
  double a_unit_;
};

}  // namespace tourloop
