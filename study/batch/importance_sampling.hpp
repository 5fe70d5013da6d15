#pragma once

#include <vector>

#include "study/batch/solved_case.hpp"

// A run's days can't tell of dearer ones that it didn't meet. Importance sampling can: its days are drawn with long
// delays made likely, and each is weighted by its likelihood ratio. They owe nothing to the seed, and never enter a
// figure: they only raise doubts.

namespace tourloop {

/// By policy, the distribution of a day's cost out to chances of about one in a billion. Empty for a bound, for a
/// user's policy, which is asked about real days alone, and where nothing is random.
/// Each vehicle is sampled alone, with no queue.
std::vector<std::vector<TailBin>> sampled_tails(const SolvedCase& solved, std::size_t vehicle);

}  // namespace tourloop
