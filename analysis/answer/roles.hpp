#pragma once

#include <optional>
#include <string>

#include "tourloop/results.hpp"

// What part each policy plays in an answer. It goes by the strategy's facts alone.

namespace tourloop {

/// Whether its order and its stopovers are both frozen. Every other policy but a bound decides on the road.
bool is_schedule(const PolicyResult& policy);

/// Whether it is a schedule whose order the scenario gave.
bool is_own_plan(const PolicyResult& policy);

/// Whether it is a schedule that was planned as if there were no traffic.
bool is_plan_for_empty_roads(const PolicyResult& policy);

/// Whether it decides everything on the road, allowing for the delays to come, as `sdp` does.
bool is_stochastic_closed_loop(const PolicyResult& policy);

/// Whether it plans for the whole distribution of `traffic`, so that its prediction is of the simulated mean.
bool plans_for(const PolicyResult& policy, const std::string& traffic);

/// Sets `schedule` and `closed_loop`. Of closed loops that cost the same on every day, a stochastic one stands for the
/// others.
void choose_leaders(CaseResult& result);

/// What the policy does, for a reader who doesn't know its name: "always drives to the nearest stop".
std::string policy_phrase(const PolicyResult& policy);

}  // namespace tourloop
