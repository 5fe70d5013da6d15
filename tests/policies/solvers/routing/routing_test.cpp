#include <algorithm>

#include "policies/solvers/evaluation/sampled_costs.hpp"
#include "policies/solvers/planning/shuffled.hpp"
#include "policies/solvers/routing/recreate.hpp"
#include "policies/solvers/routing/route_annealing.hpp"
#include "policies/solvers/routing/route_groups.hpp"
#include "policies/solvers/routing/ruin.hpp"
#include "tests/policies/support/random_rounds.hpp"
#include "tests/policies/support/working_days.hpp"
#include "tests/support/catch.hpp"

namespace tourloop::test {
namespace {

TEST_CASE("a route in floats costs what the same sample days do in doubles, under every kind of traffic") {
  Dice dice(GENERATE(1, 2, 3));
  const Scenario scenario = with_working_day(dice, delivery_round(dice, 8));
  for (Traffic traffic : every_kind_of_traffic()) {
    CAPTURE(traffic.name);
    traffic.stopover_noise = Gamma{1.1, 0.3};
    if (dice.one_in(3)) traffic.travel_by_time = timed_travel_for(dice, scenario);
    const Round round(scenario, traffic);
    const RoutingProblem problem(round, 0.0);
    Plan plan = hurried_plan(round, round.any_order());
    plan.start = round.leeway / 3;
    RouteCosting costing(problem, 256, /*stream=*/7);
    const TrialRoutes routes(costing, Routes::of(plan), {0}, {});
    const FrozenCosts::Means expected = SampledCosts(round, 0.0, 256, /*stream=*/7).means_of(plan);
    CHECK(routes.cost() == Approx(expected.cost).epsilon(1e-4));
    CHECK(routes.route(0).duration() == Approx(expected.duration).epsilon(1e-5));
  }
}

TEST_CASE("whatever trials are kept or taken back, a route costs what its plan does from nothing") {
  Dice dice(GENERATE(1, 2));
  // More stops than the days take in one go.
  const Scenario scenario = with_working_day(dice, delivery_round(dice, 70));
  for (const Traffic& traffic : every_kind_of_traffic()) {
    CAPTURE(traffic.name);
    const Round round(scenario, traffic);
    const RoutingProblem problem(round, 0.0);
    Routes plan = Routes::of(hurried_plan(round, round.any_order()));
    RouteCosting costing(problem, 64, /*stream=*/7);
    TrialRoutes routes(costing, plan, {0}, {});
    SampledCosts expected(round, 0.0, 64, /*stream=*/7);
    KeyedGenerator random(1);
    for (int trial = 0; trial < 40; ++trial) {
      Order missing;
      bool is_whole = false;
      if (dice.one_in(2)) {
        remove_strings(routes, dice.between(1, round.size()), random, missing);
        recreate(routes, missing, random);
        is_whole = missing.empty();
      } else {
        is_whole = exchange_runs(routes, random) && routes.changing(0).recount(dice.one_of({0.5, 2.0}) * routes.cost());
      }
      if (is_whole && dice.one_in(2)) routes.accept();
      routes.reject();
      if (dice.one_in(8)) retime_routes(routes);
      routes.write_to(plan);
      REQUIRE(routes.cost() == Approx(expected.mean_cost(plan.plan())).epsilon(1e-4));
    }
  }
}

TEST_CASE("a missing stop may go just where the rules allow the whole order") {
  for (int seed = 0; seed < seeds(60); ++seed) {
    CAPTURE(seed);
    Dice dice(22000 + seed);
    Scenario scenario = paper_round(dice, 7);
    add_after(dice, scenario, 5);
    const Round round(with_loads(dice, scenario), {});
    const RoutingProblem problem(round, 0.0);
    RouteAssignment assignment(problem, {});
    for (const int stop : round.file_order()) {
      Order rest = round.any_order();
      std::erase(rest, stop);
      assignment.set(0, rest);
      const RouteAssignment::Gaps gaps = assignment.gaps_for(stop, 0);
      for (int position = 0; position <= std::ssize(rest); ++position) {
        Order whole = rest;
        whole.insert(whole.begin() + position, stop);
        REQUIRE((gaps.first <= position && position <= gaps.last) == round.rules->allows(whole));
        assignment.set(0, whole);
        REQUIRE(assignment.allows(0) == round.rules->allows(whole));
      }
    }
  }
}

TEST_CASE("Newton steps move a cut to the cheaper stop, and size it by the newsvendor's quantile") {
  // Cutting pays while the chance of being late at c is above 1 ÷ 4. The leg is below 125 on three days in four, which
  // leaves 35 for the two stopovers.
  const Scenario scenario{.returns = false,
                          .stops = {{"depot"},
                                    {"a", never, -never, 0, 30, 0, 1},
                                    {"b", never, -never, 0, 30, 0, 1.2},
                                    {"c", 160, -never, 4}},
                          .travel = {{0, 100, 0, 0}, {0, 0, 0, 0}, {0, 0, 0, 0}, {0, 0, 0, 0}}};
  const Round round(scenario, {.noise = Uniform{0.5, 1.5}});
  const RoutingProblem problem(round, 0.0);
  RouteCosting costing(problem, 1024, /*stream=*/0);
  TrialRoutes routes(costing, {{{1, 2, 3}}, {0}, {0, 30, 0, 0}}, {0}, {});
  retime_routes(routes);
  CHECK(routes.stopover(1) == Approx(5).margin(1));
  CHECK(routes.stopover(2) == 30);
  CHECK(routes.cost() == Approx(25 + 4 * 25.0 * 25 / 200).epsilon(0.002));
}

TEST_CASE("groups of routes share out the vehicles and the limits") {
  Dice dice(5);
  const Round round(delivery_round(dice, 40), {});
  std::vector<Order> orders(12);
  for (const int stop : round.file_order()) orders[stop % 10].push_back(stop);
  const RoutingProblem problem(round, std::vector<VehicleTerms>(orders.size()), orders, {});
  std::swap(orders[0].back(), orders[1].back());
  KeyedGenerator random(1);
  std::vector<int> vehicles;
  PlanLimits sum{0, 0};
  for (const RouteGroup& group : route_groups(problem, {orders, {}, std::vector<double>(41)}, {11, 7}, 4, random)) {
    vehicles.insert(vehicles.end(), group.vehicles.begin(), group.vehicles.end());
    CHECK(std::ranges::count_if(group.vehicles, [](int vehicle) { return vehicle < 10; }) <= group.limits.vehicles);
    CHECK(std::ranges::count_if(group.vehicles, [](int vehicle) { return vehicle < 2; }) <= group.limits.moves);
    sum = {sum.vehicles + group.limits.vehicles, sum.moves + group.limits.moves};
  }
  CHECK(std::ranges::is_permutation(vehicles, problem.all_vehicles()));
  CHECK(sum.vehicles == 11);
  CHECK(sum.moves == 7);
}

}  // namespace
}  // namespace tourloop::test
