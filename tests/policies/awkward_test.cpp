#include <cmath>

#include "tests/policies/support/awkward_rounds.hpp"
#include "tests/policies/support/exhaustive.hpp"
#include "tests/policies/support/playing.hpp"
#include "tests/support/catch.hpp"

namespace tourloop::test {
namespace {

/// Plays `policy` on every day that the round can have. It must cost what it predicts, and little more than `least`.
StrategyFacts check_on_every_day(const AwkwardRound& round, const std::string& policy, double least, double allowed) {
  CAPTURE(policy, least);
  const auto strategy = solved(round.scenario, policy, round.traffic);
  StrategyFacts facts = strategy->facts();
  const double mean = Exhaustive(round.scenario, round.traffic, 1).mean_cost_of(*strategy);
  CHECK(mean <= least * (1 + allowed) + 1e-3);
  CHECK(facts.predicted_cost.value() == Approx(mean).epsilon(0).margin(facts.prediction_margin.value() + 1e-4));
  return facts;
}

TEST_CASE("where a road closes, sdp and robust cost what they predict and no more than brute force") {
  for (int seed = 60; seed < 60 + seeds(8); ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const AwkwardRound round = closure_round(dice, Empirical{{0.875, 1.125}});
    check_on_every_day(round, "sdp", Exhaustive(round.scenario, round.traffic, 1).closed_loop({}), 0.015);
    const double frozen = Exhaustive(round.scenario, round.traffic, 5).open_loop();
    check_on_every_day(round, "robust", frozen, 0.01);
    check_on_every_day(round, "robust:stopover=arrival", frozen, 0.01);
  }
}

TEST_CASE("under slight noise before a closure, the policy that is played is the one that was valued") {
  for (int seed = 0; seed < seeds(16); ++seed) {
    CAPTURE(seed);
    Dice dice(17000 + seed);
    const auto [scenario, traffic] = closure_round(dice, Lognormal{1, 0.02});
    for (const char* policy : {"sdp", "robust", "robust:stopover=arrival"}) {
      check_prediction(scenario, policy, traffic, 20000);
    }
  }
}

TEST_CASE("under a rare day factor sdp does as well as Bayes' rule, and is exact where its levels lose nothing") {
  for (int seed = 0; seed < 20; ++seed) {
    CAPTURE(seed);
    Dice dice(18000 + seed);
    const AwkwardRound round = storm_round(dice);
    const double least = Exhaustive(round.scenario, round.traffic, 1).closed_loop({});
    const StrategyFacts facts = check_on_every_day(round, "sdp", least, 0.01);
    if (round.traffic.legs.empty() && round.traffic.incidents.probability == 0) CHECK(facts.exact == true);
  }
}

TEST_CASE("sdp does nearly as well as Bayes' rule where noise hides the day factor") {
  Dice dice(GENERATE(1, 2, 3));
  const AwkwardRound round = hidden_storm_round(dice);
  check_on_every_day(round, "sdp", Exhaustive(round.scenario, round.traffic, 1).closed_loop({}), 0.015);
}

TEST_CASE("sdp is not called exact where levels stand for a continuum of days") {
  Dice dice(1);
  const Scenario scenario = delivery_round(dice, 4);
  for (const Distribution& day : std::vector<Distribution>{Lognormal{1, 0.2}, Uniform{0.7, 1.5}}) {
    const StrategyFacts facts = solved(scenario, "sdp", {.noise = Lognormal{1, 0.2}, .day = day})->facts();
    CHECK(facts.exact == false);
    CHECK_THAT(facts.notes.at(0), Catch::Contains("levels of the day factor"));
  }
}

TEST_CASE("robust weighs incidents that its sample days hardly meet") {
  for (const int seed : {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 58, 71, 83}) {
    CAPTURE(seed);
    Dice dice(seed);
    const AwkwardRound round = rare_incident_round(dice, 4 + seed % 4);
    Exhaustive exhaustive(round.scenario, round.traffic, 1);
    const double frozen = exhaustive.open_loop();
    CHECK(check_on_every_day(round, "robust", frozen, 0.01).exact == true);
    check_on_every_day(round, "robust:orders=search,effort=0.3", frozen, 0.01);
    check_on_every_day(round, "sdp", exhaustive.closed_loop({}), 0.015);
  }
}

TEST_CASE("with hard due times, robust and sdp weigh slow legs that come once in thousands") {
  for (int seed = 0; seed < 10; ++seed) {
    CAPTURE(seed);
    Dice dice(20000 + seed);
    AwkwardRound round = hard_due_round(dice, 5, Empirical{{1, 1.5, 3}, {1, 0.02, 1e-4}});
    round.scenario = without_cuts(round.scenario);
    Exhaustive exhaustive(round.scenario, round.traffic, 1);
    check_on_every_day(round, "robust", exhaustive.open_loop(), 0.01);
    check_on_every_day(round, "sdp", exhaustive.closed_loop({}), 0.015);
  }
}

TEST_CASE("sdp and robust price a hard due time five deviations out") {
  // Two legs with gamma noise of shape 16 and scale 2 add up to shape 32, whose mean excess is a finite sum.
  const double due = GENERATE(110.0, 135.0);
  double excess = 0;
  double poisson = std::exp(-due / 2);
  for (int events = 0; events < 32; poisson *= due / 2 / ++events) excess += 2 * (32 - events) * poisson;
  const Scenario scenario{.returns = false,
                          .travel_cost = 0.001,
                          .stops = {{"depot"}, {"a"}, {"b", due, -never, 1e6}},
                          .travel = {{0, 32, 900}, {900, 0, 32}, {900, 900, 0}}};
  for (const char* policy : {"sdp", "robust"}) {
    CAPTURE(policy);
    const StrategyFacts facts = solved(scenario, policy, {.noise = Gamma{1, 0.25}})->facts();
    const double cost = 1e6 * excess + 0.064;
    CHECK(facts.predicted_cost.value() == Approx(cost).epsilon(0.01));
    CHECK(std::abs(facts.predicted_cost.value() - cost) <= facts.prediction_margin.value());
  }
}

TEST_CASE("in a corridor, sdp serves early and late starts as well as if it had been told each") {
  for (int seed = 0; seed < 4; ++seed) {
    CAPTURE(seed);
    Dice dice(21000 + seed);
    const auto [scenario, traffic] = late_start_round(dice, 7);
    const double late = std::get<Empirical>(traffic.start_delay).values.back();
    const double over_every_order = 0.7 * predicted(scenario, "sdp", traffic, {.time = 0}) +
                                    0.3 * predicted(scenario, "sdp", traffic, {.time = late});
    CHECK(predicted(scenario, "sdp:window=2", traffic) == Approx(over_every_order).epsilon(0.015));
    check_prediction(scenario, "sdp:window=2", traffic, 20000);
  }
}

TEST_CASE("from the road, sdp learns the day factor from the legs so far, or from the clock") {
  for (int seed = 0; seed < 12; ++seed) {
    CAPTURE(seed);
    Dice dice(22000 + seed);
    const auto [scenario, traffic] = storm_round(dice);
    const double factor = dice.one_of(std::get<Empirical>(traffic.day).values);
    Start start{.visited = {3}, .travelled = {factor * scenario.travel[0][3]}};
    start.time = start.travelled[0] + scenario.stops[3].stopover;
    const Approx least = Approx(Exhaustive(scenario, traffic, 1).closed_loop(start)).epsilon(0.015).margin(1e-3);
    CHECK(predicted(scenario, "sdp", traffic, start) == least);
    CHECK(predicted(scenario, "sdp", traffic, {start.visited, start.time}) == least);
  }
}

TEST_CASE("a lognormal day factor is learnt from the road as the normal conjugate says") {
  const Scenario scenario{.returns = false,
                          .travel_cost = 1,
                          .stops = {{"depot"}, {"a"}, {"b"}, {"c"}},
                          .travel = {{0, 20, 9, 9}, {9, 0, 30, 9}, {9, 9, 0, 100}, {9, 9, 9, 0}}};
  const double of_day = std::log(1 + 0.3 * 0.3);
  const double of_noise = std::log(1 + 0.2 * 0.2);
  const double variance = 1 / (1 / of_day + 2 / of_noise);
  const double mean = variance * (-0.5 + (std::log(31.0 / 20) + std::log(52.0 / 30) + of_noise) / of_noise);
  for (const char* policy : {"sdp", "robust"}) {
    CHECK(predicted(scenario, policy, {.noise = Lognormal{1, 0.2}, .day = Lognormal{1, 0.3}}, {{1, 2}, 83, {31, 52}}) ==
          Approx(100 * std::exp(mean + variance / 2)).epsilon(0.005));
  }
}

}  // namespace
}  // namespace tourloop::test
