#include <algorithm>

#include "policies/solvers/evaluation/frozen_costs.hpp"
#include "policies/solvers/routing/route_search.hpp"
#include "tests/policies/support/exhaustive.hpp"
#include "tests/policies/support/playing.hpp"
#include "tests/policies/support/random_rounds.hpp"
#include "tests/policies/support/working_days.hpp"
#include "tests/support/catch.hpp"

namespace tourloop::test {
namespace {

TEST_CASE("robust agrees with trying every frozen order and stopover") {
  for (int seed = 0; seed < 24; ++seed) {
    CAPTURE(seed);
    Dice dice(13000 + seed);
    const bool has_cuts = seed % 2 == 0;
    const Scenario scenario = has_cuts ? wild_round(dice, 3) : without_cuts(wild_round(dice, 2 + seed % 4));
    Traffic traffic = !has_cuts && seed % 3 == 0 ? windows_for(dice, scenario) : Traffic{};
    traffic.noise = Empirical{{0.5, 1, 1.5}};
    const auto facts = solved(scenario, "robust", traffic)->facts();
    CHECK(facts.predicted_cost.value() ==
          Approx(Exhaustive(scenario, traffic, 1).open_loop()).epsilon(0.005).margin(1e-6));
    CHECK(facts.exact == true);
  }
}

TEST_CASE("robust's search does as well as trying every order") {
  Dice dice(GENERATE(1, 2, 3));
  const Scenario scenario = delivery_round(dice, 7);
  const Traffic traffic{.noise = Lognormal{1, 0.4}, .incidents = {0.05, Exponential{30}}};
  const auto facts = solved(scenario, "robust:orders=search,effort=0.1", traffic)->facts();
  CHECK(facts.predicted_cost.value() == Approx(predicted(scenario, "robust", traffic)).epsilon(0.005));
  CHECK(facts.exact == false);
}

TEST_CASE("robust's search keeps to every key, and agrees with trying every order") {
  for (int seed = 0; seed < seeds(18); ++seed) {
    CAPTURE(seed);
    Dice dice(24000 + seed);
    Scenario scenario = without_cuts(wild_round(dice, 5));
    if (seed % 2 == 0) scenario = with_late_costs(dice, scenario);
    if (seed % 3 == 0) scenario = with_loads(dice, scenario);
    if (seed % 3 == 1) add_after(dice, scenario, 3);
    Traffic traffic = seed % 4 == 1 ? windows_for(dice, scenario) : Traffic{};
    if (seed % 4 == 3) traffic.travel_by_time = timed_travel_for(dice, scenario);
    traffic.noise = Empirical{{0.5, 1.5}};
    Exhaustive exhaustive(scenario, traffic, 1);
    CHECK(exhaustive.mean_cost_of(*solved(scenario, "robust:orders=search", traffic)) ==
          Approx(exhaustive.open_loop()).epsilon(0.005).margin(1e-3));
  }
}

TEST_CASE("robust's search ends where its restarts agree, on the best of all orders") {
  Dice dice(GENERATE(4, 5, 6));
  const Scenario scenario = delivery_round(dice, 6);
  const Traffic traffic{.noise = Lognormal{1, 0.3}};
  const Round round(scenario, traffic);
  const RoutingProblem problem(round, 0.0);
  std::vector<double> reports;
  RouteChains chains(problem, /*effort=*/3, [&](std::string_view /*task*/, double done) { reports.push_back(done); });
  RouteSearch search(chains, {Routes::of(hurried_plan(round, round.file_order()))});
  search.run();
  CHECK(search.plans().front().cost == Approx(predicted(scenario, "robust", traffic)).epsilon(0.01));
  CHECK(std::ranges::max(reports) < 0.5);
}

TEST_CASE("robust is no dearer than a schedule, however little it searches") {
  Dice dice(8);
  Scenario scenario = delivery_round(dice, 22);
  const Traffic traffic{.noise = Lognormal{1, 0.3}};
  const auto searched = solved(scenario, "robust:effort=0.1", traffic);
  const double cost = searched->facts().predicted_cost.value();
  scenario.schedules = {{"ours", driven(scenario, *searched).order}};
  CHECK(predicted(scenario, "robust:effort=0.001", traffic) < 1.002 * cost);
}

TEST_CASE("of orders that cost the same, robust takes the shortest") {
  // The stops lie on a circle, so the shortest tour goes round it. Only the first must be reached soon, and it is late
  // on some days whatever follows.
  const int stops = GENERATE(6, 23);
  const Traffic traffic = GENERATE(Traffic{}, Traffic{.noise = Lognormal{1, 0.3}});
  Scenario scenario{.stops = {{"depot"}}};
  const auto place_of = [&](int stop) { return stop * 5 % (stops + 1); };
  for (int from = 0; from <= stops; ++from) {
    if (from > 0) scenario.stops.push_back({std::to_string(from), place_of(from) == 1 ? 11 : never});
    scenario.travel.emplace_back();
    for (int to = 0; to <= stops; ++to) {
      const int apart = std::abs(place_of(from) - place_of(to));
      scenario.travel.back().push_back(10.0 * std::min(apart, stops + 1 - apart));
    }
  }
  CHECK(driven(scenario, *solved(scenario, "robust:effort=0.1", traffic)).visits.back().arrival == 10 * (stops + 1));
}

TEST_CASE(
    "where waiting is free, robust still leaves late enough to spare most of it, but never so late that it costs") {
  // The leg takes 5 to 15, so from 95 on it never waits, and up to `due` - 15 it is never late.
  const auto [due, start] = GENERATE(std::pair(200.0, 95.0), std::pair(105.0, 90.0));
  const Scenario scenario{.stops = {{"depot"}, {"a", due, 100}}, .travel = {{0, 10}, {10, 0}}, .latest_start = 150};
  const auto facts = solved(scenario, "robust", {.noise = Uniform{0.5, 1.5}})->facts();
  CHECK(facts.planned_start == Approx(start).margin(0.5));
  CHECK(facts.predicted_cost.value() < 1e-3);
}

TEST_CASE("robust cuts a stopover by the newsvendor's quantile") {
  // Cutting pays while the chance of being late is above 1 ÷ 4. The leg is below 125 on three days in four.
  const Scenario scenario{
      .returns = false, .stops = {{"depot"}, {"a", 150, -never, 4, 60, 0, 1}}, .travel = {{0, 100}, {100, 0}}};
  const auto strategy = solved(scenario, "robust", {.noise = Uniform{0.5, 1.5}});
  CHECK(driven(scenario, *strategy).visits[0].stopover == Approx(25).margin(1));  // Sample legs are 1.6 apart there.
  CHECK(strategy->facts().predicted_cost.value() == Approx(35 + 4 * 25.0 * 25 / 200).epsilon(0.001));
}

TEST_CASE("robust costs what it predicts under every kind of traffic") {
  Dice dice(4);
  Scenario scenario = delivery_round(dice, 5);
  scenario.schedules = {{"ours", {2, 4, 1, 5, 3}}};
  for (const Traffic& traffic : every_kind_of_traffic()) {
    CAPTURE(traffic.name);
    const auto strategy = solved(scenario, "robust:schedule=ours", traffic);
    const Estimate played = estimate_of(daily_costs(scenario, *strategy, traffic, 30000));
    CHECK(strategy->facts().predicted_cost.value() ==
          Approx(played.mean).epsilon(0).margin(0.002 * played.mean + played.error));
    CHECK(driven(scenario, *strategy).order == scenario.schedules[0].order);
  }
}

}  // namespace
}  // namespace tourloop::test
