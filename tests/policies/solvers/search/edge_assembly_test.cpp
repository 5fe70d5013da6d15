#include "policies/solvers/search/edge_assembly.hpp"

#include <algorithm>

#include "policies/solvers/planning/shuffled.hpp"
#include "policies/solvers/search/current_solution.hpp"
#include "tests/policies/support/random_rounds.hpp"
#include "tests/policies/support/working_days.hpp"
#include "tests/support/catch.hpp"

namespace tourloop::test {
namespace {

double searched_cost(const Round& round, const Order& order) {
  LabelCosts costs(round);
  CurrentSolution held(round, costs);
  held.hold(order);
  return held.cost();
}

TEST_CASE("an exchange of legs takes the better half of the other order, and leaves the worse") {
  Scenario line;
  line.stops.resize(9);
  line.returns = false;
  line.travel_cost = 1;
  line.travel.assign(9, std::vector<double>(9));
  for (int from = 0; from < 9; ++from) {
    for (int to = 0; to < 9; ++to) line.travel[from][to] = std::abs(from - to);
  }
  const Round round(line, {});
  Order order{2, 1, 3, 4, 5, 6, 7, 8};
  CHECK(EdgeAssembly(round).improve(order, {1, 2, 3, 4, 6, 5, 7, 8}));
  CHECK(order == round.file_order());
}

TEST_CASE("an exchange of legs gives a cheaper order that is allowed, or changes nothing") {
  int gains = 0;
  for (int seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    Scenario scenario = wild_round(dice, dice.between(1, 25));
    if (dice.one_in(3)) add_after(dice, scenario, 4);
    const Round round(scenario, dice.one_in(3) ? windows_for(dice, scenario) : Traffic{});
    KeyedGenerator random(seed);
    const Order before = round.rules->repaired(shuffled(round.file_order(), random));
    Order order = before;
    const bool gained = EdgeAssembly(round).improve(order, round.rules->repaired(shuffled(before, random)));
    gains += gained ? 1 : 0;
    REQUIRE(std::ranges::is_permutation(order, before));
    REQUIRE(round.rules->allows(order));
    REQUIRE((gained ? searched_cost(round, order) < searched_cost(round, before) : order == before));
  }
  CHECK(gains > 50);
}

}  // namespace
}  // namespace tourloop::test
