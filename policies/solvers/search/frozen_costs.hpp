#pragma once

#include "policies/solvers/planning/plan.hpp"
#include "policies/solvers/search/order_costs.hpp"

namespace tourloop {

/// The mean cost of frozen plans under a round's belief. For one thread. The costs of its steps leave out the price
/// of stopovers, which no order changes.
class FrozenCosts : public OrderCosts {
 public:
  /// `round` must outlive it.
  explicit FrozenCosts(const Round& round) : round_(round), frozen_(round) {}

  [[nodiscard]] const Round& round() const { return round_; }
  /// The round with each stopover as `freeze` last set it, for a HeldOrder.
  [[nodiscard]] const Round& frozen() const { return frozen_; }
  void freeze(int place, double stopover) {
    frozen_.stops[place].min_stopover = frozen_.stops[place].stopover = stopover;
  }
  void freeze(const Plan& plan);

  /// Freezes `plan`'s stopovers, and returns its mean cost with what they cost.
  double mean_cost(const Plan& plan);

 private:
  const Round& round_;
  Round frozen_;
};

/// What the cuts of `plan` cost.
double price_of_cuts(const Round& round, const Plan& plan);

/// `order` with every stopover at its shortest.
Plan hurried_plan(const Round& round, Order order);

}  // namespace tourloop
