#include "sim/lockstep.hpp"

#include <algorithm>
#include <span>

namespace tourloop {
namespace {

class LockstepPlayer {
 public:
  LockstepPlayer(const World& world, const LockstepDecider& decider, std::span<StopTotals> totals)
      : world_(world), scenario_(world.scenario()), decider_(decider), totals_(totals) {}

  void play(std::int64_t first_day, std::span<DayOutcome> outcomes) {
    batch_.size = outcomes.size();
    for (std::size_t i = 0; i < batch_.size; ++i) {
      days_[i] = world_.day(first_day + static_cast<std::int64_t>(i));
      batch_.time[i] = days_[i].start_delay;
    }
    batch_.state.fill(0);
    at_.fill(0);
    for (batch_.visited = 0; batch_.visited < scenario_.size() - 1; ++batch_.visited) {
      decider_.next_stops(batch_);
      drive(outcomes);
      decider_.stopovers(batch_);
      serve_stops(outcomes);
    }
    if (scenario_.returns && batch_.visited > 0) drive_home(outcomes);
    for (std::size_t i = 0; i < batch_.size; ++i) outcomes[i].duration = batch_.time[i] - days_[i].start_delay;
  }

 private:
  void drive(std::span<DayOutcome> outcomes) {
    world_.work({days_.data(), batch_.size}, at_, batch_.next, works_);
    const auto drive_each = [&](auto arrival_of) {
      for (std::size_t i = 0; i < outcomes.size(); ++i) {
        const double arrival = arrival_of(i);
        outcomes[i].pay_leg(scenario_, arrival - batch_.time[i]);
        batch_.time[i] = arrival;
      }
    };
    if (has_windows_) {
      const Roads& roads = world_.roads();
      drive_each([&](std::size_t i) { return roads.speed(at_[i], batch_.next[i]).arrival(batch_.time[i], works_[i]); });
    } else {
      drive_each([&](std::size_t i) { return batch_.time[i] + works_[i]; });
    }
    at_ = batch_.next;
  }

  void serve_stops(std::span<DayOutcome> outcomes) {
    const DueAt due_at = scenario_.due_at;
    const std::span<const Stop> stops = scenario_.stops;
    for (std::size_t i = 0; i < outcomes.size(); ++i) {
      const Stop& stop = stops[at_[i]];
      const double stopover = batch_.stopover[i];
      const Service service = serve(stop, due_at, batch_.time[i], stopover);
      outcomes[i].pay_cut(stop, stopover);
      outcomes[i].pay_lateness(stop, service.tardiness);
      totals_[at_[i]].add(service.tardiness, stopover);
      batch_.time[i] = service.completion;
    }
  }

  void drive_home(std::span<DayOutcome> outcomes) {
    batch_.next.fill(0);
    drive(outcomes);
    for (std::size_t i = 0; i < outcomes.size(); ++i) {
      const double tardiness = come_home(scenario_.stops[0], batch_.time[i]).tardiness;
      outcomes[i].pay_lateness(scenario_.stops[0], tardiness);
      totals_[0].add(tardiness, 0);
    }
  }

  const World& world_;
  const Scenario& scenario_;
  const LockstepDecider& decider_;
  std::span<StopTotals> totals_;
  bool has_windows_ = world_.roads().has_windows();
  DayBatch batch_;
  DayBatch::Column<Day> days_ = {};
  DayBatch::Column<int> at_ = {};
  DayBatch::Column<double> works_ = {};
};

}  // namespace

void play_in_lockstep(const World& world, const LockstepDecider& decider, std::int64_t first_day, Outcomes& outcomes) {
  LockstepPlayer player(world, decider, outcomes.stops);
  const std::span<DayOutcome> days = outcomes.days;
  for (std::size_t done = 0; done < days.size(); done += World::most_days_at_once) {
    player.play(first_day + static_cast<std::int64_t>(done),
                days.subspan(done, std::min(World::most_days_at_once, days.size() - done)));
  }
}

}  // namespace tourloop
