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

/// Throws LimitError for a time that SimGrid's clock can't reach.
void check_for_clock(double time);

/// How much of a vehicle's day a simulation plays.
enum class SimulatedPart : std::uint8_t { none, to_last_queue, whole };

/// By vehicle, then by stop: which of the fleet's docks it takes there, if a queue can form at them; else `no_docks`.
std::vector<std::vector<int>> contested_docks(const FleetPlay& fleet);

/// Plays `count` days from `first_day` in one SimGrid simulation. `parts` are by vehicle, and leave out no contested
/// dock. `on_leg` counts days from 0.
void play_docked_days(const FleetPlay& fleet, std::span<const SimulatedPart> parts, std::int64_t first_day, int count,
                      const OnDockedLeg& on_leg);

}  // namespace tourloop
