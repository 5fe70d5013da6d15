#pragma once

#include <cstdint>

#include "analysis/runs/solved_case.hpp"

namespace tourloop {

/// Arrival bands come from at most this many first days: 10,000, and down to 1,000 in a large fleet.
std::int64_t most_days_for_bands(const CaseRecord& record);

/// Sets the plan of each policy in each vehicle, from its planned start and with no queue, without bands.
void add_planned_tours(const SolvedCase& solved, CaseRecord& record);

/// Plays the first of `days` days again, on all threads, for the arrivals of each tour that has a plan.
/// Where it throws, `record` is as it was.
void add_arrival_bands(const SolvedCase& solved, std::int64_t days, CaseRecord& record);

}  // namespace tourloop
