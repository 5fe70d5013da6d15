#include <algorithm>
#include <map>
#include <random>

#include "sim/engines/lockstep.hpp"
#include "sim/engines/serve_days.hpp"
#include "sim/engines/simgrid/docked_engine.hpp"
#include "sim/engines/simgrid/known_queues.hpp"
#include "tests/sim/engines/docked_fleets.hpp"
#include "tests/support/catch.hpp"

namespace tourloop {
namespace {

/// Takes the first open stop, or after `hurries_from` the last with its shortest stopover. So the docks come at another
/// place in the order from day to day.
class Hurrying : public Strategy {
 public:
  Hurrying(const Scenario& round, double hurries_from) : round_(round), hurries_from_(hurries_from) {}
  [[nodiscard]] std::unique_ptr<Policy> make_policy() const override { return std::make_unique<Driver>(*this); }

  [[nodiscard]] int stops() const { return round_.size() - 1; }
  [[nodiscard]] bool hurries(double time) const { return time >= hurries_from_; }
  [[nodiscard]] double stopover(int stop, double time) const {
    return hurries(time) ? round_.stops[stop].min_stopover : round_.stops[stop].stopover;
  }

 private:
  struct Driver : Policy {
    explicit Driver(const Hurrying& owner) : rule(owner) {}
    int next_stop(const Situation& now) override {
      return rule.hurries(now.time) ? now.allowed.back() : now.allowed.front();
    }
    double stopover(const Situation& now) override { return rule.stopover(now.at, now.time); }
    const Hurrying& rule;
  };

  const Scenario& round_;
  double hurries_from_;
};

/// A day's state is how many stops it has taken from the front.
class HurryingInLockstep : public Hurrying, public LockstepDecider {
 public:
  using Hurrying::Hurrying;

  void next_stops(DayBatch& batch) const override {
    for (std::size_t i = 0; i < batch.size; ++i) {
      const int from_the_back = batch.visited - static_cast<int>(batch.state[i]);
      batch.next[i] = hurries(batch.time[i]) ? stops() - from_the_back : static_cast<int>(++batch.state[i]);
    }
  }
  void stopovers(DayBatch& batch) const override {
    for (std::size_t i = 0; i < batch.size; ++i) batch.stopover[i] = stopover(batch.next[i], batch.time[i]);
  }
};

struct HurryingFleet {
  explicit HurryingFleet(Scenario given)
      : scenario(std::make_shared<const Scenario>(std::move(given))),
        rounds(rounds_of(scenario)),
        worlds(worlds_of(*scenario, rounds, scenario->traffics.front().name, 9)) {}

  /// Every third vehicle can't be played in lockstep.
  [[nodiscard]] FleetPlay play(double hurries_from, KnownQueues* known = nullptr) const {
    FleetPlay fleet{.worlds = worlds, .strategies = {}, .policy = "p", .known_queues = known};
    for (const auto& vehicle : rounds) {
      fleet.strategies.push_back(vehicle->index % 3 == 2
                                     ? std::make_shared<Hurrying>(vehicle->round, hurries_from)
                                     : std::make_shared<HurryingInLockstep>(vehicle->round, hurries_from));
    }
    return fleet;
  }

