
#include "tests/policies/support/exhaustive.hpp"
#include "tests/policies/support/playing.hpp"
#include "tests/policies/support/random_rounds.hpp"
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
