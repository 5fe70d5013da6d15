#pragma once

#include <span>

#include "sim/engines/stop_log.hpp"
#include "sim/model/outcomes.hpp"

namespace tourloop {

/// Sets the totals of the fleet's docks, and each vehicle's waits and queues at its stops with docks, from the days
/// that have been played. `worlds` and `logs` are by vehicle.
void add_dock_totals(std::span<const World> worlds, std::span<const StopLog> logs, Outcomes& fleet);

}  // namespace tourloop
