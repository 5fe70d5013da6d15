#include "policies/solvers/evaluation/order_costs.hpp"

#include <utility>

namespace tourloop {

[[gnu::flatten]] Reached LabelCosts::step(int from, int to) { return walk_.step(from, to); }

[[gnu::flatten]] double LabelCosts::cost_of(const Order& order, double limit) const {
  LabelWalk walk = walk_from(0);
  int at = 0;
  for (const int stop : order) {
    if (walk.step(std::exchange(at, stop), stop).cost >= limit) return limit;
  }
  return walk.step(at, 0).cost;
}

}  // namespace tourloop
