#pragma once

#include <vector>

#include "analysis/runs/solved_case.hpp"

// A run's days can't tell of dearer ones that it didn't meet. Stress days can: they are drawn with bad luck made
// likely, and each is weighted by how much rarer it really is (importance sampling). They owe nothing to the seed, and
// never enter a figure: they only raise doubts.

namespace tourloop {

/// By policy, the distribution of a day's cost out to chances of about one in a billion. Empty for a bound, for a
/// user's policy, which is asked about real days alone, and where nothing is random.
/// Each vehicle is stressed alone, with no queue.
std::vector<std::vector<TailBin>> stressed_tails(const SolvedCase& solved, std::size_t vehicle);

}  // namespace tourloop
