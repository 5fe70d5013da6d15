#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "policies/solvers/queues/fleet_sample.hpp"

// The mean cost of a fleet's frozen plans, queues included, over sample days. Vehicles meet only from their first dock
// to their last, so just that part is a discrete-event simulation, day by day. What comes before and after is driven
// on all days at once, and only where a change can reach it.
// Invariant: `cost` is that of `plans`, as if all had been simulated afresh.

namespace tourloop {

/// The current solution of a search. For one thread.
class QueuedCosts {
 public:
  /// `fleet` must outlive it. It has no plans until `set`.
  QueuedCosts(const DockedFleet& fleet, std::size_t days, std::uint64_t stream);

  /// Returns their cost, to which each unit of a tour's duration adds `time_price`.
  double set(const FleetPlans& plans, double time_price = 0);
  /// These take the change, and return true, only if it lowers the cost.
  bool improve(const FleetPlans& plans);
  bool improve(std::size_t vehicle, const Plan& plan);

  [[nodiscard]] double cost() const { return cost_; }
  [[nodiscard]] const Plan& plan(std::size_t vehicle) const { return routes_[vehicle].plan; }
  [[nodiscard]] FleetPlans plans() const;
  /// A day's time in queues, summed over the vehicles.
  [[nodiscard]] double mean_queue() const;
  /// When the vehicle gets its last dock, on average.
  [[nodiscard]] double last_docking(std::size_t vehicle) const { return served_[vehicle].dockings.mean; }
  /// What `plan` costs with no queue; or `never`, once it is known to reach `limit`.
  double cost_alone(std::size_t vehicle, const Plan& plan, double limit = never);

  [[nodiscard]] bool is_random() const { return sample_.distinct_days() > 1; }
  /// So far, in steps of one day over one stop.
  [[nodiscard]] double work() const { return work_; }

 private:
  /// A vehicle's time at one point of its tour.
  struct Clocks {
    FleetSample::Row by_day;
    double mean = 0;
    double earliest = 0;
  };
  /// What a step takes in. A queue may come between a leg and the stop at its end.
  enum class Takes : std::uint8_t { leg, stop, both };

  /// A stop from the first dock to the last, and the leg to it.
  struct Call {
    StopTerms stop;
    FleetSample::Leg leg;
    double stay = 0;
    int docks = no_docks;
  };
  /// What no other vehicle affects.
  struct Route {
    Plan plan;
    int last = 0;  ///< The position of the last dock.
    std::vector<Call> calls;
    Clocks arrivals;  ///< At the first dock.
    double cost = 0;  ///< Until then, and of the cuts before the last dock.
  };
  /// What the others do affect.
  struct Served {
    Clocks dockings;  ///< When it gets its last dock.
    double queue = 0;
    double cost_between = 0;
    double cost_after = 0;
  };
  /// A vehicle joining a queue, on its own clock.
  struct Joining {
    double tick = 0;
    double time = 0;
    std::uint32_t vehicle = 0;
    std::uint32_t call = 0;
  };

  [[nodiscard]] double wage(std::size_t vehicle) const {
    return fleet_.rounds[vehicle].round.duration_cost + time_price_;
  }
  [[nodiscard]] bool lowers(double cost) const { return cost < cost_ * (1 - 1e-9); }
  /// Returns the mean cost of the leg to `position`, of the stop there, or of both. The return comes after the last.
  /// `before` may be `after`.
  double step(std::size_t vehicle, const Plan& plan, int position, Takes takes, const Clocks& before, Clocks& after);
  /// Adds the tour from the leg to `position` on to `cost`, or gives `never` once that must reach `limit`.
  double finish(std::size_t vehicle, const Plan& plan, int position, const Clocks& left, double cost, double limit);
  /// Sets the mean and the earliest from the days.
  void summarise(Clocks& clocks) const;
  void set_out(std::size_t vehicle, const Plan& plan, Clocks& left) const;
  void lay_out(std::size_t vehicle, const Plan& plan, Route& route);

  /// Fills `trial_` from `routes_`, and returns the cost. The vehicles in `changed_` have new plans.
  double simulate(std::optional<std::size_t> absent = {});
  void queue_up(std::size_t day, std::optional<std::size_t> absent);
  /// Takes `joining` from its dock at `time` to its next queue.
  void go_on(Joining& joining, double time, std::size_t day);
  /// Tries the routes that `spare_` has for `changed_`.
  bool try_changes();
  bool improve_after_docks(std::size_t vehicle, const Plan& plan, int first_change);
  double cost_without(std::size_t vehicle);

  const DockedFleet& fleet_;
  FleetSample sample_;
  DockTicks ticks_;
  double time_price_ = 0;
  double cost_ = 0;
  double work_ = 0;
  std::vector<Route> routes_;
  std::vector<Route> spare_;
  std::vector<Served> served_;
  std::vector<Served> trial_;
  std::vector<std::size_t> changed_;
  Clocks clocks_;

  std::vector<std::size_t> first_docks_;  ///< Where each place's docks begin in `free_from_`, and where all end.
  std::vector<double> free_from_;
  std::vector<Joining> joinings_;
  std::vector<std::uint32_t> turns_;  ///< By day: the vehicles as they last came. It only makes sorting quick.

  /// Of one vehicle after its last dock, by position: when it leaves, and what it has cost since it got that dock.
  std::optional<std::size_t> remembered_;
  std::vector<Clocks> left_at_;
  std::vector<double> cost_so_far_;
  /// A vehicle, and what the others would cost without it.
  std::optional<std::pair<std::size_t, double>> without_;
};

}  // namespace tourloop
