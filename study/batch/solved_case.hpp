#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "sim/engines/simgrid/known_queues.hpp"
#include "study/batch/experiment.hpp"
#include "study/batch/sharing.hpp"

namespace tourloop {

/// The days from `first` up to, but not with, `end`.
struct DayRange {
  std::int64_t first = 0;
  std::int64_t end = 0;

  [[nodiscard]] std::int64_t size() const { return end - first; }
};

/// One vehicle's day, on its own clock and with its own stop numbers. The spans last for the call.
struct PlayedTour {
  std::size_t position = 0;  ///< Of its round in the fleet that was played.
  std::int64_t day = 0;
  double start = 0;
  std::span<const Visit> visits;
  std::span<const double> queues;  ///< By visit.
  double cost = 0;
};

/// Plays days visit by visit. `more` gives the next of them, or none at the end, and is asked by this thread alone.
void play_tours(const FleetPlay& fleet, const std::function<DayRange()>& more,
                const std::function<void(const PlayedTour&)>& take);

/// One case with every policy solved. A single round counts as one vehicle. Read-only, so threads share one.
class SolvedCase {
 public:
  /// Told of one vehicle's day, on its own clock and with the record's stop numbers: when it set out, its visits, and
  /// its cost. A vehicle that the policy doesn't use has no day.
  using OnTour =
      std::function<void(std::size_t vehicle, std::int64_t day, double start, std::span<const Visit>, double cost)>;

  /// `experiment` must outlive it.
  SolvedCase(const Experiment& experiment, std::size_t case_index);

  [[nodiscard]] const Experiment& experiment() const { return *experiment_; }
  [[nodiscard]] const Case& given() const { return *case_; }
  [[nodiscard]] const Scenario& scenario() const { return *scenario_; }
  [[nodiscard]] const std::shared_ptr<const Scenario>& shared_scenario() const { return scenario_; }
  [[nodiscard]] std::int64_t days() const { return experiment_->days_of(*case_); }
  [[nodiscard]] bool is_fleet() const { return !scenario().vehicles.empty(); }
  [[nodiscard]] std::size_t policies() const { return strategies_.size(); }
  /// Used or not.
  [[nodiscard]] std::size_t vehicles() const { return recorded_.size(); }
  [[nodiscard]] const RecordedStops& recorded_stops() const { return recorded_; }
  /// The rounds that a policy drives.
  [[nodiscard]] const Sharing& sharing(std::size_t policy) const { return sharings_[sharing_of_policy_[policy]]; }
  /// These two are null where the policy doesn't use the vehicle.
  [[nodiscard]] const World* world(std::size_t policy, std::size_t vehicle) const;
  [[nodiscard]] const Strategy* strategy(std::size_t policy, std::size_t vehicle) const;
  [[nodiscard]] bool is_bound(std::size_t policy) const { return strategies_[policy].front()->facts().bound; }
  [[nodiscard]] double seconds_to_solve(std::size_t policy) const { return seconds_to_solve_[policy]; }
  /// What turns a vehicle's times into the fleet's.
  [[nodiscard]] double leave(std::size_t vehicle) const { return is_fleet() ? scenario().vehicles[vehicle].leave : 0; }
  /// The visits of the round at `position` in the policy's sharing, with the record's stop numbers.
  [[nodiscard]] std::vector<Visit> renumbered(std::size_t policy, std::size_t position,
                                              std::vector<Visit> visits) const;

  [[nodiscard]] FleetPlay fleet_play(std::size_t policy, DayPurpose purpose) const;
  /// Its outcomes have the shape of the record. `fleet` is the policy's `fleet_play`, or has strategies that stand in
  /// for its own and outlive the engine.
  [[nodiscard]] std::unique_ptr<Engine> make_engine(std::size_t policy, const FleetPlay& fleet) const;
  /// `play_tours` for a policy.
  void replay(std::size_t policy, const std::function<DayRange()>& more, const OnTour& on_tour) const;
  /// How many days `more` should give at once: few, unless each call is dear.
  [[nodiscard]] int days_to_replay_at_once() const {
    constexpr int few = 10;
    constexpr int worth_a_fork = 100;
    return scenario().docks.empty() ? few : worth_a_fork;
  }

 private:
  [[nodiscard]] std::unique_ptr<Engine> make_engine_for_rounds(const FleetPlay& fleet) const;

  const Experiment* experiment_;
  const Case* case_;
  std::shared_ptr<const Scenario> scenario_;
  RecordedStops recorded_;
  std::deque<Sharing> sharings_;  ///< That of `vehicles` comes first.
  std::vector<std::size_t> sharing_of_policy_;
  std::vector<FleetStrategy> strategies_;  ///< By policy, in step with the rounds of its sharing.
  std::vector<double> seconds_to_solve_;
  std::unique_ptr<KnownQueues> known_queues_ = std::make_unique<KnownQueues>();
};

}  // namespace tourloop
