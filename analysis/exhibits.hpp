#pragma once

#include <memory>
#include <vector>

#include "analysis/record.hpp"
#include "sim/world.hpp"

namespace tourloop {

/// Replays the first days to find a typical and a bad one, and asks each strategy for its first decision.
/// A day must be typical or bad for all policies together, so that the choice flatters none.
Exhibits gather_exhibits(const Experiment& experiment, const World& world,
                         const std::vector<std::shared_ptr<const Strategy>>& strategies);

}  // namespace tourloop
