#include "policies/fleet_planner.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/memory.hpp"
#include "base/parallel.hpp"
#include "base/policy_text.hpp"
#include "policies/built_in.hpp"
#include "sim/model/about_vehicle.hpp"

namespace tourloop {

std::vector<Planner::Needs> FleetPlanner::needs_of(const VehicleRounds& vehicles, const std::string& simulated,
                                                   const std::string& policy) const {
  const Scenario& fleet = *vehicles.front()->fleet;
  static_cast<void>(alone_.belief(fleet, fleet.traffic(simulated), policy));  // A misspelling is no vehicle's fault.
  std::vector<Planner::Needs> needs;
  needs.reserve(vehicles.size());
  for (const auto& vehicle : vehicles) {
    needs.push_back(about_vehicle(vehicle.get(), [&] { return alone_.check(*vehicle, simulated, policy); }));
  }
  return needs;
}

std::string FleetPlanner::check(const Scenario& scenario, const VehicleRounds& vehicles, const std::string& simulated,
                                const std::string& policy) const {
  if (vehicles.empty()) return alone_.check(scenario, scenario.traffic(simulated), policy);
  const std::vector<Planner::Needs> needs = needs_of(vehicles, simulated, policy);
  const auto size_of = [&](std::size_t vehicle) {
    return std::pair(needs[vehicle].bytes, vehicles[vehicle]->round.size());
  };
  std::size_t most = 0;
  for (std::size_t vehicle = 1; vehicle < needs.size(); ++vehicle) {
    if (size_of(vehicle) > size_of(most)) most = vehicle;
  }
  if (needs[most].sentence.empty()) return "";
  return fmt::format("{} (for the largest vehicle, \"{}\")", needs[most].sentence, vehicles[most]->round.name);
}

FleetStrategy FleetPlanner::solve(const std::shared_ptr<const Scenario>& scenario, const VehicleRounds& vehicles,
                                  const std::string& simulated, const std::string& policy) {
  if (vehicles.empty()) return {alone_.solve(scenario, scenario->traffic(simulated), policy)};
  while (planners_.size() < vehicles.size()) {
    const Progress progress = [this](std::string_view /*task*/, double /*done*/) { report(); };
    planners_.emplace_back(*registry_, progress_ ? progress : Progress(), Asked::on_its_way,
                           1.0 / static_cast<double>(vehicles.size()));
  }
  solved_ = 0;
  to_solve_ = vehicles.size();
  constexpr double budget = 1e9;
  const double room_each = std::min(budget, available_memory() / 2) / thread_count();
  const std::vector<Planner::Needs> needs = needs_of(vehicles, simulated, policy);
  const bool built_in = is_built_in(*registry_, registry_->find(parse_policy(policy).name));

  FleetStrategy strategies(vehicles.size());
  const auto solve_one = [&](std::size_t vehicle) {
    report();
    strategies[vehicle] = about_vehicle(vehicles[vehicle].get(),
                                        [&] { return planners_[vehicle].solve(vehicles[vehicle], simulated, policy); });
    ++solved_;
  };
  std::vector<std::size_t> small;
  for (std::size_t vehicle = 0; vehicle < vehicles.size(); ++vehicle) {
    if (built_in && needs[vehicle].bytes <= room_each) {
      small.push_back(vehicle);
    } else {
      solve_one(vehicle);
    }
  }
  // The longest first, so that no thread is left with one at the end.
  std::ranges::stable_sort(small, std::greater(), [&](std::size_t vehicle) { return vehicles[vehicle]->round.size(); });
  side_by_side(small.size(), [&](std::size_t index) { solve_one(small[index]); });
  return strategies;
}

void FleetPlanner::report() {
  if (interrupted_) throw Interrupted();
  const std::unique_lock lock(reporting_, std::try_to_lock);
  if (!lock || !progress_) return;
  try {
    progress_("solving the vehicles", static_cast<double>(solved_) / static_cast<double>(to_solve_));
  } catch (const Interrupted&) {
    interrupted_ = true;
    throw;
  }
}

}  // namespace tourloop