  std::shared_ptr<const Scenario> scenario;
  VehicleRounds rounds;
  std::vector<World> worlds;
};

Outcomes outcomes_of(const FleetPlay& fleet, std::int64_t first_day, int days) {
  Outcomes outcomes;
  make_docked_engine(fleet)->run(first_day, days, outcomes);
  return outcomes;
}

/// Adds the day that was last played, by the fleet's docks. It counts a queue by looking at every vehicle.
void add_docks_of_day(const FleetPlay& fleet, const FleetDay& day, std::vector<DockTotals>& totals) {
  struct Stay {
    double join;
    double begin;
    double end;
  };
  std::map<int, std::vector<Stay>> places;
  for (std::size_t van = 0; van < fleet.worlds.size(); ++van) {
    const World& world = fleet.worlds[van];
    for (const Visit& visit : day.tours()[van].visits()) {
      const double join = world.leave() + visit.arrival + wait_of(world.scenario(), visit);
      places[docks_by_stop(world)[visit.stop]].push_back(
          {join, join + day.queues(van)[visit.stop], world.leave() + visit.departure});
    }
  }
  places.erase(no_docks);
  for (const auto& [place, stays] : places) {
    DockTotals& own = totals[place];
    own.open += std::ranges::max(stays, {}, &Stay::end).end - std::ranges::min(stays, {}, &Stay::join).join;
    for (const Stay& stay : stays) {
      ++own.visits;
      own.queued_visits += stay.begin > stay.join ? 1 : 0;
      own.taken += stay.end - stay.begin;
      own.longest_queue = std::max(own.longest_queue, stay.begin - stay.join);
      const auto queues = [&](const Stay& other) { return other.join <= stay.join && stay.join + 1e-7 < other.begin; };
      own.most_queueing = std::max(own.most_queueing, static_cast<int>(std::ranges::count_if(stays, queues)));
    }
  }
}

}  // namespace

TEST_CASE("docks: vehicles that run ahead keep the times of the plain list of events") {
  const unsigned seed = GENERATE(range(100U, 130U));
  CAPTURE(seed);
  Scenario given = testing::random_docked_fleet(seed);
  if (seed % 5 == 0) given.traffics.front().stopover_by_time = {{30, 60, 2}, {50, 90, 0.5}};
  if (seed % 7 == 0) given.docks.front().count = 9;
  const HurryingFleet fleet(std::move(given));
  FleetPlay play = fleet.play(47.25);
  constexpr int days = World::most_days_at_once + 10;
  const std::vector<StopLog> logs = log_docked_days(play, 30, days);
  play.in_clock_order = seed % 6 == 1;
  const Outcomes played = outcomes_of(play, 30, days);

  FleetDay plain(play);
  std::vector<DockTotals> docks(played.docks.size());
  double waits = 0;
  int differences = 0;
  for (int day = 0; day < days; ++day) {
    plain.play(30 + day);
    add_docks_of_day(play, plain, docks);
    for (std::size_t van = 0; van < logs.size(); ++van) {
      const Tour& tour = plain.tours()[van];
      differences += played.vehicles[van].days[day].cost() == tour.outcome().cost() ? 0 : 1;
      for (const Visit& visit : tour.visits()) {
        const StopTimes times{visit.arrival, plain.queues(van)[visit.stop], visit.departure};
        differences += logs[van].times[visit.stop][day] == times ? 0 : 1;
        waits += wait_of(tour.scenario(), visit);
      }
    }
  }
  CHECK(differences == 0);
  for (const Outcomes& van : played.vehicles) {
    for (const StopTotals& stop : van.stops) waits -= stop.wait;
  }
  CHECK(waits == Approx(0).margin(1e-6));
  for (std::size_t place = 0; place < docks.size(); ++place) {
    CHECK(played.docks[place].visits == docks[place].visits);
    CHECK(played.docks[place].queued_visits == docks[place].queued_visits);
    CHECK(played.docks[place].most_queueing == docks[place].most_queueing);
    CHECK(played.docks[place].longest_queue == Approx(docks[place].longest_queue));
    CHECK(played.docks[place].taken == Approx(docks[place].taken));
    CHECK(played.docks[place].open == Approx(docks[place].open));
  }
}

TEST_CASE("docks: the queues that other policies met change no result") {
  const HurryingFleet fleet(testing::random_docked_fleet(GENERATE(range(200U, 208U))));
  KnownQueues known;
  // From policies that differ at the docks on most days, to those that differ on a few or none.
  for (const double hurries_from : {20.25, 90.25, 130.25, 200.25, 400.25, never, 20.25}) {
    const Outcomes spared = outcomes_of(fleet.play(hurries_from, &known), 0, 60);
    const Outcomes plain = outcomes_of(fleet.play(hurries_from), 0, 60);
    const auto costs = &DayOutcome::cost;
    CHECK(std::ranges::equal(spared.days, plain.days, {}, costs, costs));
    CHECK(std::ranges::equal(spared.docks, plain.docks, {}, &DockTotals::queue, &DockTotals::queue));
  }
}

TEST_CASE("docks: SimGrid is asked once for policies that differ only after the docks") {
  Scenario given = testing::all_to_one_place(5, 2, {.name = "noisy", .noise = Lognormal{1, 0.4}});
  given.duration_cost = 1;
  given.stops.push_back({.name = "shop", .stopover = 8, .min_stopover = 2, .place = 0});
  for (auto& row : given.travel) row.push_back(row.front());
  given.travel.push_back(given.travel.front());
  given.vehicles[1].route.push_back(6);
  given.stops[1].min_stopover = GENERATE(20, 10);
  const HurryingFleet fleet(given);
  KnownQueues known;
  const auto duration_with = [&](double hurries_from) {
    return outcomes_of(fleet.play(hurries_from, &known), 0, 30).days.front().duration;
  };
  const double unhurried = duration_with(never);
  CHECK(duration_with(0.5) < unhurried);
  // Only a cut at the dock needs another simulation.
  CHECK(known.find({fleet.worlds.data(), 0, 30}).size() == (given.stops[1].min_stopover < 20 ? 2 : 1));
}

TEST_CASE("the legs of a batch end as each would alone, through any number of changes of speed") {
  std::mt19937 random(GENERATE(range(0U, 40U)));
  const auto tens = [&](unsigned most) { return 10.0 * static_cast<double>(random() % most); };
  std::vector<SpeedWindow> windows(random() % 12);
  for (SpeedWindow& window : windows) {
    window = {.from = tens(30), .to = tens(40), .factor = tens(4) / 16, .daily = random() % 4 == 0};
  }
  const SpeedProfile speed(windows);
  DayBatch batch;
  batch.size = 1 + random() % World::most_days_at_once;
  DayBatch::Column<double> works = {};
  for (std::size_t i = 0; i < batch.size; ++i) {
    batch.time[i] = tens(45) - 20 + (i % 2 == 0 ? 0 : tens(100) / 77);
    works[i] = tens(i % 9 == 0 ? 900 : 6) + (i % 3 == 0 ? tens(100) / 91 : 0);
  }
  DayBatch::Column<double> legs = works;
  end_legs_at_speed(speed, batch, legs);
  for (std::size_t i = 0; i < batch.size; ++i) REQUIRE(legs[i] == speed.arrival(batch.time[i], works[i]));
}

}  // namespace tourloop
