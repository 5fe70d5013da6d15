// SimGrid has one clock for all days, and wakes actors of one instant in an order of its own. So a day's times are laid
// on that clock in ticks of about 60 microseconds, each of 512 steps. In a tick, docks are freed at step 0, and vehicle
// i joins a queue at step i + 1: equals are then served in the order of `vehicles`.
// SimGrid orders only what can interact: the requests for contested docks, and the calls of a user's policy. From one
// of those a vehicle runs ahead to the next, with its legs in closed form (temporal decoupling).

#include "sim/engines/simgrid/docked_days.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/child_process.hpp"
#include "sim/engines/before_fork.hpp"
#include "sim/engines/driver.hpp"
#include "sim/engines/simgrid/actor.hpp"
#include "sim/engines/simgrid/actor_stacks.hpp"
#include "sim/engines/simgrid/module.hpp"
#include "sim/engines/stop_log.hpp"
#include "sim/model/about_vehicle.hpp"
#include "sim/model/docks.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

constexpr double steps_in_a_tick = 512;
/// Past this, a double no longer tells the steps apart, so the next day is given a new simulation.
constexpr double last_sharp_step = 0x1p50;

/// Where the times of the day being played lie on SimGrid's clock.
class DayClock {
 public:
  explicit DayClock(Unit unit) : ticks_(unit) {}

  /// The day's earliest start is laid just after `now`.
  void begin(double now, double earliest_start) {
    first_tick_ = ticks_.of(earliest_start) - std::ceil(now / steps_in_a_tick) - 1;
  }
  [[nodiscard]] const DockTicks& ticks() const { return ticks_; }
  /// Step `turn` of the first whole tick after `time`.
  [[nodiscard]] double turn_after(double time, std::size_t turn) const {
    return (ticks_.of(time) + 1 - first_tick_) * steps_in_a_tick + static_cast<double>(turn);
  }

 private:
  DockTicks ticks_;
  double first_tick_ = 0;
};

/// What the actors of one simulation share.
struct Yard {
  DayClock clock;
  /// By place and dock, on the fleet's clock. SimGrid decides who gets one; this has the last digits of when.
  std::vector<std::vector<double>> free_from = {};
  std::vector<double> starts = {};  ///< Of each vehicle's next day, on the fleet's clock.
  std::vector<int> actors = {};     ///< The vehicles that take part.
  int first = 0;                    ///< The first day of this simulation, counted from that of the call.
  std::int64_t days_begun = 0;      ///< Over all actors.
  bool is_over = false;
};

/// One vehicle's part in a simulation. Its times are the vehicle's own, unless named for the fleet.
class DockedVehicle {
 public:
  DockedVehicle(const FleetPlay& fleet, std::size_t index, SimulatedPart part, const std::vector<int>& contested,
                Yard& yard, FleetActor& actor)
      : world_(fleet.worlds[index]),
        index_(index),
        part_(part),
        yard_(yard),
        actor_(actor),
        in_clock_order_(fleet.in_clock_order),
        driver_(*fleet.strategies[index], fleet.policy, fleet.purpose),
        tour_(world_.scenario()),
        docks_(docks_by_stop(world_)),
        awaited_(in_clock_order_ ? docks_ : contested),
        queues_a_day_(std::ssize(awaited_) - std::ranges::count(awaited_, no_docks)) {}

  /// Plays days until `count` are `done`, or the clock is worn out.
  void play(const FetchedDays& days, int count, int& done, const OnDockedLeg& on_leg) {
    const int first = yard_.first;
    for (int number = first;; ++number) {
      const Day day = number < count ? days[number] : Day{};
      if (in_clock_order_) actor_.wait_for_all();  // No policy hears of the next day while this one lasts.
      if (number < count) driver_.begin_day(tour_, world_, day);
      yard_.starts[index_] = tour_.time() + world_.leave();
      actor_.wait_for_all();
      if (yard_.days_begun++ % std::ssize(yard_.actors) == 0) {  // The first to wake turns the page for all.
        for (std::vector<double>& docks : yard_.free_from) std::ranges::fill(docks, -never);
        yard_.is_over = number == count || (number > first && actor_.now() > last_sharp_step);
        yard_.clock.begin(actor_.now(), std::ranges::min(yard_.starts));
        done = number;
      }
      if (yard_.is_over) break;
      play_day(day, [&](std::size_t position, const DayTrace::Leg& leg) { on_leg(index_, number, position, leg); });
    }
  }

 private:
  /// Stands between the tour and its policy, so that a stopover is picked only at a dock. Only then is it known when
  /// the stay begins, on which its factor can depend.
  struct DockingDriver {
    DockedVehicle& vehicle;

    void choose_next_stop(Tour& tour) const { vehicle.driver_.choose_next_stop(tour); }
    void choose_stopover(Tour& /*tour*/, const Day& day) const { vehicle.serve_stop(day); }
    void end_day(const Tour& tour) const { vehicle.driver_.end_day(tour); }
  };

