#pragma once

#include <cstddef>
#include <vector>

#include "sim/model/docks.hpp"
#include "sim/traffic/world.hpp"

namespace tourloop {

/// As for its vehicle. A single round has none.
inline std::vector<int> docks_by_stop(const World& world) {
  return world.vehicle() != nullptr ? docks_by_stop(*world.vehicle())
                                    : std::vector(world.scenario().stops.size(), no_docks);
}

/// One visit, on the vehicle's own clock.
struct StopTimes {
  double arrival = 0;
  double queue = 0;  ///< For a dock.
  double completion = 0;

  bool operator==(const StopTimes&) const = default;
};

/// One vehicle's times on consecutive days, at its stops with docks or at all its stops.
struct StopLog {
  std::vector<int> docks;  ///< As `docks_by_stop` gives them.
  bool has_all_stops = false;
  std::vector<std::vector<StopTimes>> times = {};  ///< By stop, then by day. A stop that it doesn't have has no days.

  void clear(int days) {
    times.resize(docks.size());
    for (std::size_t stop = 0; stop < docks.size(); ++stop)
      times[stop].assign(has_all_stops || docks[stop] != no_docks ? days : 0, {});
  }
};

}  // namespace tourloop
