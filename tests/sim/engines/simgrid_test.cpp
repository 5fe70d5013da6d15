#include <sys/wait.h>

#include <csignal>
#include <random>
#include <thread>

#include "sim/engines/simgrid/simgrid_engine.hpp"
#include "tests/support/catch.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

/// Takes the stops in the file's order with full stopovers, after calling `on_day`.
class InFileOrder : public Strategy {
 public:
  explicit InFileOrder(const Scenario& scenario, std::function<void(std::int64_t)> on_day = {})
      : scenario_(scenario), on_day_(std::move(on_day)) {}

  [[nodiscard]] std::unique_ptr<Policy> make_policy() const override { return std::make_unique<Driver>(*this); }

 private:
  struct Driver : Policy {
    explicit Driver(const InFileOrder& owner) : strategy(owner) {}
    void begin_day(std::int64_t day) override {
      if (strategy.on_day_) strategy.on_day_(day);
    }
    int next_stop(const Situation& now) override { return now.unvisited.front(); }
    double stopover(const Situation& now) override { return strategy.scenario_.stops[now.at].stopover; }
    const InFileOrder& strategy;
  };

  const Scenario& scenario_;
  std::function<void(std::int64_t)> on_day_;
};

Scenario single_leg_round(double travel) {
  return {.returns = false, .stops = {{"depot"}, {"a"}}, .travel = {{0, travel}, {travel, 0}}};
}

double arrival_on_simgrid(double travel, const Traffic& traffic) {
  const Scenario scenario = single_leg_round(travel);
  return trace_day(World(scenario, traffic, 1), InFileOrder(scenario), "p", 0).legs.at(0).visit.arrival;
}

/// Five stops, with some legs of no length, whose times lie after `origin`.
Scenario random_round_at(double origin, std::mt19937& random) {
  constexpr int places = 6;
  Scenario scenario{.travel_cost = 0.5};
  for (int from = 0; from < places; ++from) {
    const double due = origin + static_cast<double>(random() % 200);
    scenario.stops.push_back({.name = std::to_string(from), .due = due, .ready = due - 60, .stopover = 5});
    std::vector<double>& row = scenario.travel.emplace_back();
    for (int to = 0; to < places; ++to) row.push_back(from == to ? 0 : 10.0 * static_cast<double>(random() % 6));
  }
  return scenario;
}

Traffic rough_traffic_at(double origin, double closure) {
  return {.name = "rough",
          .noise = Lognormal{1, 0.4},
          .day = Gamma{1, 0.2},
          .start_delay = Uniform{origin - 50, origin + 20},
          .incidents = {0.2, Exponential{30}},
          .speed = {{origin - 30, origin + 25, 0.5}, {origin + 10, origin + 70, 3}, {origin + 90, origin + 110, 0}},
          .legs = {{.from = {3}, .speed = {{origin + 130, origin + 130 + closure, 0}}}}};
}

}  // namespace

TEST_CASE("SimGrid works out an arrival through changes of speed") {
  // 30 at full speed, 15 during the half-speed window, the last 15 after it.
  CHECK(arrival_on_simgrid(60, {.speed = {{30, 60, 0.5}}}) == 75);
  // The leg starts slowly and then goes faster than it began: 10 in the window, 50 after it.
  CHECK(arrival_on_simgrid(60, {.speed = {{-5, 40, 0.25}}}) == 90);
  // A closed road lets 1e-6 a minute through.
  CHECK(arrival_on_simgrid(60, {.speed = {{20, 1020, 0}}}) == Approx(1060 - 1e-3).epsilon(1e-14));
  CHECK(arrival_on_simgrid(1e-5, {.speed = {{0, 1000, 0}}}) == Approx(10).epsilon(1e-14));
}

TEST_CASE("on SimGrid, a leg that ends just as the road closes is not held up") {
  for (const double travel : {0.1, 30.0, 77.7}) {
    CHECK(arrival_on_simgrid(travel, {.speed = {{travel, 5000, 0}}}) == travel);
  }
}

TEST_CASE("on SimGrid, legs of every length end") {
  for (const double travel : {0.0, 1e-12, 1e15}) CHECK(arrival_on_simgrid(travel, {}) == travel);
  CHECK(arrival_on_simgrid(1e-300, {}) < 1e-50);
}

