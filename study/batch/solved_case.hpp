#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "study/batch/experiment.hpp"

namespace tourloop {

/// The days from `first` up to, but not with, `end`.
struct DayRange {
  std::int64_t first = 0;
  std::int64_t end = 0;

  [[nodiscard]] std::int64_t size() const { return end - first; }
};

/// One case with every policy solved. A single round counts as one vehicle. Read-only, so threads share one.
class SolvedCase {
 public:
  /// Told of one vehicle's day, on its own clock: when it set out, its visits, and its cost.
  using OnTour =
      std::function<void(std::size_t vehicle, std::int64_t day, double start, std::span<const Visit>, double cost)>;

  /// `experiment` must outlive it.
  SolvedCase(const Experiment& experiment, std::size_t case_index);

  [[nodiscard]] const Experiment& experiment() const { return *experiment_; }
  [[nodiscard]] const Case& given() const { return *case_; }
  [[nodiscard]] const Scenario& scenario() const { return *case_->scenario; }
  [[nodiscard]] bool is_fleet() const { return !rounds_.empty(); }
  /// By vehicle.
  [[nodiscard]] const std::vector<World>& worlds() const { return worlds_; }
  [[nodiscard]] std::size_t policies() const { return strategies_.size(); }
  [[nodiscard]] const Strategy& strategy(std::size_t policy, std::size_t vehicle) const {
    return *strategies_[policy][vehicle];
  }
  /// What turns a vehicle's times into the fleet's.
  [[nodiscard]] double leave(std::size_t vehicle) const { return worlds_[vehicle].leave(); }

  [[nodiscard]] FleetPlay fleet_play(std::size_t policy, DayPurpose purpose) const;
  [[nodiscard]] std::unique_ptr<Engine> make_engine(std::size_t policy) const;
  /// Plays days visit by visit. `more` gives the next of them, or none at the end, and is asked by this thread alone.
  void replay(std::size_t policy, const std::function<DayRange()>& more, const OnTour& on_tour) const;
  /// How many days `more` should give at once: few, unless each call is dear.
  [[nodiscard]] int days_to_replay_at_once() const {
    constexpr int few = 10;
    constexpr int worth_a_fork = 100;
    return scenario().docks.empty() ? few : worth_a_fork;
  }

 private:
  const Experiment* experiment_;
  const Case* case_;
  VehicleRounds rounds_;
  std::vector<World> worlds_;
  std::vector<FleetStrategy> strategies_;  ///< By policy.
};

}  // namespace tourloop
