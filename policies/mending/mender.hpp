#pragma once

#include <optional>
#include <string>

#include "sim/model/whole_plan.hpp"
#include "tourloop/listener.hpp"

// Mending a plan. `robust` plans each vehicle's own stops, a RouteSearch from there moves stops between vehicles, and
// `robust` plans the new routes.
// Invariant: under the belief, the result is no dearer than `robust`'s plan, unless fewer vehicles were asked for.

namespace tourloop {

struct MendLimits {
  int vehicles = 0;  ///< In use.
  std::optional<int> moves = {};
  double effort = 1;
  std::optional<int> stops = {};  ///< Of one route. No route of the scenario has more.
};

struct Mending {
  WholePlan best;
  /// The best with every stop on its own vehicle. Empty where it was interrupted before that.
  std::optional<WholePlan> replanned = {};
  bool finished = true;
};

/// Where `progress` throws Interrupted, it returns the best plan so far, and throws only if it has none within the
/// limits. Throws InputError where it finds no plan for so few vehicles.
Mending mend_plan(const Scenario& scenario, const std::string& traffic, const MendLimits& limits,
                  const Progress& progress);

}  // namespace tourloop
