// SimGrid finds the queues at the docks. Once those are known, no vehicle depends on another, so one that can be played
// in lockstep leaves the simulation after its last queue, and then plays all its days alone.

#include "sim/engines/simgrid/docked_engine.hpp"

#include <algorithm>
#include <utility>

#include "base/child_process.hpp"
#include "sim/engines/lockstep.hpp"
#include "sim/engines/simgrid/dock_totals.hpp"
#include "sim/engines/simgrid/known_queues.hpp"
#include "sim/model/about_vehicle.hpp"

namespace tourloop {
namespace {

/// Where each vehicle's stops begin in a row of all; the last entry is the row's length.
std::vector<std::size_t> stop_offsets(const FleetPlay& fleet) {
  std::vector<std::size_t> offsets{0};
  for (const World& world : fleet.worlds) offsets.push_back(offsets.back() + world.scenario().stops.size());
  return offsets;
}

class DockedEngine : public Engine {
 public:
  DockedEngine(FleetPlay fleet, bool logs_all_stops)
      : fleet_(std::move(fleet)),
        offsets_(stop_offsets(fleet_)),
        contested_(fleet_.worlds.size()),
        known_(fleet_.in_clock_order ? nullptr : fleet_.known_queues) {
    const std::vector<std::vector<int>> docks = contested_docks(fleet_);
    for (std::size_t vehicle = 0; vehicle < docks.size(); ++vehicle) {
      logs_.push_back({docks_by_stop(fleet_.worlds[vehicle]), logs_all_stops});
      for (int stop = 0; stop < std::ssize(docks[vehicle]); ++stop) {
        if (docks[vehicle][stop] != no_docks) contested_[vehicle].push_back(stop);
      }
      parts_.push_back(part_of_day(vehicle));
    }
  }

  void run(std::int64_t first_day, int count, Outcomes& outcomes) override {
    outcomes.vehicles.resize(parts_.size());
    const bool is_known = plays_with_known_queues(first_day, count, outcomes);
    if (!is_known) simulate(first_day, count, outcomes);
    for (std::size_t vehicle = 0; vehicle < parts_.size(); ++vehicle) {
      if (parts_[vehicle] == SimulatedPart::none) logs_[vehicle].clear(count);
      if (parts_[vehicle] == SimulatedPart::none || (parts_[vehicle] == SimulatedPart::to_last_queue && !is_known))
        play_vehicle(vehicle, first_day, count, outcomes);
    }
    if (!is_known && known_ != nullptr) known_->add({fleet_.worlds.data(), first_day, count}, contested_times());
    add_dock_totals(fleet_.worlds, logs_, outcomes);
    sum_vehicles(outcomes);
  }

  [[nodiscard]] std::vector<StopLog> take_logs() { return std::move(logs_); }

 private:
  [[nodiscard]] SimulatedPart part_of_day(std::size_t vehicle) const {
    // A lone vehicle's policy may be a user's too, which expects to be played in a child.
    if (fleet_.in_clock_order || fleet_.worlds.size() == 1) return SimulatedPart::whole;
    if (contested_[vehicle].empty()) return SimulatedPart::none;
    const bool is_quick = lockstep_decider(fleet_.worlds[vehicle], *fleet_.strategies[vehicle]) != nullptr;
    return is_quick ? SimulatedPart::to_last_queue : SimulatedPart::whole;
  }

  void play_vehicle(std::size_t vehicle, std::int64_t first_day, int count, Outcomes& outcomes) {
    about_vehicle(fleet_.worlds[vehicle].vehicle(), [&] {
      play_alone(fleet_, vehicle, first_day, count, logs_[vehicle], outcomes.vehicles[vehicle]);
      for (const DayOutcome& day : outcomes.vehicles[vehicle].days) check_for_clock(day.duration);
    });
  }

  /// Fills in the logs as far as SimGrid plays the days, and the outcomes of the vehicles that it plays whole.
  void simulate(std::int64_t first_day, int count, Outcomes& outcomes) {
    if (std::ranges::count(parts_, SimulatedPart::none) == std::ssize(parts_)) return;
    std::vector<std::size_t> rows{0};  // Where the times of each stop of `offsets_` begin.
    for (StopLog& log : logs_) {
      log.clear(count);
      for (const std::vector<StopTimes>& days : log.times) rows.push_back(rows.back() + days.size());
    }
    const SharedArray<StopTimes> times(rows.back());
    const SharedArray<DayOutcome> days(parts_.size() * count);
    const SharedArray<StopTotals> stops(offsets_.back());
    const auto on_leg = [&](std::size_t vehicle, int day, std::size_t /*position*/, const DayTrace::Leg& leg) {
      const std::size_t stop = offsets_[vehicle] + leg.visit.stop;
      if (rows[stop + 1] > rows[stop]) times[rows[stop] + day] = {leg.visit.arrival, leg.queue, leg.visit.departure};
      if (parts_[vehicle] != SimulatedPart::whole) return;
      stops[stop].add(fleet_.worlds[vehicle].scenario(), leg.visit, leg.is_recorded);
      days[vehicle * count + day] = leg.so_far;
    };
    play_docked_days(fleet_, parts_, first_day, count, on_leg);
    for (std::size_t vehicle = 0; vehicle < parts_.size(); ++vehicle) {
      std::size_t stop = offsets_[vehicle];
      for (std::vector<StopTimes>& own : logs_[vehicle].times)
        std::ranges::copy(times.items().subspan(rows[stop++], own.size()), own.begin());
      if (parts_[vehicle] != SimulatedPart::whole) continue;
      const auto own_days = days.items().subspan(vehicle * count, count);
      const auto own_stops = stops.items().subspan(offsets_[vehicle], offsets_[vehicle + 1] - offsets_[vehicle]);
      outcomes.vehicles[vehicle].days.assign(own_days.begin(), own_days.end());
      outcomes.vehicles[vehicle].stops.assign(own_stops.begin(), own_stops.end());
    }
  }

