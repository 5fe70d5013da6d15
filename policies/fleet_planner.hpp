#pragma once

#include <atomic>
#include <deque>
#include <mutex>
#include <string>

#include "policies/planner.hpp"
#include "sim/engines/fleet_engine.hpp"

namespace tourloop {

/// To a fleet what a Planner is to a round. A fault names the vehicle. The registry must outlive it.
class FleetPlanner {
 public:
  explicit FleetPlanner(const Registry& registry, Progress progress = {})
      : registry_(&registry), progress_(std::move(progress)) {}

  /// Built-in policies solve vehicles side by side, as far as one budget of memory allows. Users' policies needn't be
  /// ready for that, and take one at a time. The strategies keep the rounds alive.
  FleetStrategy solve(const VehicleRounds& vehicles, const std::string& simulated, const std::string& policy);

  /// As Planner::check, with the sentence of the vehicle that needs most.
  [[nodiscard]] std::string check(const VehicleRounds& vehicles, const std::string& simulated,
                                  const std::string& policy) const;

 private:
  [[nodiscard]] std::vector<Planner::Needs> needs_of(const VehicleRounds& vehicles, const std::string& simulated,
                                                     const std::string& policy) const;
  /// From any thread. Once the listener has interrupted one vehicle, all are.
  void report();

  const Registry* registry_;
  Progress progress_;
  std::deque<Planner> planners_;  ///< By vehicle.
  std::mutex reporting_;
  std::atomic<std::size_t> solved_ = 0;
  std::atomic<bool> interrupted_ = false;
  std::size_t to_solve_ = 1;
};

}  // namespace tourloop
