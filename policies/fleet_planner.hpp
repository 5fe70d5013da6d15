#pragma once

#include <atomic>
#include <deque>
#include <mutex>
#include <string>

#include "policies/planner.hpp"
#include "sim/engines/fleet_engine.hpp"

namespace tourloop {

/// Solves a policy for each round of a scenario: those of its `vehicles`, or where that list is empty, the scenario
/// itself as a fleet of one. A fault names the vehicle. The registry must outlive it.
class FleetPlanner {
 public:
  explicit FleetPlanner(const Registry& registry, Progress progress = {})
      : registry_(&registry), progress_(std::move(progress)), alone_(registry, progress_, Asked::on_its_way) {}

  /// Built-in policies solve vehicles side by side, as far as one budget of memory allows. Users' policies needn't be
  /// ready for that, and take one at a time. The strategies keep the rounds alive.
  FleetStrategy solve(const std::shared_ptr<const Scenario>& scenario, const VehicleRounds& vehicles,
                      const std::string& simulated, const std::string& policy);

  /// As Planner::check, with the sentence of the vehicle that needs most.
  [[nodiscard]] std::string check(const Scenario& scenario, const VehicleRounds& vehicles, const std::string& simulated,
                                  const std::string& policy) const;

 private:
  [[nodiscard]] std::vector<Planner::Needs> needs_of(const VehicleRounds& vehicles, const std::string& simulated,
                                                     const std::string& policy) const;
  /// From any thread. Once the listener has interrupted one vehicle, all are.
  void report();

  const Registry* registry_;
  Progress progress_;
  Planner alone_;                 ///< For a single round, which has all the memory and reports its own progress.
  std::deque<Planner> planners_;  ///< By vehicle.
  std::mutex reporting_;
  std::atomic<std::size_t> solved_ = 0;
  std::atomic<bool> interrupted_ = false;
  std::size_t to_solve_ = 1;
};

}  // namespace tourloop
