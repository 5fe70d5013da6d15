#include "policies/built_in.hpp"
#include "policies/dispatch_rule.hpp"

namespace tourloop {

PolicyEntry edd_entry() {
  const auto solve = [](const PolicyRequest& request) {
    return dispatch_strategy(
        request.scenario, "always drives to the stop that is due first",
        [&stops = request.scenario.stops](int /*at*/, int stop, double /*time*/) { return stops[stop].due; });
  };
  return {.name = "edd", .summary = "Rule: earliest due date first.", .solve = solve, .belief = DefaultBelief::nominal};
}

}  // namespace tourloop
