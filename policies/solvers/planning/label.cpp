#include "policies/solvers/planning/label.hpp"

#include <optional>

namespace tourloop {

Label Label::driven_through(Label label, const SpeedProfile& speed, double work) {
  if (work == 0) return label;
  const double first = speed.arrival(label.earliest, work);
  const double last = label.earliest < label.unhurried ? speed.arrival(label.unhurried, work) : first;
  // A unit cut before the leg gains (speed on leaving ÷ speed on arriving) after it.
  if (first < last)
    label.price *=
        speed.range_between(first, last).slowest / speed.range_between(label.earliest, label.unhurried).fastest;
  return {first, last, label.cost, label.price};
}

bool labels_are_exact(const Round& round) {
  std::optional<double> price;
  if (round.useful_leeway() > 0) price = round.duration_cost;
  for (const StopTerms& stop : round.stops) {
    if (!stop.can_be_cut()) continue;
    if (price && *price != stop.stopover_cost) return false;
    price = stop.stopover_cost;
  }
  if (!price) return true;
  return !round.has_windows() && !round.has_late_costs() &&
         std::ranges::all_of(round.stops,
                             [&](const StopTerms& stop) { return stop.due == never || stop.weight >= *price; });
}

}  // namespace tourloop