  template <class OnLeg>
  void play_day(const Day& day, const OnLeg& on_leg) {
    DayTrace::Leg leg;
    queues_left_ = queues_a_day_;
    const auto travel = [&](const Tour& now) {
      leg.from = now.at();
      leg.departure = now.time();
      queue_ = 0;
      const double arrival = arrival_after(world_.roads(day), now, world_.work(day, now.at(), now.heading()));
      check_for_clock(arrival);
      return arrival;
    };
    const auto after_visit = [&](const Tour& now) {
      leg.visit = now.visits().back();
      leg.so_far = now.outcome();
      leg.queue = queue_;
      leg.is_recorded = world_.is_given(day, leg.from, leg.visit.stop);
      on_leg(now.visits().size() - 1, leg);
    };
    const DockingDriver driver{*this};
    const auto wait_for_turn = [&] {
      if (in_clock_order_) actor_.sleep_until(yard_.clock.turn_after(tour_.time() + world_.leave(), index_ + 1));
      return part_ == SimulatedPart::whole || queues_left_ > 0;
    };
    drive_while(
        tour_, driver, travel, [&](const Tour& /*now*/) -> const Day& { return day; }, after_visit, wait_for_turn);
  }

  void serve_stop(const Day& day) {
    const auto stay = [&] { driver_.choose_stopover(tour_, world_.stay_factor(day, tour_.at(), tour_.time())); };
    if (docks_[tour_.at()] == no_docks) return stay();
    const double own_join = joining_time(tour_);
    const int place = awaited_[tour_.at()];
    if (place == no_docks) {
      tour_.dock_at(own_join);
      return stay();
    }
    const DayClock& clock = yard_.clock;
    const double join = own_join + world_.leave();
    actor_.sleep_until(clock.turn_after(join, index_ + 1));
    actor_.take_dock(place);
    double& free_from = *std::ranges::min_element(yard_.free_from[place]);
    queue_ = clock.ticks().queue(join, free_from);
    tour_.dock_at(own_join + queue_);
    stay();
    free_from = tour_.time() + world_.leave();
    actor_.sleep_until(clock.turn_after(free_from, 0));
    actor_.free_dock(place);
    --queues_left_;
  }

  const World& world_;
  std::size_t index_;
  SimulatedPart part_;
  Yard& yard_;
  FleetActor& actor_;
  bool in_clock_order_;
  Driver driver_;
  Tour tour_;
  std::vector<int> docks_;    ///< By stop.
  std::vector<int> awaited_;  ///< Those of them that it asks SimGrid for.
  std::ptrdiff_t queues_a_day_;
  std::ptrdiff_t queues_left_ = 0;
  double queue_ = 0;  ///< At the stop last reached.
};

}  // namespace

void check_for_clock(double time) {
  if (!(time < 1e250)) throw LimitError("a leg takes longer than a number can hold; check the traffic's spread");
}

std::vector<std::vector<int>> contested_docks(const FleetPlay& fleet) {
  if (fleet.worlds.front().vehicle() == nullptr) return {docks_by_stop(fleet.worlds.front())};
  VehicleRounds unowned;
  for (const World& world : fleet.worlds) unowned.emplace_back(std::shared_ptr<void>(), world.vehicle());
  return contested_docks(unowned);
}

void play_docked_days(const FleetPlay& fleet, std::span<const SimulatedPart> parts, std::int64_t first_day, int count,
                      const OnDockedLeg& on_leg) {
  static const auto simulate =
      reinterpret_cast<decltype(&tourloop_simulate_fleet)>(simgrid_entry("tourloop_simulate_fleet"));
  const Scenario& scenario = fleet.scenario();
  const SharedArray<int> done(1);
  std::vector<int> counts;
  Yard yard{DayClock(scenario.unit)};
  yard.starts.resize(fleet.worlds.size(), never);
  for (const Docks& docks : scenario.docks) {
    yard.free_from.emplace_back(std::min<std::size_t>(docks.count, fleet.worlds.size()));
    counts.push_back(docks.count);
  }
  for (int vehicle = 0; vehicle < std::ssize(parts); ++vehicle) {
    if (parts[vehicle] != SimulatedPart::none) yard.actors.push_back(vehicle);
  }
  const std::vector<std::vector<int>> contested = contested_docks(fleet);
  std::vector<FetchedDays> days;
  days.reserve(yard.actors.size());
  for (const int vehicle : yard.actors) days.emplace_back(fleet.worlds[vehicle], first_day, count);
  const auto script = [&](int number, FleetActor& actor) {
    const int vehicle = yard.actors[number];
    try {
      about_vehicle(fleet.worlds[vehicle].vehicle(), [&] {
        DockedVehicle(fleet, vehicle, parts[vehicle], contested[vehicle], yard, actor)
            .play(days[number], count, done[0], on_leg);
      });
    } catch (const std::exception&) {
      end_child_with_current_error();  // The other vehicles would wait for this one for ever.
    }
  };
  const std::string job =
      fmt::format("SimGrid, policy \"{}\", days {} to {}", fleet.policy, first_day, first_day + count - 1);
  for (; yard.first < count; yard.first = done[0]) {
    for (const auto& strategy : fleet.strategies) before_fork(*strategy);
    run_in_child(job, [&] {
      simulate(static_cast<int>(yard.actors.size()), counts, actor_stack_bytes(yard.actors.size() + 1), script);
    });
  }
}

}  // namespace tourloop
