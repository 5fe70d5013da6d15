#pragma once

#include "tourloop/policy.hpp"
#include "tourloop/scenario.hpp"

// The day factor for a question from the road, by Bayes' rule on a discretised prior.
// Invariant: with no stop visited, the belief is returned as it is.

namespace tourloop {

/// `belief`, with the day factor that Bayes' rule leaves after the legs to `start.visited`.
///
/// Those had the planned start and the stopovers of `own`, a strategy from the depot; without one, 0 and full
/// stopovers. Each took its time in `start.travelled`; without those, all that is known is the total that `start.time`
/// leaves for them since the last wait. Times that no day can give count for the factors that come nearest.
Traffic belief_after(const Scenario& scenario, Traffic belief, const Start& start, const Strategy* own);

}  // namespace tourloop
