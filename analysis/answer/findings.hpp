#pragma once

#include "analysis/runs/record.hpp"
#include "tourloop/results.hpp"

namespace tourloop {

class Tally;

/// A finding needs at least this many days on which the two costs differ: on fewer, an interval can't be trusted.
inline constexpr int fewest_differing_days = 10;

/// The results of case `index`, from a `tally` of at least one day.
CaseResult case_result(const RunRecord& record, std::size_t index, const Tally& tally);

Results results_of(const RunRecord& record);

}  // namespace tourloop
