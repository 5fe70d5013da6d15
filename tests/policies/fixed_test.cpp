#include <algorithm>

#include "tests/policies/support/exhaustive.hpp"
#include "tests/policies/support/playing.hpp"
#include "tests/policies/support/random_rounds.hpp"
#include "tests/support/catch.hpp"

namespace tourloop::test {
namespace {

TEST_CASE("fixed freezes what dp would do, ties included") {
  for (int seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    Dice dice(5000 + seed);
    const Scenario scenario = seed % 3 == 0 ? paper_round(dice, 1 + seed % 8) : wild_round(dice, 1 + seed % 8);
    const Start start = random_start(dice, scenario);
    const Drive closed = driven(scenario, *solved(scenario, "dp", {}, start), {}, start);
    const auto strategy = solved(scenario, "fixed", {}, start);
    const Drive open = driven(scenario, *strategy, {}, start);
    REQUIRE(strategy->facts().predicted_cost.value() == Approx(closed.cost).epsilon(1e-12).margin(1e-6));
    REQUIRE(open.order == closed.order);
    for (std::size_t i = 0; i < open.visits.size(); ++i) {
      REQUIRE(open.visits[i].stopover == Approx(closed.visits[i].stopover).margin(1e-9));
    }
  }
}

TEST_CASE("of many free plans fixed takes dp's") {
  for (int seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    Dice dice(5500 + seed);
    Scenario scenario = seed % 2 == 0 ? delivery_round(dice, 8) : wild_round(dice, 7);
    scenario.travel_cost = 0;
    for (Stop& stop : scenario.stops) stop.due += 300;
    const Drive open = driven(scenario, *solved(scenario, "fixed"));
    CHECK(open.cost == 0);
    CHECK(open.order == driven(scenario, *solved(scenario, "dp")).order);
  }
}

TEST_CASE("fixed is optimal under speed windows, where leaving later can be cheaper") {
  for (int seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    Dice dice(6000 + seed);
    const Scenario scenario = wild_round(dice, 2 + seed % 6);
    const Traffic traffic = windows_for(dice, scenario);
    const double rounding = 1e-6 * (1 + std::ranges::max(scenario.stops, {}, &Stop::weight).weight);
    REQUIRE(predicted(scenario, "fixed:assume=windows", traffic) ==
            Approx(predicted(scenario, "dp:assume=windows", traffic)).epsilon(1e-9).margin(rounding));
  }
}

TEST_CASE("fixed keeps its order and its stopovers whatever the traffic") {
  Dice dice(1);
  const Scenario scenario = paper_round(dice, 6);
  const auto strategy = solved(scenario, "fixed");
  const Drive planned = driven(scenario, *strategy);
  const Drive delayed = driven(scenario, *strategy, {.noise = Constant{3}});
  CHECK(delayed.order == planned.order);
  for (std::size_t i = 0; i < planned.visits.size(); ++i)
    CHECK(delayed.visits[i].stopover == planned.visits[i].stopover);
}

TEST_CASE("a given schedule gets the best stopovers for its order") {
  for (int seed = 0; seed < 30; ++seed) {
    Dice dice(7000 + seed);
    Scenario scenario = wild_round(dice, 5);
    scenario.schedules = {{"ours", {3, 1, 5, 2, 4}}};
    Exhaustive exhaustive(scenario, {}, 1);
    exhaustive.keep_to(scenario.schedules[0].order, 1);
    const auto strategy = solved(scenario, "fixed:schedule=ours");
    const Drive drive = driven(scenario, *strategy);
    CHECK(drive.order == scenario.schedules[0].order);
    CHECK(drive.cost == Approx(exhaustive.closed_loop({})).epsilon(1e-12).margin(1e-6));
    CHECK_FALSE(strategy->facts().exact.has_value());
  }
}

TEST_CASE("the search finds the optimum of rounds small enough to prove it, and says that it searched") {
  for (int seed = 0; seed < 12; ++seed) {
    CAPTURE(seed);
    Dice dice(8000 + seed);
    const Scenario scenario = seed % 2 == 0 ? delivery_round(dice, 12) : wild_round(dice, 12);
    const Traffic traffic = seed % 3 == 0 ? windows_for(dice, scenario) : Traffic{.name = "windows"};
    const auto strategy = solved(scenario, "fixed:assume=windows,orders=search,effort=0.05", traffic);
    CHECK(strategy->facts().exact == false);
    CHECK(strategy->facts().predicted_cost.value() == Approx(predicted(scenario, "fixed:assume=windows", traffic)));
  }
}

TEST_CASE("a search that finds many free plans takes one with much slack") {
  Dice dice(9);
  Scenario scenario = without_cuts(delivery_round(dice, 12));
  for (Stop& stop : scenario.stops) stop.due += 150;
  const auto slack_of = [&](const std::string& policy) {
    double slack = never;
    for (const Visit& visit : driven(scenario, *solved(scenario, policy)).visits) {
      slack = std::min(slack, scenario.stops[visit.stop].due - visit.departure);
    }
    return slack;
  };
  CHECK(slack_of("fixed:orders=search,effort=0.1") >= 0.95 * slack_of("fixed"));
}

}  // namespace
}  // namespace tourloop::test
