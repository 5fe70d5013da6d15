#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "sim/engines/simgrid/docked_days.hpp"

namespace tourloop {

/// The engine of a fleet with docks, and SimGrid's for one that is played in the order of the clock.
/// As with make_simgrid_engine, a `run` forks a child, unless no queue can form or its queues are known.
std::unique_ptr<Engine> make_docked_engine(FleetPlay fleet);

/// By vehicle: its times at all stops on the days of such a `run`.
std::vector<StopLog> log_docked_days(const FleetPlay& fleet, std::int64_t first_day, int count);

/// Calls `take` with the legs of each vehicle on each of `count` days from `first_day`, in order of days.
void replay_docked_days(
    const FleetPlay& fleet, std::int64_t first_day, int count,
    const std::function<void(std::size_t vehicle, std::int64_t day, std::span<const DayTrace::Leg>)>& take);

/// One day of every vehicle, with the changes of speed that each met.
std::vector<DayTrace> trace_docked_day(const FleetPlay& fleet, std::int64_t day);

}  // namespace tourloop
