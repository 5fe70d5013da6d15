#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <random>

#include "scenarios/fit.hpp"
#include "sim/traffic/world.hpp"
#include "tests/scenarios/helpers.hpp"

namespace tourloop::testing {
namespace {

const std::string visited_round =
    "start: '07:00'\nstops: [D, {name: A, stopover: 20, ready: '07:25'}, {name: B, stopover: 10}, {name: C, stopover: "
    "30},"
    " {name: A2, place: A, stopover: 5}]\n"
    "travel: [[0, 12, 25, 30], [14, 0, 15, 22], [24, 17, 0, 9], [33, 21, 10, 0]]\n";

TripLog visits_in(const std::string& csv, const TripFormat& format = {}) {
  Report report;
  const Scenario scenario = load_scenario_text(visited_round).scenario;
  return read_trips(DataFile::of_text(text_file("log.csv", csv)), StopNames(scenario.stops), format, report);
}

/// As "from-to:minutes".
std::string minutes_of(const std::vector<Trip>& trips) {
  std::string all;
  for (const Trip& trip : trips) all += fmt::format("{}-{}:{:g} ", trip.from, trip.to, trip.seconds / 60);
  return all;
}

TEST_CASE("a log of visits gives each vehicle's trips and stays, in whatever order its rows are") {
  const TripLog log = visits_in(
      "Vehicle,Stop,Arrived,Left\n"
      "v2,B,2026-03-04 23:50,2026-03-05 00:05\nv1,A,2026-03-04 07:12,2026-03-04 07:40\nv1,D,,2026-03-04 07:00\n"
      "v2,C,2026-03-05 00:15,2026-03-05 00:45\nv1,D,2026-03-04 07:54,\nv1,D,,2026-03-05 07:00\nv1,B,2026-03-05 "
      "07:25,07:36\n");
  CHECK(minutes_of(log.trips) == "0-1:12 1-0:14 0-2:25 2-3:10 ");
  CHECK(minutes_of(log.stays) == "1-1:28 2-2:11 2-2:15 3-3:30 ");
  CHECK(log.trips[3].clock == 300);
  CHECK(log.trips[3].day == log.trips[0].day + 1);
}

TEST_CASE("visits take a column of dates, and the user's headings") {
  const TripLog log = visits_in(
      "Tag;Wagen;Kunde;An;Ab\n4.3.2026;1;A;23:50;00:10\n5.3.2026;1;B;00:25;00:30\n",
      {.columns = {{"date", "Tag"}, {"vehicle", "Wagen"}, {"stop", "Kunde"}, {"arrived", "An"}, {"left", "Ab"}}});
  CHECK(minutes_of(log.trips) == "1-2:15 ");
  CHECK(minutes_of(log.stays) == "1-1:20 2-2:5 ");
  CHECK_THAT(faults_from([] { return visits_in("vehicle,stop,arrived,gone\n"); }),
             Contains("no column is headed \"left\"") && Contains("left=HEADING"));
}

TEST_CASE("no trip is made up across a night, an unknown place or a row that can't be read") {
  const TripLog log = visits_in(
      "date,vehicle,stop,arrived,left\n"
      "2026-03-04,v,A,08:00,08:10\n2026-03-04,v,Garage,08:15,08:20\n2026-03-04,v,B,08:30,08:40\n"
      "2026-03-04,v,A,soon,later\n2026-03-04,v,C,09:30,09:40\n2026-03-04,v,C,09:30,09:40\n2026-03-04,v,C,09:42,09:50\n"
      "2026-03-04,v,B,,\n2026-03-04,v,A,10:10,10:20\n2026-03-05,v,B,08:00,08:05\n");
  CHECK(minutes_of(log.trips) == "3-1:20 ");
  CHECK(minutes_of(log.stays) == "1-1:10 2-2:10 3-3:20 1-1:10 2-2:5 ");
  CHECK_THAT(joined(log.account()), Contains("used 1 of 6 trips") && Contains("span a rest") &&
                                        Contains("stays of 5 of 10 visits") && Contains("line 3: \"Garage\"") &&
                                        Contains("repeat a row"));
}

TEST_CASE("the visits of several vehicles without their column are refused") {
  CHECK_THAT(faults_from([] {
               return visits_in("date,stop,arrived,left\n2026-03-04,A,08:00,08:20\n2026-03-04,B,08:05,08:15\n");
             }),
             Contains("--columns vehicle=HEADING"));
}

using Draw = std::function<double(std::mt19937_64&, int stop)>;

/// Plays tours by the rules of the model, but with none of its code: legs have gamma noise, and a day a factor.
class KnownDays {
 public:
  KnownDays(Scenario scenario, Draw stay) : scenario_(std::move(scenario)), stay_(std::move(stay)) {}

