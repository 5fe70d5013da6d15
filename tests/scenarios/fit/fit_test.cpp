#include "scenarios/fit.hpp"
#include <cmath>
#include <random>
#include "scenarios/fit/weekdays.hpp"
#include "sim/traffic/world.hpp"
#include "tests/scenarios/helpers.hpp"

namespace tourloop::testing {
namespace {

Scenario known_traffic(const std::string& traffic) {
  return load_scenario_text(
             "start: '07:00'\nstops: [D, A, B, C, E]\n"
             "travel: [[0, 12, 25, 30, 18], [14, 0, 15, 22, 27], [24, 17, 0, 9, 20], [33, 21, 10, 0, 16], [20, 25, 19, "
             "13, 0]]\n"
             "traffic: {truth: " +
             traffic + "}")
      .scenario;
}

/// Each leg once a day, at a random time from 05:00 to 21:00.
TripLog recorded_trips(const Scenario& scenario, int days, std::uint64_t seed = 1) {
  const World world(scenario, scenario.traffics.front(), seed);
  std::mt19937_64 random(seed);
  TripLog log{Place::in("trips.csv")};
  for (int day = 0; day < days; ++day) {
    for (int leg = 0; leg < 25; ++leg) {
      const int from = leg / 5;
      const int to = leg % 5;
      if (from == to) continue;
      const double departure = std::uniform_real_distribution(-120.0, 840.0)(random);
      const double arrival = world.roads().speed(from, to).arrival(departure, world.work(world.day(day), from, to));
      log.trips.push_back({from, to, day, 0, (departure + 420) * 60, (arrival - departure) * 60});
    }
  }
  drop_implausible(log, std::nullopt);
  return log;
}

/// The mean and sd of the tour in the order of the file, under the scenario's last traffic.
std::pair<double, double> tour_duration(const Scenario& scenario) {
  constexpr int days = 20'000;
  const World world(scenario, scenario.traffics.back(), 99);
  double sum = 0;
  double squares = 0;
  for (int day = 0; day < days; ++day) {
    double time = 0;
    for (int from = 0; from < 5; ++from)
      time = world.roads().speed(from, (from + 1) % 5).arrival(time, world.work(world.day(day), from, (from + 1) % 5));
    sum += time;
    squares += time * time;
  }
  return {sum / days, std::sqrt(squares / days - sum * sum / days / days)};
}

Scenario without_travel(Scenario scenario) {
  scenario.travel.clear();
  return scenario;
}

Fit fitted_to(const Scenario& scenario, const TripLog& log, const FitRequest& options = {}) {
  Report report;
  return fit_traffic(scenario, log, options, report);
}

const std::string rush_traffic =
    "{noise: {distribution: lognormal, cv: 0.3}, day: {distribution: lognormal, cv: 0.15},"
    " speed: [{from: '07:30', to: '09:30', factor: 0.6}]}";

TEST_CASE("a fit recovers a tour's mean within 3% and its sd within 15%") {
  const std::string traffic =
      GENERATE(as<std::string>(), rush_traffic, "{noise: {distribution: gamma, mean: 1.3, cv: 0.4}}",
               "{noise: {distribution: uniform, min: 0.9, max: 1.1}, day: {distribution: gamma, cv: 0.3}}",
               "{noise: {distribution: lognormal, cv: 0.15}, incidents: {probability: 0.05, delay: {distribution: "
               "exponential, mean: 20}}}",
               "{noise: {distribution: normal, cv: 0.1}, legs: [{from: A, to: B, noise: {distribution: lognormal, "
               "mean: 2, cv: 0.5}}]}");
  const bool keeps_travel = GENERATE(false, true);
  const NoiseShape shape = GENERATE(NoiseShape::lognormal, NoiseShape::empirical);
  CAPTURE(traffic, keeps_travel, shape);
  const Scenario truth = known_traffic(traffic);
  const Scenario fitted =
      fitted_to(keeps_travel ? truth : without_travel(truth), recorded_trips(truth, 1000), {.shape = shape}).scenario;
  const auto [mean, sd] = tour_duration(fitted);
  const auto [true_mean, true_sd] = tour_duration(truth);
  CHECK(mean / true_mean == Approx(1).margin(0.03));
  CHECK(sd / true_sd == Approx(1).margin(0.15));
  CHECK((fitted.travel == truth.travel) == keeps_travel);
}

TEST_CASE("a fit finds the rush hour and the day factor, and invents neither") {
  const Scenario truth = known_traffic(rush_traffic);
  const Traffic rush = fitted_to(without_travel(truth), recorded_trips(truth, 400)).scenario.traffics.back();
  REQUIRE(rush.speed.size() == 1);
  CHECK(std::tuple(rush.speed[0].from, rush.speed[0].to, rush.speed[0].daily) == std::tuple(30.0, 150.0, true));
  CHECK(rush.speed[0].factor == Approx(0.6).margin(0.02));
  CHECK(std::get<Lognormal>(rush.day).sd == Approx(0.15).margin(0.02));

  const Scenario plain = known_traffic("{noise: {distribution: lognormal, cv: 0.3}}");
  const Traffic even = fitted_to(without_travel(plain), recorded_trips(plain, 400)).scenario.traffics.back();
  CHECK(even.speed.empty());
  CHECK(even.day == Distribution(Constant{1}));
}

TEST_CASE("calibration is as it should be on the fitted traffic, and shows a changed one") {
  const Scenario truth = known_traffic(rush_traffic);
  const Scenario fitted =
      fitted_to(truth, recorded_trips(truth, 400), {.shape = GENERATE(NoiseShape::lognormal, NoiseShape::empirical)})
          .scenario;
  const Calibration same = calibrate(fitted, fitted.traffics.back(), recorded_trips(truth, 400, 2).trips);
  CHECK(same.within_90 == Approx(0.9).margin(0.02));
  CHECK(same.within_50 == Approx(0.5).margin(0.03));
  CHECK(same.log_error == Approx(std::sqrt(std::log(1.09 * 1.0225))).margin(0.02));

  const Scenario slower = known_traffic("{noise: {distribution: lognormal, mean: 2, cv: 0.3}}");
  CHECK(calibrate(fitted, fitted.traffics.back(), recorded_trips(slower, 50).trips).within_90 < 0.6);
}

TEST_CASE("the shape that foretells held-out trips is chosen, and holds under heavy tails") {
  const auto [traffic, shape] =
      GENERATE(table<std::string, std::string>({{"{noise: {distribution: lognormal, cv: 0.3}}", "lognormal"},
                                                {"{noise: {distribution: lognormal, cv: 0.1}, day: {distribution: "
                                                 "lognormal, cv: 0.05}, incidents: {probability: 0.08, "
                                                 "delay: {distribution: exponential, mean: 30}}}",
                                                 "empirical"}}));
  const Scenario truth = known_traffic(traffic);
  const Fit fit = fitted_to(without_travel(truth), recorded_trips(truth, 150));
  CHECK_THAT(joined(fit.summary), Contains("shape of the noise: " + shape) && !Contains("weekdays differ"));
  const Calibration later = calibrate(fit.scenario, fit.scenario.traffics.back(), recorded_trips(truth, 300, 2).trips);
  CHECK(later.within_90 == Approx(0.9).margin(0.03));
  CHECK(later.within_50 == Approx(0.5).margin(0.05));
}

TEST_CASE("slower weekends are reported, and can be fitted apart") {
  const Scenario truth =
      known_traffic("{noise: {distribution: lognormal, cv: 0.2}, day: {distribution: lognormal, cv: 0.05}}");
  TripLog log = recorded_trips(truth, 56);
  for (Trip& trip : log.trips) {
    trip.day += 20'000;
    trip.seconds *= text::weekday_of(trip.day) >= 5 ? 1.2 : 1;
  }
  CHECK_THAT(joined(fitted_to(truth, log).summary),
             Contains("trips on sat-sun (the weekend) take") && Contains("--weekdays mon-fri"));
  keep_weekdays(log, read_weekdays("Sat-Sunday"));
  CHECK(log.trips.size() == 16 * 20);
  const Fit weekend = fitted_to(truth, log);
  CHECK(std::get<Lognormal>(weekend.scenario.traffics.back().noise).mean == Approx(1.2).margin(0.05));
  CHECK_THAT(joined(weekend.summary), !Contains("weekdays differ"));
  CHECK(read_weekdays("fri-mon,wed") == Weekdays("1110101"));
  CHECK_THROWS_AS(read_weekdays("mon-"), InputError);
}

TEST_CASE("guessed travel times are replaced, and scaled where a leg has no trips") {
  const Scenario truth = known_traffic("{}");
  Scenario guess = truth;
  for (auto& row : guess.travel) {
    for (double& time : row) time /= 2;
  }
  TripLog log = recorded_trips(truth, 5);
  std::erase_if(log.trips, [](const Trip& trip) { return trip.from == 1; });
  CHECK(fitted_to(guess, log, {.travel_guessed = true}).scenario.travel == truth.travel);
  CHECK(fitted_to(guess, log).scenario.travel == guess.travel);
}

TEST_CASE("legs without trips are guessed, and a stop without any is refused") {
  const Scenario truth = known_traffic("{}");
  TripLog log = recorded_trips(truth, 5);
  std::erase_if(log.trips,
                [](const Trip& trip) { return (trip.from == 1 && trip.to == 0) || trip.from * trip.to == 3; });
  const Fit fit = fitted_to(without_travel(truth), log);
  CHECK(fit.scenario.travel[1] == std::vector<double>{12, 0, 15, 15 + 9, 27});
  CHECK_THAT(joined(fit.summary), Contains("from the opposite direction: \"A\" to \"D\"") &&
                                      Contains("too long: \"A\" to \"C\", \"C\" to \"A\""));

  std::erase_if(log.trips, [](const Trip& trip) { return trip.from == 4 || trip.to == 4; });
  CHECK_THAT(faults_from([&] { return fitted_to(without_travel(truth), log); }), Contains("to \"E\""));
  CHECK_THAT(joined(fitted_to(truth, log).summary), Contains("guessed 11 of 20 legs"));
  CHECK_THAT(faults_from([&] { return fitted_to(truth, recorded_trips(truth, 1)); }), Contains("too few"));
  CHECK_THAT(faults_from([&] { return fitted_to(truth, log, {.name = "truth"}); }), Contains("--name"));
}

}  // namespace
}  // namespace tourloop::testing
