#pragma once

#include <vector>

#include "policies/solvers/planning/label.hpp"

// The cost of an order, stop by stop, for a search that changes only part of it. The state after each prefix is kept,
// so a change is costed from its first position on.
// Invariant: no step lowers the cost so far, so a search may give up once that reaches its limit.

namespace tourloop {

/// The limit under which a change is a real gain, and not rounding.
inline double below(double cost) { return cost * (1 - 1e-12); }

/// What it takes to reach and serve one more stop; means, where days differ.
struct Reached {
  double cost = 0;  ///< Of the tour so far.
  double arrival = 0;
  double departure = 0;
  double road_cost = 0;       ///< Of this leg.
  double tardiness_cost = 0;  ///< Of this stop.
  double late_share = 0;      ///< Of days.
  double duration_cost = 0;   ///< At the end of the tour, for all of it.
};

/// Costs an order stop by stop, from a position of the order that the search holds.
/// Times are those with each stop's `min_stopover`.
class OrderCosts {
 public:
  virtual ~OrderCosts() = default;

  /// Goes back to having served the first `position` stops of the current order.
  virtual void rewind(int position) = 0;
  virtual Reached step(int from, int to) = 0;
  /// The steps taken are now the first `position` stops of the current order.
  virtual void hold(int position) = 0;
};

/// A label on its way along an order. A loop over a copy keeps it in registers, and works out only what it reads.
struct LabelWalk {
  const Round* round = nullptr;
  double wage_from = 0;
  Label label;

  Reached step(int from, int to);
};

inline Reached LabelWalk::step(int from, int to) {
  const StopTerms& stop = round->stops[to];
  Reached reached;
  const double left = label.unhurried;
  label.drive(*round, from, to);
  reached.arrival = label.earliest;
  reached.road_cost = round->travel_cost * (round->has_windows() ? label.unhurried - left : round->work(from, to));
  label.cost += reached.road_cost;
  if (to == 0 && round->duration_cost > 0) {
    reached.duration_cost = round->duration_cost * (label.earliest - wage_from);
    label.pay_past(wage_from, round->duration_cost);
  }
  label.serve(stop);
  reached.cost = label.cost;
  reached.departure = label.earliest;
  const double overrun = stop.overrun(reached.departure - stop.min_stopover, reached.departure);
  reached.tardiness_cost = stop.cost_of_lateness(overrun);
  reached.late_share = overrun > stop.grace() ? 1 : 0;
  return reached;
}

/// Costs on the round's own work, with the stopovers chosen as a Label does.
class LabelCosts final : public OrderCosts {
 public:
  explicit LabelCosts(const Round& round)
      : walk_{&round, round.time, {}}, prefixes_(round.size() + 2, Label::at_start(round)) {}

  /// For a search that begins in the middle of the current order.
  void stand_at(int position, double time) {
    prefixes_[position] = {time, time, 0, 0};
    walk_.wage_from = time;
  }

  /// From having served the first `position` stops of the current order.
  [[nodiscard]] LabelWalk walk_from(int position) const { return {walk_.round, walk_.wage_from, prefixes_[position]}; }
  /// The cost of the whole of `order`; or, if that is `limit` or more, anything that is too.
  [[nodiscard]] double cost_of(const Order& order, double limit = never) const;

  void rewind(int position) override { walk_.label = prefixes_[position]; }
  Reached step(int from, int to) override;
  void hold(int position) override { prefixes_[position] = walk_.label; }
  [[nodiscard]] double step_effort() const { return walk_.round->has_windows() ? 1.5 : 0.3; }

 private:
  LabelWalk walk_;
  std::vector<Label> prefixes_;
};

}  // namespace tourloop
