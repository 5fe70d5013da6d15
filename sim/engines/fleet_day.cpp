#include "sim/engines/fleet_day.hpp"

#include <functional>
#include <queue>
#include <utility>

#include "sim/model/about_vehicle.hpp"
#include "sim/model/day_loop.hpp"

namespace tourloop {

FleetDay::FleetDay(FleetPlay fleet) : fleet_(std::move(fleet)) {
  for (std::size_t vehicle = 0; vehicle < fleet_.worlds.size(); ++vehicle) {
    const World& world = fleet_.worlds[vehicle];
    about_vehicle(world.vehicle(),
                  [&] { drivers_.emplace_back(*fleet_.strategies[vehicle], fleet_.policy, fleet_.purpose); });
    tours_.emplace_back(world.scenario());
  }
}

template <class Begin, class Travel, class StayFactor>
void FleetDay::drive_all(const Begin& begin, const Travel& travel, const StayFactor& stay_factor) {
  using Turn = std::pair<double, std::size_t>;
  const auto turn_of = [&](std::size_t vehicle) {
    const VehicleRound* round = fleet_.worlds[vehicle].vehicle();
    return Turn{fleet_.in_clock_order && round != nullptr ? tours_[vehicle].time() + round->leave : 0, vehicle};
  };
  std::priority_queue<Turn, std::vector<Turn>, std::greater<>> waiting;
  for (std::size_t vehicle = 0; vehicle < tours_.size(); ++vehicle) {
    about_vehicle(fleet_.worlds[vehicle].vehicle(), [&] { begin(vehicle); });
    waiting.push(turn_of(vehicle));
  }
  while (!waiting.empty()) {
    const std::size_t vehicle = waiting.top().second;
    waiting.pop();
    const bool is_over = about_vehicle(fleet_.worlds[vehicle].vehicle(), [&] {
      return drive_while(
          tours_[vehicle], drivers_[vehicle], [&](const Tour& now) { return travel(vehicle, now); },
          [&](const Tour& now) { return stay_factor(vehicle, now); }, [](const Tour&) {},
          [&] { return waiting.empty() || turn_of(vehicle) < waiting.top(); });
    });
    if (!is_over) waiting.push(turn_of(vehicle));
  }
}

void FleetDay::play(std::int64_t day) {
  const auto& worlds = fleet_.worlds;
  std::vector<Day> days;
  days.reserve(worlds.size());
  for (const World& world : worlds) days.push_back(world.day(day));
  drive_all([&](std::size_t vehicle) { drivers_[vehicle].begin_day(tours_[vehicle], worlds[vehicle], days[vehicle]); },
            [&](std::size_t vehicle, const Tour& now) {
              const World& world = worlds[vehicle];
              return arrival_after(world.roads(), now, world.work(days[vehicle], now.at(), now.heading()));
            },
            [&](std::size_t vehicle, const Tour& now) { return worlds[vehicle].stay_factor(days[vehicle], now.at()); });
}

void FleetDay::play_mean(std::span<const Roads> roads) {
  drive_all([&](std::size_t vehicle) { drivers_[vehicle].begin_day(tours_[vehicle], {}); },
            [&](std::size_t vehicle, const Tour& now) { return mean_arrival(roads[vehicle], now); },
            [&](std::size_t vehicle, const Tour& now) { return roads[vehicle].mean_stay_factor(now.at()); });
}

}  // namespace tourloop
