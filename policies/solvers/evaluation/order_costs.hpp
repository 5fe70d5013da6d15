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

/// Costs on the round's own work, with the stopovers chosen as a Label does.
class LabelCosts final : public OrderCosts {
 public:
  explicit LabelCosts(const Round& round)
      : round_(round), wage_from_(round.time), prefixes_(round.size() + 2, Label::at_start(round)) {}

  /// For a search that begins in the middle of the current order.
  void stand_at(int position, double time) {
    prefixes_[position] = {time, time, 0, 0};
    wage_from_ = time;
  }

  /// The cost of the whole of `order`; or, if that is `limit` or more, anything that is too.
  double cost_of(const Order& order, double limit = never);

  void rewind(int position) override { label_ = prefixes_[position]; }
  Reached step(int from, int to) override;
  void hold(int position) override { prefixes_[position] = label_; }
  [[nodiscard]] double step_effort() const { return round_.has_windows() ? 1.5 : 0.3; }

 private:
  const Round& round_;
  double wage_from_;
  std::vector<Label> prefixes_;
  Label label_;
};

}  // namespace tourloop
