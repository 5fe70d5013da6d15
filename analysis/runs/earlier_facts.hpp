#pragma once

#include <string>

#include "tourloop/policy.hpp"

namespace tourloop {

/// Saved states before format 4 don't say what a strategy froze and believed. This fills that in from `policy` as it
/// was written, for the policies that were built in then. Nothing else may go by a policy's name.
void complete_earlier_facts(const std::string& policy, StrategyFacts& facts);

}  // namespace tourloop
