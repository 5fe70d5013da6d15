#include <algorithm>

#include "tests/policies/support/exhaustive.hpp"
#include "tests/policies/support/playing.hpp"
#include "tests/policies/support/random_rounds.hpp"
#include "tests/support/catch.hpp"

namespace tourloop::test {
namespace {

/// Tables I and II of Aicardi, Giglio and Minciardi.
Scenario the_papers_example() {
  return {
      .stops = {{"Genova", 300}, {"Alessandria", 255}, {"Milano", 180, -never, 2}, {"Piacenza", 150}, {"Torino", 195}},
      .travel = {{0, 63, 99, 99, 111},
                 {69, 0, 73, 70, 70},
                 {104, 70, 0, 61, 114},
                 {108, 68, 62, 0, 115},
                 {121, 73, 108, 119, 0}}};
}

/// Equation 46: the latest time of leaving `at` for `next`, less that stopover, at which nothing need be late or cut.
double lambda(const Scenario& scenario, std::vector<int> open, int at, int next) {
  std::erase(open, next);
  double onward = next == 0 ? never : (open.empty() ? lambda(scenario, open, next, 0) : -never);
  for (const int after : open)
    onward = std::max(onward, lambda(scenario, open, next, after) - scenario.stops[after].stopover);
  return std::min(scenario.stops[next].due, onward) - scenario.travel[at][next];
}

TEST_CASE("dp gives the paper's switching times and costs") {
  const Scenario scenario = the_papers_example();
  const auto strategy = solved(scenario, "dp");
  const auto rows = strategy->decisions().value().rows;
  const std::vector<double> switches{-130, -68, -4, 39, 166};
  const std::vector<std::vector<int>> best{{1, 2, 3, 4}, {2, 3}, {2}, {3}, {2}, {1}};
  REQUIRE(rows.size() == best.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    CHECK(rows[i].best == best[i]);
    CHECK(rows[i].from == (i == 0 ? std::nullopt : std::optional(switches[i - 1])));
    CHECK(rows[i].to == (i == switches.size() ? std::nullopt : std::optional(switches[i])));
  }
  CHECK(driven(scenario, *strategy).order == std::vector{3, 2, 1, 4});
  for (const auto& [time, cost] : std::vector<std::pair<double, double>>{
           {-68, 86}, {-60, 102}, {-4, 220}, {0, 228}, {39, 361}, {60, 445}, {166, 1039}, {200, 1217}}) {
    CHECK(predicted(scenario, "dp", {}, {.time = time}) == Approx(cost));
  }
}

TEST_CASE("dp agrees with brute force from any state at any time, outside the paper's assumptions too") {
  for (int seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const Scenario scenario = seed % 4 == 0 ? paper_round(dice, 1 + seed % 5) : wild_round(dice, 1 + seed % 5);
    const Start start = random_start(dice, scenario);
    const Approx least = Approx(Exhaustive(scenario, {}, 0.25).closed_loop(start)).epsilon(1e-12).margin(1e-6);
    const auto from_there = solved(scenario, "dp", {}, start);
    REQUIRE(from_there->facts().predicted_cost.value() == least);
    REQUIRE(driven(scenario, *from_there, {}, start).cost == least);
    // The strategy solved for the depot knows that state too.
    REQUIRE(driven(scenario, *solved(scenario, seed % 2 == 0 ? "dp" : "dp:stopover=arrival"), {}, start).cost == least);
  }
}

TEST_CASE("dp is exact under speed windows and closures") {
  for (int seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    Dice dice(1000 + seed);
    const bool has_cuts = seed % 2 == 0;
    const Scenario scenario = has_cuts ? wild_round(dice, 1 + seed % 3) : without_cuts(wild_round(dice, 1 + seed % 5));
    const Traffic traffic = windows_for(dice, scenario);
    const Start start = random_start(dice, scenario);
    const auto strategy = solved(scenario, "dp:assume=windows", traffic, start);
    const double cost = strategy->facts().predicted_cost.value();
    // A closed road turns a rounding error of 1e-13 in work into 1e-7 in time.
    const double rounding = 1e-6 * (1 + std::ranges::max(scenario.stops, {}, &Stop::weight).weight) + 1e-9 * cost;
    REQUIRE(driven(scenario, *strategy, traffic, start).cost == Approx(cost).epsilon(0).margin(rounding));
    // Under windows the best stopover need not be a multiple of anything, so brute force only bounds it.
    const double tried = Exhaustive(scenario, traffic, 0.25).closed_loop(start);
    REQUIRE(cost <= tried + rounding);
    if (!has_cuts) REQUIRE(cost >= tried - rounding);
  }
}

TEST_CASE("under the paper's assumptions dp's stopovers are those of equations 46 to 48") {
  for (int seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    Dice dice(2000 + seed);
    const Scenario scenario = paper_round(dice, 5);
    double time = dice.between(-400, 200) / 8.0;
    std::vector<int> open{1, 2, 3, 4, 5};
    int at = 0;
    for (const Visit& visit : driven(scenario, *solved(scenario, "dp"), {}, {.time = time}).visits) {
      const Stop& stop = scenario.stops[visit.stop];
      const double expected =
          std::clamp(lambda(scenario, open, at, visit.stop) - time, stop.min_stopover, stop.stopover);
      REQUIRE(visit.stopover == Approx(expected).margin(1e-9));
      std::erase(open, visit.stop);
      at = visit.stop;
      time = visit.departure;
    }
  }
}

TEST_CASE("dp commits a stopover on departure, unless told to choose it on arrival") {
  // On time it can stay 10. The leg takes 14, not 10, so only 6 meets the due date.
  const Scenario scenario{.stops = {{"depot"}, {"a", 20, -never, 2, 10, 2, 0.5}}, .travel = {{0, 10}, {10, 0}}};
  const Traffic slow{.noise = Constant{1.4}};
  CHECK(driven(scenario, *solved(scenario, "dp"), slow).visits[0].stopover == 10);
  CHECK(driven(scenario, *solved(scenario, "dp:stopover=arrival"), slow).visits[0].stopover == Approx(6));
}

TEST_CASE("of equal stops dp takes the one with most slack, then the first in the file") {
  Scenario scenario{.stops = {{"depot"}, {"a", 100}, {"b", 50}, {"c", 50}},
                    .travel = {{0, 10, 10, 10}, {10, 0, 10, 10}, {10, 10, 0, 10}, {10, 10, 10, 0}}};
  CHECK(driven(scenario, *solved(scenario, "dp")).order == std::vector{2, 3, 1});
  CHECK(driven(scenario, *solved(scenario, "fixed")).order == std::vector{2, 3, 1});
}

TEST_CASE("of equally cheap stopovers dp takes the shortest") {
  // 4 must be cut in all, at either stop, at the same price.
  const Scenario scenario{
      .stops = {{"depot", 46, -never, 3}, {"a", 30, -never, 3, 10, 5, 1}, {"b", 100, -never, 3, 10, 5, 1}},
      .travel = {{0, 10, 50}, {50, 0, 10}, {10, 50, 0}}};
  const Drive drive = driven(scenario, *solved(scenario, "dp"));
  CHECK(drive.visits[0].stopover == Approx(6));
  CHECK(drive.visits[1].stopover == Approx(10));
}

TEST_CASE("dp's cost is the same in seconds, in hours and at Unix times") {
  for (int seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    Dice dice(3000 + seed);
    const Scenario scenario = wild_round(dice, 6);
    const Approx cost = Approx(predicted(scenario, "dp")).epsilon(1e-9).margin(1e-6);
    CHECK(predicted(rescaled(scenario, 60, 0), "dp") == cost);
    CHECK(predicted(rescaled(scenario, 1.0 / 60, 0), "dp") == cost);
    const Scenario unix_times = rescaled(scenario, 60, 1.6e9);
    CHECK(driven(unix_times, *solved(unix_times, "dp"), {}, {.time = 1.6e9}).cost == cost);
    CHECK(predicted(unix_times, "fixed", {}, {.time = 1.6e9}) == cost);
  }
}

TEST_CASE("dp plans with a daily window on a later day, whether or not it narrows the windows") {
  const int stops = GENERATE(4, 11);
  Dice dice(stops);
  const Scenario today = delivery_round(dice, stops);
  const Traffic once{.name = "rush", .speed = {{30, 120, 0.5}, {150, 170, 0.7}}};
  const Traffic daily{.name = "rush", .speed = {{30, 120, 0.5, true}, {150, 170, 0.7, true}}};
  const auto strategy = solved(rescaled(today, 1, 3 * 1440), "dp:assume=rush", daily, {.time = 3 * 1440});
  CHECK(strategy->facts().predicted_cost.value() == Approx(predicted(today, "dp:assume=rush", once)));
  CHECK(strategy->facts().notes.empty() == (stops == 4));
}

}  // namespace
}  // namespace tourloop::test
