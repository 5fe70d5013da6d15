#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "tourloop/results.hpp"

// What part each policy plays in an answer. It goes by the policy as written, so it holds for saved runs too.

namespace tourloop {

/// Whether it is `name`, with or without options.
bool is_kind(const PolicyResult& policy, std::string_view name);

/// Whether its order and its stopovers are both frozen. Every other policy but a bound decides on the road.
bool is_schedule(const PolicyResult& policy);

/// Whether it is a schedule whose order the scenario gave.
bool is_own_plan(const PolicyResult& policy);

/// Whether it plans for the whole distribution of `traffic`, so that its prediction is of the simulated mean.
bool plans_for(const PolicyResult& policy, const std::string& traffic);

/// Sets `schedule` and `closed_loop`. Of closed loops that cost the same on every day, `sdp` stands for the others.
void choose_leaders(CaseResult& result);

/// What the policy does, for a reader who doesn't know its name: "always drives to the nearest stop".
std::string policy_phrase(const PolicyResult& policy);

}  // namespace tourloop
