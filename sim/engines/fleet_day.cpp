#include "sim/engines/fleet_day.hpp"

#include <functional>
#include <queue>
#include <utility>

#include "sim/model/about_vehicle.hpp"

namespace tourloop {

FleetDay::FleetDay(FleetPlay fleet) : fleet_(std::move(fleet)) {
  for (std::size_t vehicle = 0; vehicle < fleet_.worlds.size(); ++vehicle) {
    const World& world = fleet_.worlds[vehicle];
    about_vehicle(world.vehicle(),
                  [&] { drivers_.emplace_back(*fleet_.strategies[vehicle], fleet_.policy, fleet_.purpose); });
    tours_.emplace_back(world.scenario());
  }
}

template <class Begin>
void FleetDay::drive_all(const Begin& begin) {
  using Turn = std::pair<double, std::size_t>;
  const auto turn_of = [&](std::size_t vehicle) {
    return Turn{fleet_.in_clock_order ? tours_[vehicle].time() + fleet_.worlds[vehicle].leave() : 0, vehicle};
  };
  std::priority_queue<Turn, std::vector<Turn>, std::greater<>> waiting;
  std::vector<decltype(begin(0))> days(tours_.size());
  for (std::size_t vehicle = 0; vehicle < tours_.size(); ++vehicle) {
    about_vehicle(fleet_.worlds[vehicle].vehicle(), [&] { days[vehicle] = begin(vehicle); });
    waiting.push(turn_of(vehicle));
  }
  while (!waiting.empty()) {
    const std::size_t vehicle = waiting.top().second;
    waiting.pop();
    const bool is_over = about_vehicle(fleet_.worlds[vehicle].vehicle(), [&] {
      return drive_on(days[vehicle], tours_[vehicle], drivers_[vehicle],
                      [&] { return waiting.empty() || turn_of(vehicle) < waiting.top(); });
    });
    if (!is_over) waiting.push(turn_of(vehicle));
  }
}

void FleetDay::play(std::int64_t day) {
  drive_all([&](std::size_t vehicle) {
    const World& world = fleet_.worlds[vehicle];
    const DrawnDay drawn{&world, world.day(day)};
    drivers_[vehicle].begin_day(tours_[vehicle], world, drawn.day);
    return drawn;
  });
}

void FleetDay::play_mean(std::span<const Roads> roads) {
  drive_all([&](std::size_t vehicle) {
    drivers_[vehicle].begin_day(tours_[vehicle], {});
    return MeanDay{&roads[vehicle]};
  });
}

}  // namespace tourloop
