#pragma once

#include <optional>
#include <vector>

#include "scenarios/report.hpp"
#include "tourloop/scenario.hpp"

// A scenario has no capacities. They are read only to tell whether another order could break them.

namespace tourloop {

/// What a stop does to one kind of load.
struct Cargo {
  double delivered = 0;  ///< Comes from the depot.
  double collected = 0;  ///< Goes to the depot.
  double shipped = 0;    ///< Goes from one stop to another: above 0 at the pick-up, and below at the delivery.
};

/// One kind of load, such as weight.
struct Load {
  double capacity = 0;
  std::vector<Cargo> cargo = {};  ///< For each stop of the instance; empty where the amounts can't be read.
};

/// Warns where some order could overload the vehicle. `calls` are the stops, with a 0 for each call at the depot,
/// between which they may change places.
void warn_of_overload(const std::vector<Load>& loads, const std::vector<int>& calls, const Place& place,
                      Report& report);

/// Whether that would warn.
bool may_overload(const std::vector<Load>& loads, const std::vector<int>& calls);

/// The last two columns of a pick-up and delivery instance, as indices of stops.
struct Siblings {
  std::optional<int> pickup = {};
  std::optional<int> delivery = {};
  Place place = {};
};

/// Puts each delivery after its pick-up. Reports a pair whose two rows disagree, and then changes nothing.
void link_siblings(const std::vector<Siblings>& siblings, int depot, std::vector<Stop>& stops, Report& report);

}  // namespace tourloop
