#include "policies/solvers/evaluation/order_costs.hpp"

#include <utility>

namespace tourloop {

[[gnu::flatten]] Reached LabelCosts::step(int from, int to) {
  const StopTerms& stop = round_.stops[to];
  Reached reached;
  const double left = label_.unhurried;
  label_.drive(round_, from, to);
  reached.arrival = label_.earliest;
  reached.road_cost = round_.travel_cost * (round_.has_windows() ? label_.unhurried - left : round_.work(from, to));
  label_.cost += reached.road_cost;
  if (to == 0 && round_.duration_cost > 0) {
    reached.duration_cost = round_.duration_cost * (label_.earliest - wage_from_);
    label_.pay_past(wage_from_, round_.duration_cost);
  }
  label_.serve(stop);
  reached.cost = label_.cost;
  reached.departure = label_.earliest;
  const double overrun = stop.overrun(reached.departure - stop.min_stopover, reached.departure);
  reached.tardiness_cost = stop.cost_of_lateness(overrun);
  reached.late_share = overrun > stop.grace() ? 1 : 0;
  return reached;
}

[[gnu::flatten]] double LabelCosts::cost_of(const Order& order, double limit) {
  rewind(0);
  int at = 0;
  if (round_.has_windows()) {
    for (const int stop : order) {
      if (step(std::exchange(at, stop), stop).cost >= limit) return limit;
    }
    return step(at, 0).cost;
  }
  // The same without all that a step reports, and with the label in registers.
  Label label = label_;
  for (const int stop : order) {
    const double work = round_.work(std::exchange(at, stop), stop);
    label = {label.earliest + work, label.unhurried + work, label.cost + round_.travel_cost * work, label.price};
    label.serve(round_.stops[stop]);
    if (label.cost >= limit) return limit;
  }
  label_ = label;
  return step(at, 0).cost;
}

}  // namespace tourloop
