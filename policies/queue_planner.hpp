#pragma once

#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/policy_text.hpp"
#include "policies/solver_context.hpp"
#include "policies/solvers/queues/believed_round.hpp"
#include "sim/engines/fleet_day.hpp"
#include "tourloop/listener.hpp"
#include "tourloop/registry.hpp"

namespace tourloop {

/// Whether the policy plans for the queues at docks: `robust` and `sdp` do.
bool plans_for_queues(const PolicySpec& policy);

/// One vehicle's part of a plan for queues.
struct QueuedSolution {
  std::shared_ptr<const Strategy> strategy;
  std::vector<double> queues = {};       ///< By stop: the mean queue that it expects. Empty: none.
  std::optional<Distribution> day = {};  ///< The day factor, where it has learnt that from the legs before its start.
};

/// Solves one vehicle alone from `start`, for the queues of `round`. `belief` names the traffic behind those.
QueuedSolution solve_among_queues(const Registry& registry, const VehicleRound& vehicle, BelievedRound round,
                                  const std::string& belief, const PolicySpec& policy, const Start& start,
                                  SolverContext& context);

/// Solves `robust` and `sdp` for groups of vehicles that queue behind one another. The frozen plans of a group are
/// searched for once, and the closed loops are built on them. For one thread at a time; solving itself uses all.
class QueuePlanner {
 public:
  /// What it asks of a FleetPlanner. Both functions take the name of a traffic and a policy as written.
  struct Services {
    /// Solves each vehicle as if there were no others.
    std::function<FleetStrategy(const VehicleRounds&, const std::string&, const std::string&)> solve_alone;
    /// Calls the last argument with each vehicle's position, side by side as far as the policy's memory allows.
    std::function<void(const VehicleRounds&, const std::string&, const std::string&,
                       const std::function<void(std::size_t)>&)>
        for_each_vehicle;
    /// May be called from several threads at once.
    Progress report;
    /// Reports that `for_each_vehicle` is still at work.
    std::function<void()> check_in;
  };

  /// The registry must outlive it.
  QueuePlanner(const Registry& registry, Services services) : registry_(&registry), services_(std::move(services)) {}

  /// By group and vehicle. `groups` are of `queueing_groups`, and each gets the same whichever others come with it.
  std::vector<std::vector<QueuedSolution>> solve(const std::vector<VehicleRounds>& groups, const std::string& belief,
                                                 const PolicySpec& policy);
  /// For a question from the road: one vehicle is solved alone from `start`, for the queues that it meets among the
  /// group's frozen plans.
  QueuedSolution solve_from(const VehicleRounds& group, std::size_t vehicle, const std::string& belief,
                            const PolicySpec& policy, const Start& start);

 private:
  struct Planned;
  using PlannedGroups = std::vector<std::shared_ptr<const Planned>>;

  /// The plans that the search begins from. The first are those of `robust` with these options, if they meet no queue.
  [[nodiscard]] std::vector<FleetPlans> rival_plans(const DockedFleet& fleet,
                                                    const std::map<std::string, std::string>& options) const;
  PlannedGroups frozen_plans(const std::vector<VehicleRounds>& groups, const std::string& belief,
                             const PolicySpec& policy);
  /// Calls `work` for each of `count` groups side by side, with a function that takes how far that one is.
  void for_each_group(std::size_t count, const char* task,
                      const std::function<void(std::size_t, const std::function<void(double)>&)>& work) const;

  const Registry* registry_;
  Services services_;
  std::deque<std::shared_ptr<const Planned>> kept_;  ///< The latest first.
};

}  // namespace tourloop
