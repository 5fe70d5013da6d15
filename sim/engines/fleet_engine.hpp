#pragma once

#include <memory>
#include <span>
#include <vector>

#include "sim/engines/engine.hpp"
#include "sim/engines/fleet_day.hpp"
#include "sim/engines/stop_log.hpp"

namespace tourloop {

/// Sets the days of a fleet from those of its vehicles.
void sum_vehicles(Outcomes& fleet);

/// Plays one vehicle's days as the direct engine does, with the queue at each dock taken from `log`, in which it
/// enters the other times. `log` has been cleared for `count` days. The waits at docks are for `add_dock_totals`.
void play_alone(const FleetPlay& fleet, std::size_t vehicle, std::int64_t first_day, int count, StopLog& log,
                Outcomes& outcomes);

/// Vehicles that share no dock never meet, so each has an engine of its own. Both lists are by vehicle.
std::unique_ptr<Engine> make_fleet_engine(std::span<const World> worlds, std::vector<std::unique_ptr<Engine>> vehicles);

/// The direct engine for vehicles that must take turns: it plays the whole fleet's day at once.
std::unique_ptr<Engine> make_direct_fleet_engine(FleetPlay fleet);

}  // namespace tourloop
