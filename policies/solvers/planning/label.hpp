#pragma once

#include <algorithm>

#include "policies/solvers/planning/round.hpp"

namespace tourloop {

/// The cost of the first part of a tour by the time at which it leaves its last stop, with the stopovers still open:
/// `cost` from `unhurried` on, and `price` more for each unit of time sooner, down to `earliest`.
///
/// That is exact under the paper's assumptions, and wherever nothing can be cut. Elsewhere it is a lower bound, as it
/// prices every further cut at the cheapest.
struct Label {
  double earliest = 0;
  double unhurried = 0;
  double cost = 0;
  double price = 0;

  [[nodiscard]] double cost_by(double time) const { return cost + price * std::max(unhurried - time, 0.0); }
  [[nodiscard]] bool is_as_good_as(const Label& other) const {
    return earliest <= other.earliest && cost_by(other.unhurried) <= other.cost &&
           cost_by(other.earliest) <= other.cost_by(other.earliest);
  }

  static Label at_start(const Round& round) { return {round.time, round.time, 0, 0}; }

  /// Moves to the end of a leg. What time on the road costs is the caller's to add.
  void drive(const Round& round, int from, int to) {
    if (round.has_windows()) return drive_through(round.speed(from, to), round.work(from, to));
    earliest += round.work(from, to);
    unhurried += round.work(from, to);
  }

  /// Moves from arriving at `stop` to leaving it.
  void serve(const Stop& stop, DueAt due_at) {
    earliest = std::max(earliest, stop.ready);
    unhurried = std::max(unhurried, stop.ready);
    if (due_at == DueAt::arrival) pay_lateness(stop);
    if (stop.min_stopover < stop.stopover) {
      price = earliest < unhurried ? std::min(price, stop.stopover_cost) : stop.stopover_cost;
    }
    earliest += stop.min_stopover;
    unhurried += stop.stopover;
    if (due_at == DueAt::completion) pay_lateness(stop);
  }

 private:
  void drive_through(const SpeedProfile& speed, double work);

  void pay_lateness(const Stop& stop) {
    if (unhurried <= stop.due) return;
    if (stop.weight >= price) {
      const double hurried = std::max(stop.due, earliest);
      cost += price * (unhurried - hurried) + stop.weight * (hurried - stop.due);
      unhurried = hurried;
    } else {
      cost += stop.weight * (unhurried - stop.due);
      price -= stop.weight;
    }
  }
};

/// Whether labels give the true cost of every order of `round`.
bool labels_are_exact(const Round& round);

}  // namespace tourloop
