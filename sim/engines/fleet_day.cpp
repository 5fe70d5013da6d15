#include "sim/engines/fleet_day.hpp"

#include <algorithm>

#include "sim/engines/stop_log.hpp"
#include "sim/model/about_vehicle.hpp"

namespace tourloop {

FleetDay::FleetDay(FleetPlay fleet) : fleet_(std::move(fleet)), ticks_(fleet_.scenario().unit) {
  for (std::size_t vehicle = 0; vehicle < fleet_.worlds.size(); ++vehicle) {
    const World& world = fleet_.worlds[vehicle];
    about_vehicle(world.vehicle(),
                  [&] { drivers_.emplace_back(*fleet_.strategies[vehicle], fleet_.policy, fleet_.purpose); });
    tours_.emplace_back(world.scenario());
    dockings_.push_back({docks_by_stop(world), std::vector<double>(world.scenario().size())});
  }
  for (const Docks& docks : fleet_.scenario().docks) {
    bays_.push_back({std::vector<double>(std::min<std::size_t>(docks.count, tours_.size()))});
  }
}

bool FleetDay::must_join(std::size_t vehicle) const {
  const Docking& own = dockings_[vehicle];
  const Tour& tour = tours_[vehicle];
  return tour.due() == Due::stopover && own.docks[tour.at()] != no_docks && own.stage == Docking::Stage::away;
}

FleetDay::Turn FleetDay::turn_of(std::size_t vehicle) const {
  const double leave = fleet_.worlds[vehicle].leave();
  if (must_join(vehicle)) return {ticks_.of(joining_time(tours_[vehicle]) + leave), vehicle};
  if (!fleet_.in_clock_order) return {-never, vehicle};
  const double time = tours_[vehicle].time() + leave;
  return {bays_.empty() ? time : ticks_.of(time), vehicle};
}

bool FleetDay::takes_turn(std::size_t vehicle, std::span<const double> mean_queues) {
  const auto is_next = [&] { return waiting_.empty() || turn_of(vehicle) < waiting_.top(); };
  if (!must_join(vehicle)) return !fleet_.in_clock_order || is_next();
  if (!is_next()) return false;
  const int stop = tours_[vehicle].at();
  if (!mean_queues.empty()) {
    dock(vehicle, mean_queues[fleet_.worlds[vehicle].fleet_stop(stop)]);
    return is_next();
  }
  Bay& bay = bays_[dockings_[vehicle].docks[stop]];
  bay.line.push_back(vehicle);
  dockings_[vehicle].stage = Docking::Stage::in_line;
  if (bay.line.size() > 1) return false;
  dock_first_of(bay);
  return is_next();
}

void FleetDay::dock(std::size_t vehicle, double queue) {
  Tour& tour = tours_[vehicle];
  dockings_[vehicle].queues[tour.at()] = queue;
  dockings_[vehicle].stage = Docking::Stage::at_dock;
  tour.dock_at(joining_time(tour) + queue);
}

void FleetDay::dock_first_of(const Bay& bay) {
  const std::size_t vehicle = bay.line.front();
  const double join = joining_time(tours_[vehicle]) + fleet_.worlds[vehicle].leave();
  dock(vehicle, ticks_.queue(join, std::ranges::min(bay.free_from)));
}

void FleetDay::leave_dock(std::size_t vehicle, bool frees_it) {
  dockings_[vehicle].stage = Docking::Stage::away;
  if (!frees_it) return;
  Bay& bay = bays_[dockings_[vehicle].docks[tours_[vehicle].at()]];
  *std::ranges::min_element(bay.free_from) = tours_[vehicle].time() + fleet_.worlds[vehicle].leave();
  bay.line.pop_front();
  if (bay.line.empty()) return;
  dock_first_of(bay);
  waiting_.push(turn_of(bay.line.front()));
}

template <class Begin>
void FleetDay::drive_all(const Begin& begin, std::span<const double> mean_queues) {
  waiting_ = {};
  for (Bay& bay : bays_) {
    std::ranges::fill(bay.free_from, -never);
    bay.line.clear();
  }
  std::vector<decltype(begin(0))> days(tours_.size());
  for (std::size_t vehicle = 0; vehicle < tours_.size(); ++vehicle) {
    about_vehicle(fleet_.worlds[vehicle].vehicle(), [&] { days[vehicle] = begin(vehicle); });
    dockings_[vehicle].stage = Docking::Stage::away;
    waiting_.push(turn_of(vehicle));
  }
  while (!waiting_.empty()) {
    const std::size_t vehicle = waiting_.top().second;
    waiting_.pop();
    const auto after_visit = [&](const Tour& /*tour*/) {
      if (dockings_[vehicle].stage == Docking::Stage::at_dock) leave_dock(vehicle, mean_queues.empty());
    };
    const bool is_over = about_vehicle(fleet_.worlds[vehicle].vehicle(), [&] {
      return drive_on(days[vehicle], tours_[vehicle], drivers_[vehicle], after_visit,
                      [&] { return takes_turn(vehicle, mean_queues); });
    });
    if (!is_over && dockings_[vehicle].stage != Docking::Stage::in_line) waiting_.push(turn_of(vehicle));
  }
}

void FleetDay::play(std::int64_t day, std::optional<double> factor) {
  drawn_.resize(tours_.size());
  drive_all([&](std::size_t vehicle) {
    const World& world = fleet_.worlds[vehicle];
    DrawnDay& drawn = drawn_[vehicle] = {&world, world.day(day)};
    if (factor) world.set_factors(drawn.day, *factor);
    drivers_[vehicle].begin_day(tours_[vehicle], world, drawn.day);
    return drawn;
  });
}

void FleetDay::play_mean(std::span<const Roads> roads, std::span<const double> queues) {
  const auto begin = [&](std::size_t vehicle) {
    drivers_[vehicle].begin_day(tours_[vehicle], {});
    return MeanDay{&roads[vehicle]};
  };
  drive_all(begin, queues);
}

}  // namespace tourloop
