#pragma once

#include <optional>

#include "sim/model/order_rules.hpp"

// Finding any order that keeps to a capacity. That is NP-hard, but real rounds seldom need a step back.

namespace tourloop {

/// Always to the first stop of `preferred` that is allowed. Empty if that leads to a dead end.
std::optional<Order> greedy_order(const OrderRules& rules, Order preferred);

/// A depth-first search over sets of stops, which gives up after `steps` of them. Two exchange arguments leave few
/// choices: a stop that adds no load loses nothing by coming at once, and one that only adds load and precedes no
/// other loses nothing by coming last. Choices are tried as `preferred` has them.
FeasibleOrder searched_order(const OrderRules& rules, const Order& preferred, int steps);

}  // namespace tourloop
