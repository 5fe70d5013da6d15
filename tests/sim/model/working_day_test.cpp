#include <cmath>

#include "sim/engines/driver.hpp"
#include "sim/engines/simgrid/simgrid_engine.hpp"
#include "tests/support/catch.hpp"

namespace tourloop {
namespace {

/// A mill, a bakery that comes after it, and a second call at the mill.
Scenario mill_round() {
  return {.stops = {{"depot"},
                    {.name = "bakery", .due = 60, .stopover = 10, .min_stopover = 4, .stopover_cost = 1, .after = {2}},
                    {.name = "mill", .ready = 30, .stopover = 20, .min_stopover = 20},
                    {.name = "mill again", .stopover = 5, .min_stopover = 5, .place = 2}},
          .travel = {{0, 35, 20, 20}, {33, 0, 17, 17}, {22, 18, 0, 0}, {22, 18, 0, 0}},
          .duration_cost = 0.5,
          .latest_start = 15};
}

/// Leaves at 7, and takes the last stop that is allowed, with its shortest stopover.
struct LastAllowed : Strategy {
  struct Chooser : Policy {
    int next_stop(const Situation& now) override { return now.allowed.back(); }
    double stopover(const Situation& now) override { return mill_round().stops[now.at].min_stopover; }
  };
  [[nodiscard]] std::unique_ptr<Policy> make_policy() const override { return std::make_unique<Chooser>(); }
  [[nodiscard]] StrategyFacts facts() const override { return {.planned_start = 7}; }
};

std::vector<std::vector<double>> every_leg(double time) {
  return {{0, time, time, time}, {time, 0, time, time}, {time, time, 0, 0}, {time, time, 0, 0}};
}

TEST_CASE("a stop can't be chosen before those that it comes after") {
  const Scenario scenario = mill_round();
  Tour tour(scenario);
  CHECK(tour.allowed() == std::vector{2, 3});
  CHECK_THROWS_WITH(tour.leave_for(1), R"(picked stop 1 ("bakery"), which must come after "mill")");
  tour.leave_for(2);
  tour.arrive(20);
  tour.stay(20);
  CHECK(tour.allowed() == std::vector{1, 3});
}

TEST_CASE("a stay lasts the stopover times its noise, a cut is priced as chosen, and the wage runs from leaving") {
  // Leaves at 7 + 3, and is at the mill at 30. Stays 10, 40 and, after 18 on the road, 2. Home 33 later, at 133.
  const Scenario scenario = mill_round();
  const World world(
      scenario,
      {.start_delay = Constant{3}, .stopover_noise = Constant{2}, .stops = {{{1}, Constant{3}}, {{1}, Constant{0.5}}}},
      1);
  const LastAllowed strategy;
  Driver driver(strategy, "last");
  Tour tour(scenario);
  play_day(tour, driver, world, world.day(0));
  CHECK(tour.visits().at(2).stopover == 4);
  CHECK(tour.visits().at(2).departure == 100);
  CHECK(tour.outcome().stopover_cost == 6);
  CHECK(tour.outcome().duration_cost == 0.5 * (133 - 10));
  CHECK(tour.outcome().cost() == 40 + 6 + 61.5);
}

TEST_CASE("stays are drawn for each stop, and change no other draw; a leg within a place has no incident") {
  const Scenario scenario = mill_round();
  Traffic traffic{.noise = Lognormal{1, 0.3}, .incidents = {1, Constant{9}}};
  const World without(scenario, traffic, 1);
  traffic.stopover_noise = Normal{1, 1};
  const World world(scenario, traffic, 1);
  constexpr int days = 20000;
  double mean = 0;
  double product = 0;
  for (int number = 0; number < days; ++number) {
    const Day day = world.day(number);
    mean += world.stay_factor(day, 2) / days;
    product += world.stay_factor(day, 2) * world.stay_factor(day, 3) / days;
  }
  // The mean of max(X, 0) is Φ(1) + φ(1).
  CHECK(mean == Approx(1.08332).margin(0.025));
  CHECK(product == Approx(1.08332 * 1.08332).margin(0.05));
  CHECK(world.work(world.day(5), 0, 2) == without.work(without.day(5), 0, 2));
  CHECK(world.work(world.day(5), 2, 3) == 0);
  CHECK(world.incident_delay(world.day(5), 1, 3) == 9);
}

TEST_CASE("a matrix for a part of the day changes a leg's speed on the way, and repeats daily") {
  const Scenario scenario = mill_round();
  const Roads roads(scenario, {.speed = {{100, 110, 0}},
                               .travel_by_time = {{10, 30, every_leg(40), true}, {30, 120, every_leg(10), true}}});
  const SpeedProfile& to_mill = roads.speed(0, 2);
  // Of 20 work: 5 before the first part, 10 in it at half speed, and 5 at double speed.
  CHECK(to_mill.arrival(5, 20) == 32.5);
  CHECK(to_mill.arrival(5 + 3 * 1440, 20) == 32.5 + 3 * 1440);
  CHECK(to_mill.arrival(10, 5) == 20);
  CHECK(to_mill.speed_at(105) == slowest_speed);
  CHECK(to_mill.speed_at(500) == 1);
  CHECK(roads.speed(2, 3).speed_at(20) == 1);
  CHECK(to_mill.within(20, 40).arrival(20, 30) == 45);
}

TEST_CASE("hourly matrices give each hour its speed, narrowed or not") {
  Traffic traffic;
  for (int hour = 0; hour < 24; ++hour)
    traffic.travel_by_time.push_back({60.0 * hour, 60.0 * (hour + 1), every_leg(21 + hour), true});
  const Roads roads(mill_round(), traffic);
  const SpeedProfile& whole = roads.speed(0, 2);
  for (int minute = 100; minute < 3000; minute += 10) {
    const double speed = 20.0 / (21 + minute / 60 % 24);
    CHECK(whole.speed_at(minute) == speed);
    CHECK(whole.within(95, 3001).speed_at(minute) == speed);
    CHECK(whole.around(minute - 70, minute).speed_at(minute) == speed);
  }
  CHECK(whole.speed_at(-1441) == 1);
  CHECK(whole.speed_at(never) == 1);
}

TEST_CASE("both engines play the same working days") {
  const Scenario scenario = mill_round();
  const World world(scenario,
                    {.noise = Lognormal{1, 0.4},
                     .start_delay = Uniform{-5, 9},
                     .incidents = {0.3, Exponential{10}},
                     .speed = {{50, 64, 0.5}},
                     .stopover_noise = Gamma{1.1, 0.5},
                     .travel_by_time = {{10, 30, every_leg(37), true}, {30, 120, every_leg(13), true}}},
                    3);
  const LastAllowed strategy;
  Outcomes direct;
  Outcomes simgrid;
  make_direct_engine(world, strategy, "last")->run(0, 200, direct);
  make_simgrid_engine(world, strategy, "last")->run(0, 200, simgrid);
  for (int day = 0; day < 200; ++day) {
    CHECK(simgrid.days[day].cost() == Approx(direct.days[day].cost()).epsilon(0).margin(1e-6));
    CHECK(simgrid.days[day].duration_cost == Approx(direct.days[day].duration_cost).epsilon(0).margin(1e-6));
  }
}

}  // namespace
}  // namespace tourloop
