#pragma once

#include <memory>
#include <span>
#include <vector>

#include "sim/engines/engine.hpp"
#include "sim/engines/fleet_day.hpp"

namespace tourloop {

/// Sets the days of a fleet from those of its vehicles.
void sum_vehicles(Outcomes& fleet);

/// Vehicles that share no dock never meet, so each has an engine of its own. Both lists are by vehicle.
std::unique_ptr<Engine> make_fleet_engine(std::span<const World> worlds, std::vector<std::unique_ptr<Engine>> vehicles);

/// The direct engine for vehicles that must take turns: it plays the whole fleet's day at once.
std::unique_ptr<Engine> make_direct_fleet_engine(FleetPlay fleet);

}  // namespace tourloop
