
#include "sim/traffic/world.hpp"
#include "tests/policies/support/exhaustive.hpp"
#include "tests/policies/support/playing.hpp"
#include "tests/policies/support/random_rounds.hpp"
#include "tests/support/catch.hpp"
#include "tourloop/error.hpp"

namespace tourloop::test {
namespace {

TEST_CASE("hindsight is each day's optimum") {
  for (int seed = 0; seed < 25; ++seed) {
    CAPTURE(seed);
    Dice dice(9000 + seed);
    const Scenario scenario = without_cuts(wild_round(dice, 5));
    Traffic traffic = seed % 2 == 0 ? windows_for(dice, scenario) : Traffic{};
    const Traffic windows_alone = traffic;
    traffic.noise = Lognormal{1, 0.5};
    traffic.start_delay = Normal{0, 15};
    traffic.incidents = {0.2, Exponential{10}};
    const World world(scenario, traffic, /*seed=*/1);
    const std::vector<double> costs = daily_costs(scenario, *solved(scenario, "hindsight", traffic), traffic, 4);
    for (int number = 0; number < 4; ++number) {
      const Day day = world.day(number);
      Scenario known = scenario;
      for (int from = 0; from < scenario.size(); ++from) {
        for (int to = 0; to < scenario.size(); ++to) known.travel[from][to] = world.work(day, from, to);
      }
      REQUIRE(costs[number] ==
              Approx(Exhaustive(known, windows_alone, 1).closed_loop({.time = day.start_delay})).epsilon(1e-9));
    }
  }
}

TEST_CASE("hindsight is at or below every policy on every day") {
  int seed = 0;
  for (const Traffic& traffic : every_kind_of_traffic()) {
    Dice dice(++seed);
    const Scenario scenario = seed % 2 == 0 ? delivery_round(dice, 6) : wild_round(dice, 6);
    const std::vector<double> bound = daily_costs(scenario, *solved(scenario, "hindsight", traffic), traffic, 150);
    for (const char* policy :
         {"dp", "dp:stopover=arrival", "sdp:refine=0.2", "fixed", "reopt", "edd", "nearest", "atcs"}) {
      CAPTURE(traffic.name, policy);
      const std::vector<double> costs = daily_costs(scenario, *solved(scenario, policy, traffic), traffic, 150);
      int days_below = 0;
      for (std::size_t day = 0; day < costs.size(); ++day)
        days_below += costs[day] < bound[day] * (1 - 1e-12) - 1e-6 ? 1 : 0;
      CHECK(days_below == 0);
    }
  }
}

TEST_CASE("with no traffic, dp, fixed and hindsight cost what dp predicts") {
  Dice dice(GENERATE(1, 2, 3));
  const Scenario scenario = wild_round(dice, 9);
  const Approx cost = Approx(predicted(scenario, "dp")).epsilon(1e-12).margin(1e-6);
  for (const char* policy : {"dp", "sdp", "fixed", "robust", "hindsight"}) {
    CAPTURE(policy);
    CHECK(predicted(scenario, policy) == cost);
    CHECK(daily_costs(scenario, *solved(scenario, policy), {}, 1).front() == cost);
  }
}

TEST_CASE("hindsight says that it is a bound, and refuses a size that it can't solve exactly") {
  Dice dice(1);
  CHECK(solved(paper_round(dice, 3), "hindsight")->facts().bound);
  CHECK_THROWS_AS(solved(paper_round(dice, 21), "hindsight"), LimitError);
}

}  // namespace
}  // namespace tourloop::test
