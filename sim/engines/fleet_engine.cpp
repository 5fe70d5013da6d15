#include "sim/engines/fleet_engine.hpp"

#include <utility>

#include "sim/engines/lockstep.hpp"
#include "sim/model/about_vehicle.hpp"

namespace tourloop {
namespace {

class FleetEngine : public Engine {
 public:
  FleetEngine(std::span<const World> worlds, std::vector<std::unique_ptr<Engine>> vehicles)
      : worlds_(worlds), vehicles_(std::move(vehicles)) {}

  void run(std::int64_t first_day, int count, Outcomes& outcomes) override {
    outcomes.vehicles.resize(vehicles_.size());
    for (std::size_t vehicle = 0; vehicle < vehicles_.size(); ++vehicle) {
      about_vehicle(worlds_[vehicle].vehicle(),
                    [&] { vehicles_[vehicle]->run(first_day, count, outcomes.vehicles[vehicle]); });
    }
    sum_vehicles(outcomes);
  }

 private:
  std::span<const World> worlds_;
  std::vector<std::unique_ptr<Engine>> vehicles_;
};

class DirectFleetEngine : public Engine {
 public:
  explicit DirectFleetEngine(FleetPlay fleet) : day_(std::move(fleet)) {}

  void run(std::int64_t first_day, int count, Outcomes& outcomes) override {
    const std::vector<Tour>& tours = day_.tours();
    outcomes.vehicles.resize(tours.size());
    for (std::size_t vehicle = 0; vehicle < tours.size(); ++vehicle) {
      outcomes.vehicles[vehicle].clear(tours[vehicle].scenario(), count);
    }
    for (int i = 0; i < count; ++i) {
      day_.play(first_day + i);
      for (std::size_t vehicle = 0; vehicle < tours.size(); ++vehicle)
        add_day(outcomes.vehicles[vehicle], i, tours[vehicle], *day_.drawn(vehicle).world, day_.drawn(vehicle).day);
    }
    sum_vehicles(outcomes);
  }

 private:
  FleetDay day_;
};

}  // namespace

void sum_vehicles(Outcomes& fleet) {
  fleet.days.assign(fleet.vehicles.front().days.size(), {});
  for (const Outcomes& vehicle : fleet.vehicles) {
    for (std::size_t day = 0; day < fleet.days.size(); ++day) fleet.days[day] += vehicle.days[day];
  }
}

void play_alone(const FleetPlay& fleet, std::size_t vehicle, std::int64_t first_day, int count, StopLog& log,
                Outcomes& outcomes) {
  const World& world = fleet.worlds[vehicle];
  const Strategy& strategy = *fleet.strategies[vehicle];
  outcomes.clear(world.scenario(), count);
  if (const LockstepDecider* decider = lockstep_decider(world, strategy)) {
    return play_in_lockstep(world, *decider, strategy.facts().planned_start, first_day, outcomes, &log);
  }
  Driver driver(strategy, fleet.policy, fleet.purpose);
  Tour tour(world.scenario());
  for (int i = 0; i < count; ++i) {
    const auto after_the_queue = [&] {
      if (tour.due() == Due::stopover && log.docks[tour.at()] != no_docks)
        tour.dock_at(joining_time(tour) + log.times[tour.at()][i].queue);
      return true;
    };
    const DrawnDay drawn{&world, world.day(first_day + i)};
    driver.begin_day(tour, world, drawn.day);
    drive_on(
        drawn, tour, driver, [](const Tour&) {}, after_the_queue);
    add_day(outcomes, i, tour, world, drawn.day);
    for (const Visit& visit : tour.visits()) {
      std::vector<StopTimes>& days = log.times[visit.stop];
      if (!days.empty()) days[i] = {visit.arrival, days[i].queue, visit.departure};
    }
  }
}

std::unique_ptr<Engine> make_fleet_engine(std::span<const World> worlds,
                                          std::vector<std::unique_ptr<Engine>> vehicles) {
  return std::make_unique<FleetEngine>(worlds, std::move(vehicles));
}

std::unique_ptr<Engine> make_direct_fleet_engine(FleetPlay fleet) {
  return std::make_unique<DirectFleetEngine>(std::move(fleet));
}

}  // namespace tourloop
