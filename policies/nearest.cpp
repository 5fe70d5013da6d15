#include "policies/built_in.hpp"
#include "policies/dispatch_rule.hpp"

namespace tourloop {

PolicyEntry nearest_entry() {
  const auto solve = [](const PolicyRequest& request) {
    return dispatch_strategy(
        request.scenario, "always drives to the nearest stop",
        [&travel = request.scenario.travel](int at, int stop, double /*time*/) { return travel[at][stop]; });
  };
  return {.name = "nearest", .summary = "Rule: nearest stop first.", .solve = solve, .belief = DefaultBelief::nominal};
}

}  // namespace tourloop
