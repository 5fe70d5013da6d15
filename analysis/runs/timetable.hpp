#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "analysis/runs/record.hpp"
#include "sim/world.hpp"

namespace tourloop {

/// Arrival bands come from at most this many first days.
inline constexpr std::int64_t most_days_for_bands = 10'000;

/// The plan of each policy in a case, from its planned start, without bands.
std::vector<PlannedTour> planned_tours(const Experiment& experiment, const Case& one,
                                       const std::vector<std::shared_ptr<const Strategy>>& strategies);

/// Plays the first of `days` days again, on all threads, for the arrivals of each of `tours` that has a plan.
void add_arrival_bands(const Experiment& experiment, const World& world,
                       const std::vector<std::shared_ptr<const Strategy>>& strategies, std::int64_t days,
                       std::vector<PlannedTour>& tours);

}  // namespace tourloop
