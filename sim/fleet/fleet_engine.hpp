#pragma once

#include <memory>
#include <span>
#include <vector>

#include "sim/engine.hpp"

namespace tourloop {

/// One policy's strategies, by vehicle.
using FleetStrategy = std::vector<std::shared_ptr<const Strategy>>;

/// Sets the days of a fleet from those of its vehicles.
void sum_vehicles(Outcomes& fleet);

/// Vehicles that share no dock never meet, so each has an engine of its own. Both lists are by vehicle.
std::unique_ptr<Engine> make_fleet_engine(std::span<const World> worlds, std::vector<std::unique_ptr<Engine>> vehicles);

}  // namespace tourloop
