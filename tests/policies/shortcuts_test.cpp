// Each way of solving less is held to the solve that leaves nothing out.

#include <algorithm>
#include <array>

#include "policies/planner.hpp"
#include "policies/solvers/exact/exact_recursion.hpp"
#include "policies/solvers/exact/stepped_round.hpp"
#include "policies/solvers/exact/useful_states.hpp"
#include "policies/solvers/search/move_sampler.hpp"
#include "sim/traffic/world.hpp"
#include "tests/policies/support/playing.hpp"
#include "tests/policies/support/working_days.hpp"
#include "tests/support/catch.hpp"

namespace tourloop::test {
namespace {

Scenario round_of_any_kind(Dice& dice, int seed, int stops) {
  if (seed % 4 == 0) return delivery_round(dice, stops);
  Scenario scenario = seed % 4 == 1 ? paper_round(dice, stops) : wild_round(dice, stops);
  if (dice.one_in(4)) add_after(dice, scenario, 4);
  return scenario;
}

/// Moves the legs off any common unit, and by turns the dates and the stopovers too.
void add_fractions(Dice& dice, Scenario& scenario) {
  const auto fraction = [&] { return dice.between(0, 997) / 997.0; };
  const int depth = dice.between(0, 2);
  for (std::vector<double>& row : scenario.travel) {
    for (double& leg : row) leg *= 0.9 + 0.2 * fraction();
  }
  for (Stop& stop : scenario.stops) {
    if (depth > 0) stop.due += fraction();
    if (depth > 0) stop.ready -= fraction();
    if (depth > 1 && stop.stopover > 0) stop.stopover += fraction();
  }
}

std::size_t all_states_of(const StateGraph& graph) {
  std::size_t states = 0;
  for (int visited = 0; visited <= graph.stops(); ++visited) states += graph.layer_states(visited);
  return states;
}

std::vector<std::vector<int>> best_first_stops(const Strategy& strategy) {
  std::vector<std::vector<int>> stops;
  const DecisionTable table = strategy.decisions().value();
  stops.reserve(table.rows.size());
  for (const DecisionTable::Row& row : table.rows) stops.push_back(row.best);
  return stops;
}

TEST_CASE("dp decides on its useful states as it does on all, however early or late the day") {
  const Traffic wild_days{.noise = Lognormal{1, 0.8}, .start_delay = Normal{0, 90}};
  const bool has_fractions = GENERATE(false, true);
  int halved = 0;
  for (int seed = 0; seed < std::max(80, seeds(80)); ++seed) {
    CAPTURE(seed, has_fractions);
    Dice dice(seed);
    const bool in_corridor = seed % 5 == 0;
    Scenario scenario = round_of_any_kind(dice, seed, in_corridor ? 14 : 8);
    if (has_fractions) add_fractions(dice, scenario);
    if (dice.one_in(3)) scenario = rescaled(scenario, dice.one_of({0.1, 60}), 0);
    const Round round(scenario, {});
    const StateGraph all(round, round.any_order(), in_corridor ? 5 : 8);
    const StateGraph useful = with_useful_states(round, all, {}, {});
    halved += 2 * all_states_of(useful) < all_states_of(all) ? 1 : 0;
    const auto strategy_on = [&](const StateGraph& graph) {
      return table_strategy(std::make_shared<PolicyTable>(solve_exactly(round, graph)), {});
    };
    const auto expected = strategy_on(all);
    const auto found = strategy_on(useful);
    REQUIRE(best_first_stops(*found) == best_first_stops(*expected));
    REQUIRE_THAT(daily_costs(scenario, *found, wild_days, 300),
                 Catch::Matchers::Approx(daily_costs(scenario, *expected, wild_days, 300)).epsilon(1e-9).margin(1e-6));
  }
  CHECK(halved >= 5);
}

TEST_CASE("a round has whole times only if all of them are") {
  Dice dice(1);
  Scenario whole = delivery_round(dice, 8);
  whole.travel_cost = 1;  // Without it, bounds are the quicker way for whole times too.
  CHECK(SteppedRound::of(Round(whole, {})).value().is_whole);
  Scenario off = whole;
  const std::array times{&off.travel[2][3], &off.stops[4].due, &off.stops[5].stopover, &off.stops[6].min_stopover};
  *times.at(GENERATE(0, 1, 2, 3)) += GENERATE(0.37, 1e-6);
  CHECK_FALSE(SteppedRound::of(Round(off, {})).value().is_whole);
}

TEST_CASE("only a dp that will be followed leaves out the states that it never enters") {
  Dice dice(2);
  const auto scenario = std::make_shared<const Scenario>(delivery_round(dice, 11));
  std::vector<Start> astray;
  double best = 0;
  for (int first = 1; first <= 11; ++first) {
    astray.push_back(
        {.visited = {first, (first + 2) % 11 + 1, (first + 4) % 11 + 1, (first + 7) % 11 + 1}, .time = 90});
    best += predicted(*scenario, "dp", {}, astray.back());
  }
  Registry registry;
  registry.add({.name = "wraps_dp", .solve = registry.find("dp").solve});
  const auto cost_astray = [&](Asked asked, const char* policy) {
    const auto strategy = Planner(registry, {}, asked).solve(scenario, {}, policy);
    double cost = 0;
    for (const Start& start : astray) cost += driven(*scenario, *strategy, {}, start).cost;
    return cost;
  };
  CHECK(cost_astray(Asked::anywhere, "dp") == Approx(best));
  CHECK(cost_astray(Asked::on_its_way, "wraps_dp") == Approx(best));
  CHECK(cost_astray(Asked::on_its_way, "dp") > best + 1);
}

TEST_CASE("the bounds of fixed and hindsight lose no optimum of dp") {
  for (int seed = 0; seed < 32; ++seed) {
    CAPTURE(seed);
    Dice dice(500 + seed);
    Scenario scenario = round_of_any_kind(dice, seed, 8 + seed % 3);
    if (seed % 7 == 3) scenario = with_working_day(dice, scenario);
    const Traffic windows = seed % 3 == 1 ? windows_for(dice, scenario) : Traffic{.name = "windows"};
    Traffic traffic = windows;
    traffic.noise = Lognormal{1, 0.4};
    const World world(scenario, traffic, /*seed=*/1);
    const std::vector<double> costs = daily_costs(scenario, *solved(scenario, "hindsight", traffic), traffic, 2);
    for (int number = 0; number < 2; ++number) {
      Scenario known = scenario;
      for (int from = 0; from < scenario.size(); ++from) {
        for (int to = 0; to < scenario.size(); ++to) known.travel[from][to] = world.work(world.day(number), from, to);
      }
      const Approx best = Approx(predicted(known, "dp:assume=windows", windows)).epsilon(1e-9).margin(1e-6);
      REQUIRE(costs[number] == best);
      REQUIRE(predicted(known, "fixed:assume=windows", windows) == best);
    }
  }
}

TEST_CASE("sdp's coarse-to-fine pruning costs under 1% against every order, and it says that it pruned") {
  Dice dice(GENERATE(1, 2));
  const Scenario scenario = delivery_round(dice, 10);
  const Traffic traffic{.noise = Lognormal{1, 0.3}, .day = Lognormal{1, 0.2}};
  const auto pruned = solved(scenario, "sdp", traffic);
  const auto whole = solved(scenario, "sdp:window=all", traffic);
  const auto names_window = [](const std::string& note) { return note.find("window=all") != std::string::npos; };
  CHECK(std::ranges::count_if(pruned->facts().notes, names_window) == 1);
  CHECK(std::ranges::count_if(whole->facts().notes, names_window) == 0);
  CHECK(pruned->facts().exact == false);
  CHECK(estimate_of(daily_costs(scenario, *pruned, traffic, 4000)).mean <
        1.01 * estimate_of(daily_costs(scenario, *whole, traffic, 4000)).mean);
}

TEST_CASE("a sampled move adds the work that its batch says") {
  Dice dice(4);
  Scenario scenario = paper_round(dice, 15);
  scenario.travel_cost = 1;
  for (Stop& stop : scenario.stops) stop.weight = 0;
  const Round round(scenario, {});
  LabelCosts costs(round);
  CurrentSolution solution(round, costs);
  solution.hold(round.file_order());
  MoveSampler sampler(MoveTables(round), 1);
  int moves = 0;
  int faults = 0;
  for (int batch = 0; batch < 200; ++batch) {
    for (const MoveSampler::Candidate& candidate : sampler.next_batch(solution, 20)) {
      const double added = solution.cost_after(sampler.move_of(candidate), never) - solution.cost();
      faults += added == candidate.added_work && added <= 20 ? 0 : 1;
      ++moves;
    }
  }
  CHECK(moves > 1000);
  CHECK(faults == 0);
}

}  // namespace
}  // namespace tourloop::test
