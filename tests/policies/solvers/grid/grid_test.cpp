// The quick parts of the recursion on a grid, each against a plain way to the same answer.

#include <algorithm>
#include <cmath>

#include "policies/solvers/grid/grid_recursion.hpp"
#include "policies/solvers/grid/padded_value.hpp"
#include "policies/solvers/grid/table_evaluation.hpp"
#include "policies/solvers/shortcuts.hpp"
#include "tests/policies/support/playing.hpp"
#include "tests/policies/support/working_days.hpp"
#include "tests/support/catch.hpp"

namespace tourloop::test {
namespace {

double sdp_predicts_without(Shortcut shortcut, const Scenario& scenario, const Traffic& traffic) {
  struct Restorer {
    ~Restorer() { shortcut_left_out() = Shortcut::none; }
  } const restorer;
  shortcut_left_out() = shortcut;
  return predicted(scenario, "sdp", traffic);
}

TEST_CASE("resampling reads a value between and beyond its points, at any pace") {
  Dice dice(1);
  for (int trial = 0; trial < 200; ++trial) {
    CAPTURE(trial);
    std::vector<float> costs(dice.between(1, 90));
    for (float& cost : costs) cost = static_cast<float>(dice.between(0, 100));
    const GridValue value{dice.between(-40, 40), static_cast<int>(costs.size()), 3, borrowed(costs.data())};
    PaddedValue padded;
    padded.assign(value, 1, -100, 20);

    const int first = dice.between(0, 20);
    std::vector<double> expected(first, -1);
    std::vector<LinearStretch> stretches;
    for (int count = dice.between(1, 4); count > 0; --count) {
      const int begin = static_cast<int>(expected.size());
      const double apart = dice.one_of({1e-6, 0.37, 1, 1.04, 2.5, 40});
      const LinearStretch stretch{begin + dice.between(0, 40), dice.between(-800, 800) / 8.0 - begin * apart, apart,
                                  dice.one_of({0, 20}), dice.one_of({0, -0.5})};
      for (int i = begin; i < stretch.end; ++i) {
        const double added = stretch.added_at_zero + stretch.added_apart * i;
        expected.push_back(std::max(value.at(0, stretch.point_at_zero + apart * i) + added, 0.0));
      }
      stretches.push_back(stretch);
    }
    expected.resize(expected.size() + block_points, -1);
    std::vector<float> results(expected.size(), -1);
    resample(padded.row(0), first, stretches, results.data());
    REQUIRE_THAT(std::vector<double>(results.begin(), results.end()), Catch::Matchers::Approx(expected).margin(1e-3));
  }
}

TEST_CASE("a trinomial has its mean, and its variance where whole numbers allow that") {
  Dice dice(2);
  for (int trial = 0; trial < 2000; ++trial) {
    const double mean = dice.between(-500, 500) / 100.0;
    const double variance = dice.one_of({0, 1e-6, 0.05, 0.3, 0.7, 1, 4, 900});
    const double skew = dice.one_of({-3, 0, 0.9, 5, 60});
    CAPTURE(mean, variance, skew);
    const Trinomial found = trinomial_with(mean, variance, skew * std::pow(variance, 1.5));
    DiscreteDistribution masses;
    for (std::size_t i = 0; i < 3; ++i) masses.push_back({static_cast<double>(found.values[i]), found.chances[i]});
    REQUIRE(found.chances[0] + found.chances[1] + found.chances[2] == Approx(1));
    REQUIRE(mean_of_masses(masses) == Approx(mean).margin(1e-9));
    REQUIRE(variance_of_masses(masses) >= variance - 1e-9);
    if (variance >= 1 && skew >= 0) REQUIRE(variance_of_masses(masses) == Approx(variance));
  }
}

TEST_CASE("a table costs the same on batches of days as on the simulator's tours") {
  const std::vector<Traffic> kinds = every_kind_of_traffic();
  for (int seed = 0; seed < 16; ++seed) {
    CAPTURE(seed);
    Dice dice(300 + seed);
    Scenario scenario = seed % 2 == 0 ? delivery_round(dice, 4) : wild_round(dice, 4);
    if (seed % 3 == 0) scenario = with_working_day(dice, scenario);
    if (seed % 4 == 1) scenario = with_late_costs(dice, scenario);
    Traffic traffic = kinds[seed % kinds.size()];
    if (seed % 2 == 1) traffic.day = Lognormal{1, 0.2};
    if (seed % 5 == 2) traffic.stopover_noise = Lognormal{1.2, 0.3};
    if (seed % 6 == 3) traffic.travel_by_time = timed_travel_for(dice, scenario);
    const Start start = seed % 3 == 1 ? random_start(dice, scenario) : Start{};
    const Round round(scenario, traffic, with_time(scenario, start, 0));
    const int width = seed % 7 == 0 ? 1 : round.size();
    const GridProgramme programme(round, start.time, round.any_order(), graph_size(15, 15), 1);
    const auto table = std::make_shared<PolicyTable>(programme.solve({round, round.any_order(), width}, "", {}));
    const MonteCarloEstimate plain = evaluate_by_monte_carlo(scenario, traffic, start, *table_strategy(table, {}));
    const MonteCarloEstimate quick = evaluate_table(scenario, traffic, start, *table, programme.beliefs());
    CHECK(quick.cost == Approx(plain.cost).epsilon(1e-7));
    CHECK(quick.margin == Approx(plain.margin).margin(1e-6 * plain.cost));
  }
}

TEST_CASE("pruning by trinomials costs next to nothing against every order") {
  for (int seed = 0; seed < 6; ++seed) {
    CAPTURE(seed);
    Dice dice(400 + seed);
    Scenario scenario = delivery_round(dice, 10);
    Traffic traffic{.noise = Lognormal{1, seed == 0 ? 0.03 : 0.3}, .day = Lognormal{1, 0.2}};
    if (seed == 1) scenario.stops[3].late_cost = scenario.stops[7].late_cost = 60;
    if (seed == 2) scenario.stops[2].ready = scenario.stops[2].due - 20;
    if (seed == 2) scenario.duration_cost = scenario.travel_cost = 0.3;
    if (seed == 3) traffic.incidents = {0.05, Exponential{30}};
    if (seed == 4) scenario.travel[2][5] = scenario.travel[5][2] = 0;
    if (seed == 4) scenario.returns = false;
    if (seed == 5) traffic.stopover_noise = Lognormal{1, 0.4};
    // With so little effort, the corridor round robust's order is of less help.
    CHECK(predicted(scenario, "sdp:effort=0.01", traffic) <= 1.002 * predicted(scenario, "sdp:window=all", traffic));
  }
}

TEST_CASE("sdp's screening of next stops keeps its value at one speed, under windows and by the hour") {
  const int kind = GENERATE(0, 1, 2);
  Dice dice(3 + kind);
  Scenario scenario = delivery_round(dice, 12);
  Traffic traffic{.noise = Lognormal{1, 0.3}};
  if (kind == 1) traffic.speed = {{30, 90, 0.3}, {150, 170, 2}};
  if (kind == 2) traffic.travel_by_time = timed_travel_for(dice, scenario);
  if (kind > 0) scenario.travel_cost = 0.3;
  CHECK(predicted(scenario, "sdp", traffic) ==
        Approx(sdp_predicts_without(Shortcut::grid_screening, scenario, traffic)).epsilon(1e-4));
}

TEST_CASE("a daily window bends sdp's costs on a later day only if the tour can last until then") {
  Dice dice(5);
  Scenario scenario = delivery_round(dice, 5);
  scenario.travel_cost = 1;
  scenario.stops[2].stopover = scenario.stops[2].min_stopover = GENERATE(10, 1400);
  check_prediction(scenario, "sdp", {.noise = Lognormal{1, 0.3}, .speed = {{20, 140, 0.4, /*daily=*/true}}}, 20000);
}

}  // namespace
}  // namespace tourloop::test
