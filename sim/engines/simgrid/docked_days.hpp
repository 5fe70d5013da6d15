#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "sim/engines/fleet_engine.hpp"
#include "sim/engines/simgrid/simgrid_engine.hpp"

namespace tourloop {

/// Told, in a forked child, of each leg with its visit, on the vehicle's own clock. It may write only to shared memory.
using OnDockedLeg = std::function<void(std::size_t vehicle, int day, std::size_t position, const DayTrace::Leg&)>;

/// Plays `count` days from `first_day` with all vehicles in one SimGrid simulation. `on_leg` counts days from 0.
std::vector<DockTotals> play_docked_days(const FleetPlay& fleet, std::int64_t first_day, int count,
                                         const OnDockedLeg& on_leg);

}  // namespace tourloop
