#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "scenarios/report.hpp"
#include "tourloop/scenario.hpp"

// The loads of an imported plan: what the readers of all formats share.

namespace tourloop {

/// Calls `read`, which gives `scenario` its amounts and capacities and reports what it can't read. A plan's times are
/// of use without its loads, so after such a fault they are all left out, with a warning. Gives whether they are kept.
bool try_loads(Scenario& scenario, Report& report, const std::function<void(Report& unread)>& read);

/// Removes, with a warning, each capacity that the plan doesn't fit: its vehicle's route, the schedule of a round, or
/// without one any order. One that all vehicles share becomes the scenario's.
void keep_capacities_that_fit(Scenario& scenario, const Place& place, Report& report);

/// Empty where it is 0 in every measure, so that a scenario doesn't state it.
Amount unless_zero(Amount amount);

/// Of a row in a pick-up and delivery instance: the last two columns, as indices of stops, and the demand.
struct Siblings {
  std::optional<int> pickup = {};
  std::optional<int> delivery = {};
  Place place = {};
  double demand = 0;  ///< Above 0 at a pick-up, and as far below at its delivery.
};

/// Puts each delivery after its pick-up. Reports a pair whose two rows disagree, and then changes nothing.
void link_siblings(const std::vector<Siblings>& siblings, int depot, std::vector<Stop>& stops, Report& report);

/// Gives each delivery of linked pairs its amount, loaded at its pick-up. Reports a demand that suits no pair.
void load_siblings(const std::vector<Siblings>& siblings, std::vector<Stop>& stops, Report& unread);

}  // namespace tourloop