  /// Where it is true, it has played every vehicle that can queue.
  bool plays_with_known_queues(std::int64_t first_day, int count, Outcomes& outcomes) {
    constexpr int few_days = 4;
    if (known_ == nullptr || !tries_known_) return false;
    for (const auto& known : known_->find({fleet_.worlds.data(), first_day, count})) {
      if (!repeats(*known, first_day, std::min(count, few_days), outcomes)) continue;
      // A policy that differs only on rare days would have many of its days played twice.
      return tries_known_ = repeats(*known, first_day, count, outcomes);
    }
    return false;
  }

  /// Whether the vehicles, given these queues, reach and leave the contested docks at these times.
  bool repeats(const ContestedTimes& known, std::int64_t first_day, int count, Outcomes& outcomes) {
    auto row = known.begin();
    for (std::size_t vehicle = 0; vehicle < parts_.size(); ++vehicle) {
      if (parts_[vehicle] == SimulatedPart::none) continue;
      StopLog& log = logs_[vehicle];
      log.clear(count);
      auto given = row;
      for (const int stop : contested_[vehicle]) std::copy_n(given++->begin(), count, log.times[stop].begin());
      play_vehicle(vehicle, first_day, count, outcomes);
      for (const int stop : contested_[vehicle]) {
        if (!std::ranges::equal(log.times[stop], std::span(*row++).first(count))) return false;
      }
    }
    return true;
  }

  [[nodiscard]] ContestedTimes contested_times() const {
    ContestedTimes rows;
    for (std::size_t vehicle = 0; vehicle < logs_.size(); ++vehicle) {
      for (const int stop : contested_[vehicle]) rows.push_back(logs_[vehicle].times[stop]);
    }
    return rows;
  }

  FleetPlay fleet_;
  std::vector<std::size_t> offsets_;
  /// These three are by vehicle.
  std::vector<std::vector<int>> contested_;  ///< The stops at which it can queue.
  std::vector<SimulatedPart> parts_;
  std::vector<StopLog> logs_;
  KnownQueues* known_;
  bool tries_known_ = true;
};

}  // namespace

std::unique_ptr<Engine> make_docked_engine(FleetPlay fleet) {
  return std::make_unique<DockedEngine>(std::move(fleet), /*logs_all_stops=*/false);
}

std::vector<StopLog> log_docked_days(const FleetPlay& fleet, std::int64_t first_day, int count) {
  DockedEngine engine(fleet, /*logs_all_stops=*/true);
  Outcomes outcomes;
  engine.run(first_day, count, outcomes);
  return engine.take_logs();
}

void replay_docked_days(
    const FleetPlay& fleet, std::int64_t first_day, int count,
    const std::function<void(std::size_t vehicle, std::int64_t day, std::span<const DayTrace::Leg>)>& take) {
  const std::vector<std::size_t> offsets = stop_offsets(fleet);
  const SharedArray<DayTrace::Leg> legs(offsets.back() * count);
  const auto first_leg = [&](std::size_t vehicle, int day) { return offsets.back() * day + offsets[vehicle]; };
  play_docked_days(fleet, std::vector(fleet.worlds.size(), SimulatedPart::whole), first_day, count,
                   [&](std::size_t vehicle, int day, std::size_t position, const DayTrace::Leg& leg) {
                     legs[first_leg(vehicle, day) + position] = leg;
                   });
  for (int day = 0; day < count; ++day) {
    for (std::size_t vehicle = 0; vehicle < fleet.worlds.size(); ++vehicle) {
      const Scenario& round = fleet.worlds[vehicle].scenario();
      take(vehicle, first_day + day,
           legs.items().subspan(first_leg(vehicle, day), round.stops.size() - (round.returns ? 0 : 1)));
    }
  }
}

std::vector<DayTrace> trace_docked_day(const FleetPlay& fleet, std::int64_t day) {
  std::vector<DayTrace> traces(fleet.worlds.size());
  replay_docked_days(fleet, day, 1, [&](std::size_t vehicle, std::int64_t, std::span<const DayTrace::Leg> legs) {
    DayTrace& trace = traces[vehicle];
    const Day traced = fleet.worlds[vehicle].day(day);
    for (DayTrace::Leg leg : legs) {
      const SpeedProfile& speed = fleet.worlds[vehicle].roads(traced).speed(leg.from, leg.visit.stop);
      for (std::size_t next = speed.next_change(leg.departure);
           next < speed.changes().size() && speed.changes()[next].time < leg.visit.arrival; ++next) {
        if (speed.speed_before(next + 1) == speed.speed_before(next)) continue;
        trace.speed_changes.push_back({speed.changes()[next].time, speed.speed_before(next + 1)});
        ++leg.speed_changes;
      }
      trace.legs.push_back(leg);
    }
  });
  return traces;
}

}  // namespace tourloop
