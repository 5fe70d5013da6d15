#pragma once

#include <string>
#include <vector>

#include "scenarios/report.hpp"

namespace tourloop {

/// What the import of a fleet has to tell. Each list is of quoted names, and makes one warning.
struct FleetNotes {
  std::vector<std::string> unassigned = {};  ///< Stops in no route.
  std::vector<std::string> idle = {};        ///< Vehicles without stops.

  /// A warning names only the first few, so `remarks` gets all the stops that are left out.
  void tell(const Place& solution, std::vector<std::string>& remarks, Report& report) const;
};

}  // namespace tourloop
