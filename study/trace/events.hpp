#pragma once

#include <span>

#include "sim/engines/simgrid/simgrid_engine.hpp"
#include "study/trace/traces.hpp"

namespace tourloop {

/// Sets the tours, the events and the outcome of `trace` from what each vehicle did on `day`.
void record_events(std::span<const World> worlds, std::int64_t day, std::span<const DayTrace> played,
                   PolicyTrace& trace);

}  // namespace tourloop