  /// The duration of one tour, whose visits are added to `log`.
  double play(int day, const std::vector<int>& order, std::string* log) {
    const double factor = std::lognormal_distribution(0.0, 0.1)(random_);
    const auto stamp = [&](double time) {
      return fmt::format("{:.0f}", 1'767'250'800 + 86'400.0 * day + 60 * time);
    };  // From 07:00.
    if (log != nullptr) *log += fmt::format("v,D,,{}\n", stamp(0));
    double time = 0;
    int at = 0;
    for (const int stop : order) {
      const double arrival = time + scenario_.travel[at][stop] * factor * std::gamma_distribution(25.0, 0.044)(random_);
      time = std::max(arrival, scenario_.stops[stop].ready) + scenario_.stops[stop].stopover * stay_(random_, stop);
      if (log != nullptr)
        *log += fmt::format("v,{},{},{}\n", scenario_.stops[stop].name, stamp(arrival), stop == 0 ? "" : stamp(time));
      at = stop;
    }
    return time;
  }

  TripLog log(int days) {
    std::string csv = "vehicle,stop,arrived,left\n";
    std::vector<int> order = {1, 2, 3, 4, 0};
    for (int day = 0; day < days; ++day) {
      std::shuffle(order.begin(), order.end() - 1, random_);
      play(day, order, &csv);
    }
    return visits_in(csv);
  }

 private:
  Scenario scenario_;
  Draw stay_;
  std::mt19937_64 random_{5};
};

template <class Play>
std::pair<double, double> mean_and_sd(Play play) {
  constexpr int days = 10'000;
  double sum = 0;
  double squares = 0;
  for (int day = 0; day < days; ++day) {
    const double duration = play(day);
    sum += duration;
    squares += duration * duration;
  }
  return {sum / days, std::sqrt(squares / days - sum * sum / days / days)};
}

TEST_CASE("a fit to visits recovers a tour's mean within 3% and its sd within 15%") {
  const std::vector<Draw> stays = {
      [](auto& random, int) { return std::lognormal_distribution(0.1, 0.4)(random); },
      [](auto& random, int) { return std::exponential_distribution(1.0)(random); },
      [](auto& random, int stop) { return stop == 3 ? std::gamma_distribution(3.0, 0.6)(random) : 1.0; },
      [](auto& random, int) { return std::bernoulli_distribution(0.1)(random) ? 3.0 : 0.8; }};
  const std::size_t kind = GENERATE(0, 1, 2, 3);
  const bool is_bare = GENERATE(false, true);
  CAPTURE(kind, is_bare);
  Scenario given = load_scenario_text(visited_round).scenario;
  KnownDays truth(given, stays[kind]);
  if (is_bare) {
    given.travel.clear();
    for (Stop& stop : given.stops) stop.stopover = stop.min_stopover = 0;
  }
  Report report;
  const Fit fit = fit_traffic(given, truth.log(1000), {}, report);
  const Scenario& fitted = fit.scenario;
  const std::vector<int> order = {1, 2, 3, 4, 0};
  const World world(fitted, fitted.traffics.back(), 99);
  const auto [mean, sd] = mean_and_sd([&](int number) {
    const Day day = world.day(number);
    double time = 0;
    int at = 0;
    for (const int stop : order) {
      time = std::max(world.roads().speed(at, stop).arrival(time, world.work(day, at, stop)), fitted.stops[stop].ready);
      time += fitted.stops[stop].stopover * world.stay_factor(day, stop);
      at = stop;
    }
    return time;
  });
  const auto [true_mean, true_sd] = mean_and_sd([&](int day) { return truth.play(day, order, nullptr); });
  CHECK(mean / true_mean == Approx(1).margin(0.03));
  CHECK(sd / true_sd == Approx(1).margin(0.15));
  CHECK_THAT(joined(fit.summary), Contains("wait for ready is taken out of the stays at: \"A\""));
  if (kind == 0) CHECK(std::holds_alternative<Lognormal>(fitted.traffics.back().stopover_noise));
  if (kind == 3) CHECK(std::holds_alternative<Empirical>(fitted.traffics.back().stopover_noise));
}

TEST_CASE("a stop with a place gets the fitted roads of that place") {
  const Scenario given = load_scenario_text(visited_round).scenario;
  TripLog log{Place::in("trips.csv")};
  for (int day = 0; day < 20; ++day) {
    log.trips.push_back({4, 2, day, 0, 30'000, 2 * 15 * 60});
    log.trips.push_back({0, 3, day, 0, 30'000, 30 * 60});
    log.trips.push_back({1, 4, day, 0, 30'000, 60});
  }
  Report report;
  const Scenario fitted = fit_traffic(given, log, {}, report).scenario;
  const Roads roads(fitted, fitted.traffics.back());
  CHECK(roads.mean_work(1, 2) == Approx(30));
  CHECK(roads.mean_work(4, 2) == Approx(30));
  CHECK(roads.mean_work(1, 4) == 0);
  CHECK(fitted.stops == given.stops);
}

}  // namespace
}  // namespace tourloop::testing
