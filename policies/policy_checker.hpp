#pragma once

#include <memory>
#include <string>
#include <utility>

#include "policies/fleet_planner.hpp"

namespace tourloop {

/// Planner::check for a scenario that may be a round or a fleet. The registry must outlive it.
class PolicyChecker {
 public:
  PolicyChecker(const Registry& registry, std::shared_ptr<const Scenario> scenario)
      : registry_(&registry), scenario_(std::move(scenario)), vehicles_(rounds_of(scenario_)) {}

  [[nodiscard]] std::string check(const std::string& traffic, const std::string& policy) const {
    return vehicles_.empty() ? Planner(*registry_).check(*scenario_, scenario_->traffic(traffic), policy)
                             : FleetPlanner(*registry_).check(vehicles_, traffic, policy);
  }

 private:
  const Registry* registry_;
  std::shared_ptr<const Scenario> scenario_;
  VehicleRounds vehicles_;
};

}  // namespace tourloop
