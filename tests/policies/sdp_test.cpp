#include <cmath>
#include <numbers>

#include "tests/policies/support/exhaustive.hpp"
#include "tests/policies/support/playing.hpp"
#include "tests/policies/support/random_rounds.hpp"
#include "tests/support/catch.hpp"

namespace tourloop::test {
namespace {

TEST_CASE("sdp agrees with exhaustive recursion under noise and incidents") {
  for (int seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    Dice dice(10000 + seed);
    const Scenario scenario = seed % 3 == 0 ? paper_round(dice, 1 + seed % 5) : wild_round(dice, 1 + seed % 5);
    const Traffic traffic{.noise = Empirical{{0.5, 1, 1.5}}, .incidents = {seed % 2 * 0.15, Empirical{{7, 30}}}};
    Start start = random_start(dice, scenario);
    start.time = std::round(start.time.value());
    const double least = Exhaustive(scenario, traffic, 1).closed_loop(start);
    REQUIRE(predicted(scenario, "sdp", traffic, start) == Approx(least).epsilon(0.005).margin(1e-4));
  }
}

TEST_CASE("sdp agrees with exhaustive recursion under windows, and where times share no unit") {
  for (int seed = 0; seed < 16; ++seed) {
    CAPTURE(seed);
    Dice dice(11000 + seed);
    Scenario scenario = without_cuts(paper_round(dice, 4));
    scenario.travel_cost = dice.one_of({0, 0.5});
    scenario.stops[2].ready = 30;
    Traffic traffic = seed % 4 == 0 ? Traffic{} : windows_for(dice, scenario);
    traffic.noise = seed % 2 == 0 ? Empirical{{std::numbers::ln2, std::numbers::sqrt2}} : Empirical{{0.5, 1, 1.5}};
    CHECK(predicted(scenario, "sdp", traffic) ==
          Approx(Exhaustive(scenario, traffic, 1).closed_loop({})).epsilon(0.005));
  }
}

TEST_CASE("on one leg sdp's value is the lognormal's mean excess") {
  // E[max(X − K, 0)] for a mean of 100, as in Black and Scholes.
  const double due = GENERATE(80.0, 100.0, 150.0);
  const double sigma = std::sqrt(std::log(1 + 0.3 * 0.3));
  const double z = std::log(100 / due) / sigma;
  const auto below = [](double x) { return std::erfc(-x / std::numbers::sqrt2) / 2; };
  const Scenario scenario{.returns = false, .stops = {{"depot"}, {"a", due}}, .travel = {{0, 100}, {100, 0}}};
  CHECK(predicted(scenario, "sdp", {.noise = Lognormal{1, 0.3}}) ==
        Approx(100 * below(z + sigma / 2) - due * below(z - sigma / 2)).epsilon(0.002));
}

TEST_CASE("sdp costs what it predicts under every kind of traffic") {
  const int seed = GENERATE(1, 2, 3);
  CAPTURE(seed);
  Dice dice(seed);
  Scenario scenario = seed == 1 ? delivery_round(dice, 6) : wild_round(dice, 2 + seed);
  for (const Traffic& traffic : every_kind_of_traffic()) {
    check_prediction(scenario, "sdp", traffic, 40000);
    scenario.travel_cost = scenario.travel_cost == 0 ? 0.2 : 0;
  }
}

TEST_CASE("sdp's grid follows the scenario's scale") {
  Dice dice(2);
  const Scenario minutes = delivery_round(dice, 7);
  const auto traffic_in = [](double unit, double later) {
    return Traffic{.noise = Lognormal{1, 0.3},
                   .start_delay = Constant{later},
                   .speed = {{later + 60 * unit, later + 65 * unit, 0}}};
  };
  const Approx cost = Approx(predicted(minutes, "sdp", traffic_in(1, 0))).epsilon(0.002);
  CHECK(predicted(rescaled(minutes, 60, 0), "sdp", traffic_in(60, 0)) == cost);
  CHECK(predicted(rescaled(minutes, 1.0 / 60, 0), "sdp", traffic_in(1.0 / 60, 0)) == cost);
  CHECK(predicted(rescaled(minutes, 60, 1.6e9), "sdp", traffic_in(60, 1.6e9)) == cost);
  const auto refined = solved(minutes, "sdp:refine=2", traffic_in(1, 0))->facts();
  CHECK(refined.predicted_cost.value() == cost);
  CHECK(refined.grid_step.value() == Approx(solved(minutes, "sdp", traffic_in(1, 0))->facts().grid_step.value() / 2));
}

TEST_CASE("sdp meets ready and due times five minutes apart in a day of ten hours") {
  Dice dice(3);
  Scenario scenario = rescaled(delivery_round(dice, 6), 3.3, 0);
  scenario.due_at = DueAt::arrival;
  scenario.stops[3].ready = 301;
  scenario.stops[3].due = 306;
  scenario.stops[3].weight = 20;
  check_prediction(scenario, "sdp", {.noise = Lognormal{1, 0.2}, .speed = {{200, 205, 0.2}}}, 40000);
}

TEST_CASE("a time far off sdp's grid gets a sound decision") {
  Dice dice(4);
  const Scenario scenario = delivery_round(dice, 10);
  const auto strategy = solved(scenario, "sdp", {.noise = Lognormal{1, 0.2}});
  CHECK(driven(scenario, *strategy, {}, {.time = -5000}).cost == 0);
  // With every stop late, the best order is the same with and without noise.
  const Start days_late{.time = 5000};
  CHECK(driven(scenario, *strategy, {}, days_late).cost ==
        Approx(predicted(scenario, "dp", {}, days_late)).epsilon(0.001));
}

TEST_CASE("sdp learns the day factor from the legs so far") {
  // The first leg gives the day away, so the rest can be as good as hindsight.
  const Scenario scenario{.stops = {{"depot", 130, -never, 1},
                                    {"first", 5, -never, 9},
                                    {"near", 60, -never, 2, 20, 0, 1},
                                    {"far", 62, -never, 3}},
                          .travel = {{0, 4, 90, 90}, {90, 0, 20, 40}, {20, 90, 0, 20}, {30, 90, 20, 0}}};
  const Traffic traffic{.day = Empirical{{0.6, 1.5}}};
  const std::vector<double> bound = daily_costs(scenario, *solved(scenario, "hindsight", traffic), traffic, 500);
  const double best = estimate_of(bound).mean;
  CHECK(estimate_of(daily_costs(scenario, *solved(scenario, "sdp", traffic), traffic, 500)).mean ==
        Approx(best).epsilon(0.01));
  CHECK(estimate_of(daily_costs(scenario, *solved(scenario, "dp:stopover=arrival"), traffic, 500)).mean > 1.03 * best);
}

TEST_CASE("no policy beats sdp, and fixed doesn't beat robust") {
  constexpr int days = 4000;
  int seed = 0;
  for (const Traffic& traffic : every_kind_of_traffic()) {
    Dice dice(12000 + ++seed);
    const Scenario scenario = delivery_round(dice, 6);
    const auto costs_of = [&](const std::string& policy) {
      return daily_costs(scenario, *solved(scenario, policy, traffic), traffic, days);
    };
    const auto check_no_better = [&](const std::string& policy, const std::vector<double>& best) {
      CAPTURE(traffic.name, policy);
      const Estimate gain = estimate_of(best, costs_of(policy));
      CHECK(gain.mean <= 0.01 * estimate_of(best).mean + gain.error * 1.96 / 3);
    };
    const std::vector<double> best = costs_of("sdp");
    for (const char* policy : {"dp", "robust", "reopt", "atcs"}) check_no_better(policy, best);
    check_no_better("dp:stopover=arrival,assume=" + traffic.name, best);
    check_no_better("fixed", costs_of("robust"));
  }
}

}  // namespace
}  // namespace tourloop::test
