#pragma once

#include <memory>
#include <vector>

#include "analysis/runs/record.hpp"
#include "sim/world.hpp"

namespace tourloop {

/// Replays the first days of a case, and sets the fingerprints of `record`. `with_exhibits`, it also finds a typical
/// and a bad day, and asks each strategy for its first decision. A day must be typical or bad for all policies
/// together, so that the choice flatters none.
void replay_first_days(const Experiment& experiment, const World& world,
                       const std::vector<std::shared_ptr<const Strategy>>& strategies, bool with_exhibits,
                       CaseRecord& record);

}  // namespace tourloop
