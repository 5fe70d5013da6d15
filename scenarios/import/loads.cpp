#include "scenarios/import/loads.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scenarios/text/strings.hpp"

namespace tourloop {
namespace {

/// The most on board under any order: between two calls at the depot, all stops that add to the load come first.
double highest_load(const std::vector<Cargo>& cargo, const std::vector<int>& calls) {
  double highest = 0;
  double in_transit = 0;
  double peak = 0;
  for (const int stop : calls) {
    if (stop == 0) {
      peak = in_transit;
      continue;
    }
    const Cargo& each = cargo[stop];
    peak += each.delivered + std::max(each.collected - each.delivered + each.shipped, 0.0);
    in_transit += each.shipped;
    highest = std::max(highest, peak);
  }
  return highest;
}

bool fits_load(const Load& load, const std::vector<int>& calls) {
  return !load.cargo.empty() && highest_load(load.cargo, calls) <= load.capacity * (1 + 1e-9);
}

}  // namespace

bool may_overload(const std::vector<Load>& loads, const std::vector<int>& calls) {
  return !std::all_of(loads.begin(), loads.end(), [&](const Load& load) { return fits_load(load, calls); });
}

void warn_of_overload(const std::vector<Load>& loads, const std::vector<int>& calls, const Place& place,
                      Report& report) {
  for (std::size_t kind = 0; kind < loads.size(); ++kind) {
    const Load& load = loads[kind];
    if (load.cargo.empty()) {
      return report.warn(place,
                         "capacities aren't modelled, and the amounts can't be read, so reordering may overload the "
                         "vehicle; check the load of any order before it is driven");
    }
    if (fits_load(load, calls)) continue;
    const double highest = highest_load(load.cargo, calls);
    report.warn(
        place,
        fmt::format(
            "capacities aren't modelled, and an order of these stops could overload the vehicle, with up to {:.10g} on "
            "board for a capacity of {:.10g}{}; check the load of any order before it is driven",
            highest, load.capacity, loads.size() > 1 ? fmt::format(" (amount {} of {})", kind + 1, loads.size()) : ""));
  }
}

void link_siblings(const std::vector<Siblings>& siblings, int depot, std::vector<Stop>& stops, Report& report) {
  const std::size_t faults_before = report.fault_count();
  for (int stop = 0; stop < std::ssize(siblings); ++stop) {
    const Siblings& own = siblings[stop];
    const auto other = own.pickup ? own.pickup : own.delivery;
    if (!other) continue;
    const std::string name = text::quote(stops[stop].name);
    if (own.pickup && own.delivery) {
      report.fault(own.place, fmt::format("{} names both a pick-up and a delivery; set one of them to 0", name));
    } else if (stop == depot || *other == depot || *other < 0 || *other >= std::ssize(siblings)) {
      report.fault(
          own.place,
          fmt::format("{} is paired with the depot, or with a stop that the file lacks; check its last two numbers",
                      name));
    } else if ((own.pickup ? siblings[*other].delivery : siblings[*other].pickup) != stop) {
      report.fault(own.place,
                   fmt::format("{} names {} as its {}, which doesn't name it in turn; mend one of the two rows", name,
                               text::quote(stops[*other].name), own.pickup ? "pick-up" : "delivery"));
    }
  }
  if (report.fault_count() > faults_before) return;
  for (std::size_t stop = 0; stop < siblings.size(); ++stop) {
    if (const auto pickup = siblings[stop].pickup) stops[stop].after = {*pickup};
  }
}

}  // namespace tourloop
