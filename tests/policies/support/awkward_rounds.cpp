#include "tests/policies/support/awkward_rounds.hpp"

#include <cmath>

namespace tourloop::test {

AwkwardRound closure_round(Dice& dice, const Distribution& noise) {
  const int stops = dice.between(3, 4);
  Scenario scenario = delivery_round(dice, stops);
  for (int stop = 1; stop <= stops; ++stop) {
    scenario.stops[stop].due = dice.between(20 * stops, 48 * stops);
    scenario.stops[stop].stopover = 20;
  }
  scenario.stops.front().due = 25 * stops + 90;
  const double closes = dice.between(25 * stops, 42 * stops);
  return {scenario, {.name = "closure", .noise = noise, .speed = {{closes, closes + 120, 0}}}};
}

AwkwardRound storm_round(Dice& dice) {
  Scenario scenario = paper_round(dice, 4);
  for (Stop& stop : scenario.stops) stop.due = std::round(1.6 * stop.due);
  Traffic traffic{.name = "storm"};
  traffic.day = dice.one_in(3) ? Empirical{{1, 1.5, 3}, {80, 18, 2}}
                               : Empirical{{1, dice.one_of({2, 3})}, {100, dice.one_of({0.1, 2, 10, 100})}};
  if (dice.one_in(3)) traffic.incidents = {0.15, Constant{dice.one_of({10, 15, 20})}};
  if (dice.one_in(3)) traffic.legs = {{.to = {1, 2}, .noise = Empirical{{0.5, 1, 2}, {1, 2, 1}}}};
  return {scenario, traffic};
}

AwkwardRound hidden_storm_round(Dice& dice) {
  Scenario scenario = without_cuts(paper_round(dice, 3));
  for (Stop& stop : scenario.stops) stop.due = std::round(1.6 * stop.due);
  Empirical noise;
  for (int quarters = 0; quarters <= 12; ++quarters) {
    const int doublings = quarters / 4;
    noise.values.push_back(std::ldexp(std::exp2(quarters % 4 / 4.0 - 1.5), doublings));
    noise.weights.push_back(std::exp(-(quarters - 6) * (quarters - 6) / 6.0));
  }
  return {scenario, {.name = "hidden", .noise = noise, .day = Empirical{{1, 2}, {100, dice.one_of({2, 20})}}}};
}

AwkwardRound rare_incident_round(Dice& dice, int stops) {
  Scenario scenario = without_cuts(paper_round(dice, stops));
  for (Stop& stop : scenario.stops) {
    stop.due *= 2;
    stop.weight = dice.one_of({1, 1, 100, 1000});
  }
  return {scenario, {.name = "rare", .incidents = {dice.one_of({3e-5, 3e-4, 1e-3}), Constant{240}}}};
}

AwkwardRound hard_due_round(Dice& dice, int stops, const Distribution& noise) {
  Scenario scenario = delivery_round(dice, stops);
  scenario.travel_cost = 1;
  for (Stop& stop : scenario.stops) {
    stop.due = std::round(2.4 * stop.due) + 30;
    stop.weight = 1e6;
  }
  return {scenario, {.name = "hard", .noise = noise}};
}

AwkwardRound late_start_round(Dice& dice, int stops) {
  return {delivery_round(dice, stops),
          {.name = "late", .noise = Lognormal{1, 0.1}, .start_delay = Empirical{{0, 9.0 * stops}, {7, 3}}}};
}

}  // namespace tourloop::test
