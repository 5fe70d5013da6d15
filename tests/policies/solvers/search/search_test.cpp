#include <algorithm>
#include <utility>

#include "policies/solvers/exact/order_stopovers.hpp"
#include "policies/solvers/planning/shuffled.hpp"
#include "policies/solvers/search/cut_bound.hpp"
#include "policies/solvers/search/insertion.hpp"
#include "policies/solvers/search/ruin_and_recreate.hpp"
#include "tests/policies/support/playing.hpp"
#include "tests/policies/support/working_days.hpp"
#include "tests/support/catch.hpp"

namespace tourloop::test {
namespace {

Move random_move(Dice& dice, int stops) {
  const int a = dice.between(0, stops - 2);
  const int b = dice.between(a + 1, stops - 1);
  if (dice.one_in(3)) return Move::swap(a, b);
  if (dice.one_in(2)) return Move::reversal(a, b + 1);
  return Move::relocation(b, dice.between(1, stops - b), a, /*reversed=*/dice.one_in(2));
}

Order after_move(const Order& order, const Move& move) {
  Order moved = order;
  for (int position = move.first; const Move::Run& run : move.runs()) {
    for (int i = run.first; i < run.end; ++i) moved[position++] = order[run.reversed ? run.first + run.end - 1 - i : i];
  }
  return moved;
}

TEST_CASE("the bound on cuts after a move is never above the best stopovers' cost, and tells more than lateness does") {
  int telling = 0;
  for (int seed = 0; seed < 1500; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const int stops = dice.between(2, 12);
    Scenario scenario = seed % 2 == 0 ? delivery_round(dice, stops) : wild_round(dice, stops);
    if (seed % 5 == 0) scenario = with_working_day(dice, scenario);
    const Round round(scenario, {});
    CutBound bound(round);
    if (!bound.applies()) continue;
    KeyedGenerator random(seed);
    // The bound is of use on good orders, where cuts are much of the cost.
    const Order order = dice.one_in(4) ? shuffled(round.file_order(), random) : quick_order(round);
    Order with_ends(stops + 2);
    std::ranges::copy(order, with_ends.begin() + 1);
    bound.follow(with_ends, 0);

    const Move move = random_move(dice, stops);
    const Order moved = after_move(order, move);
    LabelCosts costs(round);
    costs.rewind(0);
    Reached before{.cost = Label::at_start(round).cost, .unhurried = round.time};
    double tardiness_cost = 0;
    for (int position = 0, at = 0; position < stops; ++position) {
      const Reached reached = costs.step(std::exchange(at, moved[position]), moved[position]);
      if (position < move.first) before = reached;
      if (position >= move.first) tardiness_cost += reached.tardiness_cost;
    }
    const double least = before.cost + bound.after(move, before.unhurried, before.price, tardiness_cost);
    const double cost = plan_along(round, moved).cost;
    REQUIRE(least <= cost * (1 + 1e-9) + 1e-6);
    telling += least > before.cost + tardiness_cost + 1e-6 ? 1 : 0;
  }
  CHECK(telling > 50);
}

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

TEST_CASE("rebuilding a random order finds the proved optimum of a delivery round") {
  Dice dice(GENERATE(1, 2, 3));
  const Scenario scenario = delivery_round(dice, 16);
  const Round round(scenario, {});
  REQUIRE(suits_ruin_and_recreate(round));
  KeyedGenerator random(1);
  const Order order = ruined_and_recreated(round, shuffled(round.file_order(), random), {.effort = 1e5});
  CHECK(plan_along(round, order).cost == Approx(predicted(scenario, "fixed", {})));
}

TEST_CASE("rebuilding keeps every stop, and never ends dearer than it began") {
  for (int seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    Scenario scenario = wild_round(dice, dice.between(16, 30));
    if (dice.one_in(3)) scenario = with_working_day(dice, scenario);
    const Round round(scenario, {});
    if (!suits_ruin_and_recreate(round)) continue;
    const Order start = quick_order(round);
    const Order order = ruined_and_recreated(round, start, {.effort = 3000, .heat = 10});
    REQUIRE(std::ranges::is_permutation(order, start));
    REQUIRE(LabelCosts(round).cost_of(order) <= LabelCosts(round).cost_of(start));
  }
}

}  // namespace
}  // namespace tourloop::test
