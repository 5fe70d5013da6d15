#include <algorithm>
#include <utility>

#include "policies/solvers/exact/order_stopovers.hpp"
#include "policies/solvers/planning/shuffled.hpp"
#include "policies/solvers/search/insertion.hpp"
#include "policies/solvers/search/ruin_and_recreate.hpp"
#include "tests/policies/support/playing.hpp"
#include "tests/policies/support/working_days.hpp"
#include "tests/support/catch.hpp"

namespace tourloop::test {
namespace {

TEST_CASE("where only the road costs, a stop is inserted at the shortest detour that isn't barred") {
  for (int seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    Scenario scenario = wild_round(dice, dice.between(2, 12));
    scenario.travel_cost = 1;
    for (Stop& stop : scenario.stops) stop.weight = 0;
    const Round round(scenario, {});
    KeyedGenerator random(seed);
    Order part = shuffled(round.file_order(), random);
    const int stop = part.back();
    part.pop_back();
    const int barred = dice.between(0, round.size() - 1);
    double least = never;
    for (int position = 0; position < round.size(); ++position) {
      Order order = part;
      order.insert(order.begin() + position, stop);
      if (position != barred) least = std::min(least, plan_along(round, order).cost);
    }
    Insertion insertion(round);
    insertion.begin_with(part);
    insertion.insert(stop, barred);
    REQUIRE(insertion.order()[barred] != stop);
    REQUIRE(plan_along(round, insertion.order()).cost == Approx(least));
  }
}

TEST_CASE("from a random order, ruin and recreate finds the proved optimum of a delivery round") {
  Dice dice(GENERATE(1, 2, 3));
  const Scenario scenario = delivery_round(dice, 16);
  const Round round(scenario, {});
  REQUIRE(suits_ruin_and_recreate(round));
  KeyedGenerator random(1);
  const Order order =
      ruined_and_recreated(round, ruin_neighbourhoods(round), shuffled(round.file_order(), random), {.effort = 1e5});
  CHECK(plan_along(round, order).cost == Approx(predicted(scenario, "fixed", {})));
}

TEST_CASE("ruin and recreate keeps every stop, and never ends dearer than it began") {
  for (int seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    Scenario scenario = wild_round(dice, dice.between(16, 30));
    if (dice.one_in(3)) scenario = with_working_day(dice, scenario);
    const Round round(scenario, {});
    if (!suits_ruin_and_recreate(round)) continue;
    const Order start = quick_order(round);
    const Order order = ruined_and_recreated(round, ruin_neighbourhoods(round), start, {.effort = 3000, .heat = 10});
    REQUIRE(std::ranges::is_permutation(order, start));
    REQUIRE(LabelCosts(round).cost_of(order) <= LabelCosts(round).cost_of(start));
  }
}

}  // namespace
}  // namespace tourloop::test
