#pragma once

#include <memory>
#include <vector>

#include "analysis/runs/record.hpp"
#include "sim/world.hpp"

// A run's days can't tell of dearer ones that it didn't meet. Stress days can: they are drawn with bad luck made
// likely, and each is weighted by how much rarer it really is (importance sampling). They owe nothing to the seed, and
// never enter a figure: they only raise doubts.

namespace tourloop {

/// By policy, the distribution of a day's cost out to chances of about one in a billion. Empty for a bound, for a
/// user's policy, which is asked about real days alone, and where nothing is random.
std::vector<std::vector<TailBin>> stressed_tails(const Experiment& experiment, const World& world,
                                                 const std::vector<std::shared_ptr<const Strategy>>& strategies);

}  // namespace tourloop
