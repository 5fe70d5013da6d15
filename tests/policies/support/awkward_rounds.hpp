#pragma once

#include "tests/policies/support/random_rounds.hpp"

// Seeded families of rounds on which jumps in cost, or a few dear days, decide what is best.

namespace tourloop::test {

struct AwkwardRound {
  Scenario scenario;
  Traffic traffic;
};

/// Every road closes for two hours while the tour is on its way, and cutting stopovers may just beat that.
AwkwardRound closure_round(Dice& dice, const Distribution& noise);

/// A day factor of two or three values, the last of them rare; with incidents or legs of their own noise, or neither.
AwkwardRound storm_round(Dice& dice);

/// A rare day factor of 2 behind noise of 13 values, spaced so that most times of a leg can come from either factor.
AwkwardRound hidden_storm_round(Dice& dice);

/// A rare incident of hours, and some weights of 100 and 1,000.
AwkwardRound rare_incident_round(Dice& dice, int stops);

/// Weights of a million beside a cost of 1 for the road, and due times that most days meet.
AwkwardRound hard_due_round(Dice& dice, int stops, const Distribution& noise);

/// Three days in ten begin a third of the tour late.
AwkwardRound late_start_round(Dice& dice, int stops);

}  // namespace tourloop::test
