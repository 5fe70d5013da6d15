#include <cmath>

#include "policies/solvers/recursion/state_graph.hpp"
#include "policies/solvers/search/local_search.hpp"
#include "sim/engines/driver.hpp"
#include "tests/policies/support/exhaustive.hpp"
#include "tests/policies/support/playing.hpp"
#include "tests/policies/support/working_days.hpp"
#include "tests/support/catch.hpp"

namespace tourloop::test {
namespace {

Approx to_rounding(double cost) { return Approx(cost).epsilon(1e-9).margin(1e-5); }

Scenario small_working_day(Dice& dice, int stops) {
  return with_working_day(dice, dice.one_in(2) ? wild_round(dice, stops) : paper_round(dice, stops));
}

/// With flat prices, loads, or both.
Scenario priced_and_loaded(Dice& dice, Scenario scenario) {
  const int kind = dice.between(0, 3);
  if (kind != 0) scenario = with_late_costs(dice, scenario);
  return kind == 1 ? scenario : with_loads(dice, scenario);
}

/// Checks the mean over every day that there can be against the least that is possible, and against the prediction.
void check_on_every_day(const Scenario& scenario, const Traffic& traffic) {
  Exhaustive exhaustive(scenario, traffic, 1);
  const auto check = [&](const char* policy, double least, double allowed) {
    CAPTURE(policy, least);
    const auto strategy = solved(scenario, policy, traffic);
    const StrategyFacts facts = strategy->facts();
    const double mean = exhaustive.mean_cost_of(*strategy);
    CHECK(mean <= least * (1 + allowed) + 1e-3);
    CHECK(facts.predicted_cost.value() == Approx(mean).epsilon(1e-9).margin(facts.prediction_margin.value() + 1e-4));
  };
  check("sdp", exhaustive.closed_loop({}), 0.015);
  check("robust", exhaustive.open_loop(), 0.01);
}

/// Checks that the exact planners agree, and cost what they predict. Returns that.
double check_exact_planners(const Scenario& scenario, const Traffic& traffic) {
  const double least = predicted(scenario, "dp:assume=" + traffic.name, traffic);
  for (const std::string name :
       {"dp:", "dp:stopover=arrival,", "fixed:", "fixed:stopover=arrival,", "robust:", "sdp:", "hindsight"}) {
    CAPTURE(name);
    const auto strategy = solved(scenario, name == "hindsight" ? name : name + "assume=" + traffic.name, traffic);
    CHECK(strategy->facts().predicted_cost.value() == to_rounding(least));
    CHECK(daily_costs(scenario, *strategy, traffic, 1).front() == to_rounding(least));
  }
  return least;
}

TEST_CASE("on a working day with certain stays, dp and fixed equal brute force") {
  for (int seed = 0; seed < seeds(150); ++seed) {
    CAPTURE(seed);
    Dice dice(30000 + seed);
    const Scenario scenario = small_working_day(dice, 1 + seed % 5);
    const Traffic traffic{.name = "stays", .stops = {{{1}, Constant{dice.one_of({0, 1, 2})}}}};
    // A doubled stay may have to be cut by half a minute.
    CHECK(check_exact_planners(scenario, traffic) == to_rounding(Exhaustive(scenario, traffic, 0.5).closed_loop({})));
  }
}

TEST_CASE("under a matrix for each part of the day, dp and fixed equal brute force") {
  for (int seed = 0; seed < seeds(80); ++seed) {
    CAPTURE(seed);
    Dice dice(31000 + seed);
    Scenario scenario = small_working_day(dice, 1 + seed % 4);
    Traffic traffic = dice.one_in(3) ? windows_for(dice, scenario) : Traffic{.name = "timed"};
    traffic.travel_by_time = timed_travel_for(dice, scenario);
    // Changes of speed put the best stopovers and starts at any fraction, which brute force only comes near.
    CHECK(check_exact_planners(scenario, traffic) <=
          Exhaustive(scenario, traffic, 1).closed_loop({}) * (1 + 1e-9) + 1e-5);
    scenario = without_cuts(scenario);
    scenario.latest_start = 0;
    CHECK(check_exact_planners(scenario, traffic) == to_rounding(Exhaustive(scenario, traffic, 1).closed_loop({})));
  }
}

TEST_CASE("with a wage, dp is right from the road and long before the time that it was solved for") {
  for (int seed = 0; seed < seeds(60); ++seed) {
    CAPTURE(seed);
    Dice dice(32000 + seed);
    Scenario scenario = small_working_day(dice, 4);
    scenario.duration_cost = dice.one_of({0.25, 1, 4});
    Exhaustive exhaustive(scenario, {}, 1);
    const auto strategy = solved(scenario, "dp");
    for (const double time : {-5000.0, -300.0, -20.0, 70.0}) {
      CHECK(driven(scenario, *strategy, {}, {.time = time}).cost ==
            to_rounding(exhaustive.closed_loop({.time = time})));
    }
    const DecisionTable table = strategy->decisions().value();
    for (const DecisionTable::Point& point : table.cost_to_go) {
      CHECK(point.cost == Approx(predicted(scenario, "dp", {}, {.time = point.time})).margin(1e-4));
    }
    const Start start{{driven(scenario, *strategy).order.front()}, 31};
    for (const char* policy : {"dp", "fixed"})
      CHECK(predicted(scenario, policy, {}, start) == to_rounding(exhaustive.closed_loop(start)));
  }
}

TEST_CASE("on mixed working days sdp is within 1.5% of brute force, and robust within 1%") {
  for (int seed = 0; seed < seeds(40); ++seed) {
    CAPTURE(seed);
    Dice dice(33000 + seed);
    const Scenario scenario = small_working_day(dice, 2 + seed % 2);
    check_on_every_day(scenario, few_valued_traffic(dice, scenario));
  }
}

TEST_CASE("with flat prices and loads, dp and fixed equal brute force") {
  for (int seed = 0; seed < seeds(150); ++seed) {
    CAPTURE(seed);
    Dice dice(37000 + seed);
    Scenario scenario = priced_and_loaded(dice, small_working_day(dice, 1 + seed % 6));
    Traffic traffic{.name = "certain"};
    if (dice.one_in(3)) {
      traffic = windows_for(dice, scenario);
      if (dice.one_in(2)) traffic.travel_by_time = timed_travel_for(dice, scenario);
      if (scenario.size() <= 5)
        CHECK(check_exact_planners(scenario, traffic) <=
              Exhaustive(scenario, traffic, 1).closed_loop({}) * (1 + 1e-9) + 1e-5);
      scenario = without_cuts(scenario);
      scenario.latest_start = 0;
    }
    CHECK(check_exact_planners(scenario, traffic) == to_rounding(Exhaustive(scenario, traffic, 1).closed_loop({})));
  }
}

TEST_CASE("with flat prices and loads, sdp is within 1.5% of brute force, and robust within 1%") {
  for (int seed = 0; seed < seeds(30); ++seed) {
    CAPTURE(seed);
    Dice dice(38000 + seed);
    const Scenario scenario = priced_and_loaded(dice, small_working_day(dice, 2 + seed % 2));
    check_on_every_day(scenario, few_valued_traffic(dice, scenario));
  }
}

TEST_CASE(
    "with flat prices and loads under smooth traffic, predictions hold, hindsight is a bound, and no planner "
    "overloads") {
  const std::vector<Traffic> traffics = every_kind_of_traffic();
  for (int seed = 0; seed < seeds(7); ++seed) {
    CAPTURE(seed);
    Dice dice(39000 + seed);
    Scenario scenario =
        with_loads(dice, with_late_costs(dice, with_working_day(dice, delivery_round(dice, 4 + seed % 2))));
    for (Stop& stop : scenario.stops) stop.late_cost = std::min(stop.late_cost, 100.0);
    const Traffic& traffic = traffics[seed % traffics.size()];
    for (const char* policy : {"sdp", "robust"}) check_prediction(scenario, policy, traffic, 20000);

    constexpr int days = 100;
    const World world(scenario, traffic, 1);
    const std::vector<double> bound = daily_costs(scenario, *solved(scenario, "hindsight", traffic), traffic, days);
    for (const char* policy :
         {"sdp", "robust", "fixed", "fixed:orders=search,effort=0.01", "dp", "dp:window=2", "reopt"}) {
      CAPTURE(policy);
      const auto strategy = solved(scenario, policy, traffic);
      const std::vector<double> in_lockstep = daily_costs(scenario, *strategy, traffic, days);
      Driver driver(*strategy, policy);
      Tour tour(scenario);
      for (int day = 0; day < days; ++day) {
        play_day(tour, driver, world, world.day(day));
        REQUIRE_FALSE(tour.outcome().overloaded);
        REQUIRE(tour.outcome().cost() == in_lockstep[day]);
        REQUIRE(tour.outcome().cost() >= bound[day] - 1e-6);
      }
    }
  }
}

TEST_CASE("a flat price is avoided by the least cut that does it, and only where that is cheaper") {
  Scenario scenario{
      .returns = false, .stops = {{"depot"}, {"a", 23.1, -never, 0, 20, 5, 1}}, .travel = {{0, 10}, {10, 0}}};
  for (const char* policy : {"dp", "fixed", "sdp", "robust", "reopt"}) {
    CAPTURE(policy);
    scenario.stops[1].late_cost = 7;
    CHECK(driven(scenario, *solved(scenario, policy)).visits.at(0).stopover == 23.1 - 10);
    scenario.stops[1].late_cost = 6.8;
    CHECK(driven(scenario, *solved(scenario, policy)).cost == 6.8);
  }
}

TEST_CASE("with no weight and a flat price of 1, the cost is the chance of being late") {
  Scenario scenario{.returns = false, .stops = {{"depot"}, {"a", 13, -never, 0}}, .travel = {{0, 10}, {10, 0}}};
  scenario.stops[1].late_cost = 1;
  for (const char* policy : {"sdp", "robust"}) {
    const StrategyFacts facts = solved(scenario, policy, {.noise = Exponential{1}})->facts();
    CHECK(facts.predicted_cost.value() == Approx(std::exp(-1.3)).margin(facts.prediction_margin.value()));
    CHECK(facts.prediction_margin.value() < 0.01);
  }
}

TEST_CASE("under smooth stays the planners cost what they predict, and nothing beats sdp or, on any day, hindsight") {
  const std::vector<Traffic> traffics = every_kind_of_traffic();
  for (int seed = 0; seed < seeds(8); ++seed) {
    CAPTURE(seed);
    Dice dice(34000 + seed);
    const Scenario scenario = with_working_day(dice, delivery_round(dice, 4 + seed % 2));
    Traffic traffic = seed % 8 == 7 ? Traffic{.name = "stays"} : traffics[seed % 8];
    traffic.stopover_noise = Lognormal{dice.one_of({1, 1.2}), 0.4};
    traffic.stops = {{{2}, Exponential{1}}};
    if (seed % 3 == 0) traffic.travel_by_time = timed_travel_for(dice, scenario);
    for (const char* policy : {"sdp", "robust"}) check_prediction(scenario, policy, traffic, 20000);

    constexpr int days = 300;
    const std::vector<double> bound = daily_costs(scenario, *solved(scenario, "hindsight", traffic), traffic, days);
    const std::vector<double> best = daily_costs(scenario, *solved(scenario, "sdp", traffic), traffic, days);
    for (const char* policy :
         {"sdp", "robust", "robust:stopover=arrival", "fixed", "dp", "reopt", "edd", "nearest", "atcs"}) {
      CAPTURE(policy);
      const std::vector<double> costs = daily_costs(scenario, *solved(scenario, policy, traffic), traffic, days);
      CHECK(std::ranges::equal(costs, bound, [](double cost, double least) { return cost >= least - 1e-7; }));
      const Estimate above = estimate_of(costs, best);
      CHECK(above.mean >= -above.error - 0.005 * estimate_of(best).mean);
    }
  }
}

TEST_CASE("a stay is cut to the newsvendor's quantile") {
  // Minimise (100 − s) + 8 E[(s X − 60)⁺] for exponential X: 8 e^−u (1 + u) = 1 at u = 60 / s = 3.60658.
  const Scenario scenario{
      .returns = false, .stops = {{"depot"}, {"a", 70, -never, 8, 100, 0, 1}}, .travel = {{0, 10}, {10, 0}}};
  const Traffic traffic{.stopover_noise = Exponential{1}};
  const double u = 3.60658;
  for (const char* policy : {"sdp", "robust"}) {
    CAPTURE(policy);
    const auto strategy = solved(scenario, policy, traffic);
    CHECK(strategy->facts().predicted_cost.value() == Approx(100 - 60 / u + 8 * 60 / u * std::exp(-u)).epsilon(0.002));
    CHECK(driven(scenario, *strategy).visits.at(0).stopover == Approx(60 / u).margin(2.1));
  }
}

TEST_CASE("planners leave as late as spares a wait and no later, and rules leave at once") {
  const Scenario scenario{
      .stops = {{"depot"}, {"a", 200, 90}}, .travel = {{0, 20}, {20, 0}}, .duration_cost = 0.5, .latest_start = 120};
  for (const char* policy : {"dp", "fixed", "robust", "sdp", "reopt"}) {
    CAPTURE(policy);
    CHECK(solved(scenario, policy)->facts().planned_start == 70);
    CHECK(driven(scenario, *solved(scenario, policy)).cost == 20);
    CHECK(solved(scenario, policy, {}, {.time = 0})->facts().planned_start == 0);
  }
  const Traffic coin{.noise = Empirical{{0.5, 1.5}}};
  for (const char* policy : {"robust", "sdp"})
    CHECK(solved(scenario, policy, coin)->facts().planned_start == Approx(80).margin(0.1));
  CHECK(driven(scenario, *solved(scenario, "edd")).cost == 55);
}

TEST_CASE("with a wage, of two tours that are equally long the one with more slack is taken") {
  const Scenario scenario{.stops = {{"depot"}, {"a", 100}, {"b", 21}},
                          .travel = {{0, 10, 10}, {10, 0, 10}, {10, 10, 0}},
                          .duration_cost = 1};
  for (const char* policy : {"dp", "fixed"})
    CHECK(driven(scenario, *solved(scenario, policy)).order == std::vector{2, 1});
}

TEST_CASE("searches and corridors keep to after, and come near the optimum of a working day") {
  for (int seed = 0; seed < seeds(8); ++seed) {
    CAPTURE(seed);
    Dice dice(35000 + seed);
    Scenario scenario = with_working_day(dice, delivery_round(dice, 9));
    add_after(dice, scenario, 2);
    const double least = predicted(scenario, "dp");
    CHECK(predicted(scenario, "fixed") == to_rounding(least));
    CHECK(driven(scenario, *solved(scenario, "fixed:orders=search,effort=0.2")).cost <= 1.01 * least);

    const Traffic traffic{
        .noise = Lognormal{1, 0.3}, .start_delay = Empirical{{0, 90}}, .stopover_noise = Gamma{1, 0.4}};
    // A Tour throws at a stop that isn't allowed.
    for (const char* policy : {"dp:window=3,effort=0.02", "sdp:window=3,effort=0.02", "robust:effort=0.02", "reopt"}) {
      CAPTURE(policy);
      const auto strategy = solved(scenario, policy, traffic);
      const World world(scenario, traffic, 1);
      Driver driver(*strategy, policy);
      Tour tour(scenario);
      const std::vector<double> in_lockstep = daily_costs(scenario, *strategy, traffic, 30);
      for (int day = 0; day < 30; ++day) {
        play_day(tour, driver, world, world.day(day));
        CHECK(tour.outcome().cost() == in_lockstep[day]);
      }
    }
  }
}

TEST_CASE("on a long round with timed matrices, time ranges give the cost that the same speeds give as plain windows") {
  for (int seed = 0; seed < seeds(6); ++seed) {
    CAPTURE(seed);
    Dice dice(36000 + seed);
    Scenario scenario = with_working_day(dice, delivery_round(dice, 22));
    const Round round(scenario, {});
    scenario.schedules = {{"given", quick_order(round)}};
    Traffic timed{.name = "slow"};
    Traffic windows = timed;
    for (int hour = 0; hour < 14; ++hour) {
      const double slower = dice.one_of({0.8, 1.25, 1.6});
      TimedTravel& part =
          timed.travel_by_time.emplace_back(TimedTravel{60.0 * hour, 60.0 * (hour + 1), scenario.travel});
      for (auto& row : part.travel) std::ranges::for_each(row, [&](double& leg) { leg *= slower; });
      windows.speed.push_back({part.from, part.to, 1 / slower});
    }
    const std::string along = "fixed:assume=slow,schedule=given";
    const double least = predicted(scenario, along, windows);
    CHECK(predicted(scenario, along, timed) == to_rounding(least));
    CHECK(driven(scenario, *solved(scenario, along + ",stopover=arrival", timed), timed).cost == to_rounding(least));
    const auto corridor = solved(scenario, "dp:assume=slow,window=4,effort=0.01", timed);
    CHECK(driven(scenario, *corridor, timed).cost == to_rounding(corridor->facts().predicted_cost.value()));
    CHECK(corridor->facts().predicted_cost.value() <=
          predicted(scenario, "fixed:assume=slow,effort=0.01", timed) + 1e-6);
  }
}

TEST_CASE("after rules states out: n pairs of a pick-up and a delivery leave 3^n sets of stops") {
  Dice dice(1);
  Scenario scenario = paper_round(dice, 10);
  for (int pick_up = 1; pick_up <= 5; ++pick_up) scenario.stops[pick_up].after = {11 - pick_up};
  const Round round(scenario, {});
  const StateGraph graph(round, round.any_order(), 10);
  std::size_t nodes = 0;
  for (int visited = 0; visited <= 10; ++visited) nodes += graph.layer(visited).size();
  CHECK(nodes == 243);
}

}  // namespace
}  // namespace tourloop::test