TEST_CASE("the engines agree day by day under windows, closures and incidents") {
  const double origin = GENERATE(0.0, -500.0, 1.6e9);
  const double closure = GENERATE(40.0, 3 * 86400.0);
  CAPTURE(origin, closure);
  std::mt19937 random(static_cast<unsigned>(std::abs(origin + closure)));
  const Scenario scenario = random_round_at(origin, random);
  const World world(scenario, rough_traffic_at(origin, closure), 7);
  const InFileOrder strategy(scenario);
  constexpr int days = 100;
  Outcomes direct;
  Outcomes simgrid;
  make_direct_engine(world, strategy, "p")->run(1000, days, direct);
  make_simgrid_engine(world, strategy, "p")->run(1000, days, simgrid);

  REQUIRE(simgrid.days.size() == days);
  for (int day = 0; day < days; ++day) {
    CHECK(std::abs(simgrid.days[day].cost() - direct.days[day].cost()) < 1e-5);
    CHECK(std::abs(simgrid.days[day].duration - direct.days[day].duration) < 1e-5);
    CHECK(simgrid.days[day].late_stops == direct.days[day].late_stops);
  }
  for (int stop = 0; stop < scenario.size(); ++stop) {
    CHECK(simgrid.stops[stop].late_days == direct.stops[stop].late_days);
    CHECK(simgrid.stops[stop].tardiness == Approx(direct.stops[stop].tardiness));
    CHECK(simgrid.stops[stop].stopover == direct.stops[stop].stopover);
  }
}

TEST_CASE("a day on SimGrid has the same bits wherever it is in a run, and on any thread") {
  std::mt19937 random(1);
  const Scenario scenario = random_round_at(0, random);
  const World world(scenario, rough_traffic_at(0, 1e9), 7);
  const InFileOrder strategy(scenario);
  Outcomes whole;
  Outcomes tail;
  std::thread other([&] { make_simgrid_engine(world, strategy, "p")->run(0, 60, whole); });
  make_simgrid_engine(world, strategy, "p")->run(50, 10, tail);
  other.join();
  for (int day = 0; day < 10; ++day) CHECK(tail.days[day].cost() == whole.days[50 + day].cost());
}

TEST_CASE("a trace holds the changes of speed that the vehicle met, and no others") {
  Scenario scenario = single_leg_round(60);
  scenario.returns = true;
  scenario.stops[1].stopover = 10;
  const World world(scenario, {.speed = {{30, 60, 0.5}, {80, 100, 2}}}, 1);
  const DayTrace trace = trace_day(world, InFileOrder(scenario), "p", 0);
  REQUIRE(trace.legs.size() == 2);
  CHECK(trace.legs[0].speed_changes == 2);
  CHECK(trace.legs[1].speed_changes == 1);
  CHECK(trace.speed_changes.at(2).time == 100);
  // It leaves at 85, covers 30 by 100, and the other 30 by 130.
  CHECK(trace.legs[1].visit.arrival == 130);
}

TEST_CASE("a failure on SimGrid comes back as its own class of error, and leaves no child") {
  const Scenario scenario = single_leg_round(60);
  const World world(scenario, {}, 1);
  const auto run_with = [&](const std::function<void(std::int64_t)>& on_day) {
    Outcomes outcomes;
    make_simgrid_engine(world, InFileOrder(scenario, on_day), "mine")->run(3, 2, outcomes);
  };
  CHECK_THROWS_AS(run_with([](auto) { throw InputError("x"); }), InputError);
  CHECK_THROWS_AS(run_with([](auto) { throw LimitError("x"); }), LimitError);
  CHECK_THROWS_AS(run_with([](auto) { throw std::bad_alloc(); }), std::bad_alloc);
  CHECK_THROWS_AS(run_with([](auto) { throw 7; }), PolicyError);
  CHECK_THROWS_WITH(run_with([](auto) { throw std::logic_error("oops"); }),
                    Catch::Contains("\"mine\" on day 3") && Catch::Contains("oops"));
  CHECK_THROWS_WITH(run_with([](auto) { std::raise(SIGKILL); }),
                    Catch::Contains("days 3 to 4: its process was killed"));
  CHECK(waitpid(-1, nullptr, WNOHANG) == -1);
}

}  // namespace tourloop
