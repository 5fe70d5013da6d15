#include "sim/traffic/world.hpp"

#include <boost/random/normal_distribution.hpp>
#include <cmath>

#include "sim/traffic/normal_draws.hpp"
#include "tests/support/catch.hpp"

namespace tourloop {
namespace {

Scenario three_places() {
  return {.stops = {{"depot"}, {"a"}, {"b"}}, .travel = {{0, 10, 20}, {30, 0, 40}, {50, 60, 0}}};
}

TEST_CASE("normal draws in vectors have the bits of Boost's") {
  std::vector<std::uint64_t> keys(20'011);
  for (std::size_t i = 0; i < keys.size(); ++i) keys[i] = subkey(7, i);
  std::vector<double> values(keys.size());
  draw_normals(keys, Normal{-0.3, 1.7}, values);
  int faults = 0;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    KeyedGenerator generator(keys[i]);
    faults += values[i] == boost::random::normal_distribution<>(-0.3, 1.7)(generator) ? 0 : 1;
  }
  CHECK(faults == 0);
}

TEST_CASE("the last entry for a leg sets its noise, and all of them slow it") {
  const Traffic traffic{
      .noise = Constant{2},
      .incidents = {1, Constant{7}},
      .speed = {{0, 100, 0.5}},
      .legs = {{.from = {0}, .noise = Constant{3}, .speed = {{0, 100, 0.5}}},
               {.to = {2, 2}, .noise = Constant{5}, .incidents = Incidents{}, .speed = {{0, 100, 0.1}}}}};
  const Scenario scenario = three_places();
  const World world(scenario, traffic, 1);
  CHECK(world.work(world.day(0), 1, 0) == 30 * 2 + 7);
  CHECK(world.work(world.day(0), 0, 1) == 10 * 3 + 7);
  CHECK(world.work(world.day(0), 0, 2) == 20 * 5);
  CHECK(world.roads().mean_work(0, 1) == 10 * 3 + 7);
  CHECK(world.roads().speed(1, 0).speed_at(1) == 0.5);
  CHECK(world.roads().speed(0, 1).speed_at(1) == 0.25);
  CHECK(world.roads().speed(0, 2).speed_at(1) == Approx(0.025));
  CHECK_FALSE(world.roads().has_random_work());
}

TEST_CASE("a negative factor or delay counts as 0, and a negative start delay stays") {
  const Scenario scenario = three_places();
  const World world(scenario, {.noise = Constant{-1}, .start_delay = Constant{-5}, .incidents = {1, Constant{-3}}}, 1);
  CHECK(world.work(world.day(0), 0, 1) == 0);
  CHECK(world.roads().mean_work(0, 1) == 0);
  CHECK(world.day(0).start_delay == -5);
}

TEST_CASE("a draw depends on the seed, the day, its purpose and its leg, and on nothing else") {
  const Scenario scenario = three_places();
  Scenario larger = scenario;
  larger.stops.push_back({"c"});
  larger.travel = {{0, 10, 20, 1}, {30, 0, 40, 1}, {50, 60, 0, 1}, {1, 1, 1, 0}};
  const Traffic noisy{.noise = Lognormal{1, 0.3}};
  const World world(scenario, noisy, 5);
  const World other(larger, {.noise = noisy.noise, .start_delay = Uniform{0, 9}}, 5);
  const World reseeded(scenario, noisy, 6);
  const double work = world.work(world.day(12), 1, 2);
  CHECK(other.work(other.day(12), 1, 2) == work);
  CHECK(reseeded.work(reseeded.day(12), 1, 2) != work);
  CHECK(world.work(world.day(13), 1, 2) != work);
  CHECK(world.work(world.day(12), 2, 1) / 60 != Approx(work / 40));
}

TEST_CASE("legs are correlated by the day factor alone") {
  const Scenario scenario = three_places();
  const double day_sd = GENERATE(0.0, 0.2);
  const World world(scenario, {.noise = Lognormal{1, 0.3}, .day = Gamma{1, day_sd}}, 2);
  constexpr int days = 50000;
  double covariance = 0;
  for (int number = 0; number < days; ++number) {
    const Day day = world.day(number);
    covariance += (world.work(day, 0, 1) / 10 - 1) * (world.work(day, 1, 2) / 40 - 1) / days;
  }
  CHECK(covariance == Approx(day_sd * day_sd).margin(0.003));
}

TEST_CASE("incidents come at their probability, whatever their delay") {
  const Scenario scenario = three_places();
  const World world(scenario, {.incidents = {0.1, Exponential{30}}}, 3);
  constexpr int days = 50000;
  double incidents = 0;
  double delay = 0;
  for (int number = 0; number < days; ++number) {
    const double added = world.work(world.day(number), 0, 1) - 10;
    incidents += added > 0 ? 1 : 0;
    delay += added;
  }
  CHECK(incidents / days == Approx(0.1).margin(0.005));
  CHECK(delay / incidents == Approx(30).margin(1.7));
}

}  // namespace
}  // namespace tourloop
