#pragma once

#include "tests/policies/support/random_rounds.hpp"

namespace tourloop::test {

/// `scenario` with some of `after`, `place`, `duration_cost` and `latest_start`, and ready times that make them matter.
Scenario with_working_day(Dice& dice, Scenario scenario);

/// Gives each stop, one time in `one_in`, another to come after.
void add_after(Dice& dice, Scenario& scenario, int one_in);

/// Gives most stops a flat price for being late, from small to huge, and some of them no weight beside it.
Scenario with_late_costs(Dice& dice, Scenario scenario);

/// Deliveries, collections and links in one or two measures, and a capacity that some order only just keeps to.
Scenario with_loads(Dice& dice, Scenario scenario);

/// Matrices for some spans of the tour, with gaps, and with legs up to twice as slow or as quick.
std::vector<TimedTravel> timed_travel_for(Dice& dice, const Scenario& scenario);

/// Stays of a few values, mixed with the other kinds of traffic, so that brute force can sum over every day.
Traffic few_valued_traffic(Dice& dice, const Scenario& scenario);

}  // namespace tourloop::test
