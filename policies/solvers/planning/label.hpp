#pragma once

#include <algorithm>
#include <cassert>

#include "policies/solvers/planning/round.hpp"

// The label of a forward labelling algorithm (Desrochers and Soumis, 1988), with a price for hurrying, since stopovers
// are chosen late.
// Invariant: `earliest` is at most `unhurried`, and no way of driving the same stops costs less than `cost_by` its
// time.

namespace tourloop {

/// The cost of the first part of a tour by the time at which it leaves its last stop, with the stopovers still open:
/// `cost` from `unhurried` on, and `price` more for each unit of time sooner, down to `earliest`.
///
/// That is exact under the paper's assumptions, and wherever nothing can be cut. Elsewhere it is a lower bound, as it
/// prices every further cut at the cheapest.
///
/// The wage is paid at the end of the tour, for all the time since the round's `time`. The first label starts as late
/// as it may, and is credited with the wage that this spares, so a cost can be below 0. Each unit of time that it
/// starts sooner gives a unit of that credit back, which is its `price`.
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

  /// For leaving from `first` to `last` after the round's time.
  static Label leaving(const Round& round, double first, double last) {
    return {round.time + first, round.time + last, 0 - round.duration_cost * last,
            first < last ? round.duration_cost : 0};
  }
  /// Where time is free, a label stands for every later one anyway.
  static Label at_start(const Round& round) {
    return leaving(round, 0, round.duration_cost > 0 ? round.useful_leeway() : 0);
  }

  /// Moves to the end of a leg. What time on the road costs is the caller's to add.
  void drive(const Round& round, int from, int to) {
    const double work = round.work(from, to);
    *this = round.has_windows() ? driven_through(*this, round.speed(from, to), work)
                                : Label{earliest + work, unhurried + work, cost, price};
  }

  /// Moves from arriving at `stop` to leaving it.
  void serve(const StopTerms& stop) {
    earliest = stop.begin(earliest);
    unhurried = stop.begin(unhurried);
    if (!stop.stay_counts()) pay_lateness(stop);
    if (stop.can_be_cut()) price = earliest < unhurried ? std::min(price, stop.stopover_cost) : stop.stopover_cost;
    earliest += stop.min_stopover;
    unhurried += stop.stopover;
    if (stop.stay_counts()) pay_lateness(stop);
    assert(earliest <= unhurried);
  }

  /// Pays `weight` for each unit of time after `due`.
  void pay_past(double due, double weight) {
    if (unhurried <= due) return;
    if (weight >= price) {
      const double hurried = std::max(due, earliest);
      cost += price * (unhurried - hurried) + weight * (hurried - due);
      unhurried = hurried;
    } else {
      cost += weight * (unhurried - due);
      price -= weight;
    }
  }

 private:
  /// A flat price that hurrying can avoid is replaced by the greatest convex function below it.
  void pay_lateness(const StopTerms& stop) {
    if (stop.late_cost == 0 || stop.tardiness_at(unhurried) == 0) return pay_past(stop.due, stop.weight);
    const bool is_surely_late = stop.tardiness_at(earliest) > 0;
    if (is_surely_late) cost += stop.late_cost;
    pay_past(stop.due, is_surely_late ? stop.weight : stop.weight_over(unhurried - stop.due));
  }
  static Label driven_through(Label label, const SpeedProfile& speed, double work);
};

/// Whether labels give the true cost of every order of `round`.
bool labels_are_exact(const Round& round);

}  // namespace tourloop
