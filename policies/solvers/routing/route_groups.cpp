#include "policies/solvers/routing/route_groups.hpp"

#include <algorithm>

#include "policies/solvers/planning/shuffled.hpp"

namespace tourloop {
namespace {

/// Gives each group what it uses, and an even share of the rest.
void share_limits(const RoutingProblem& problem, const Routes& plan, PlanLimits spare,
                  std::vector<RouteGroup>& groups) {
  for (RouteGroup& group : groups) {
    group.limits = {0, 0, spare.stops};
    for (const int vehicle : group.vehicles) {
      group.limits.vehicles += plan.orders[vehicle].empty() ? 0 : 1;
      for (const int stop : plan.orders[vehicle]) group.limits.moves += problem.given_vehicle(stop) == vehicle ? 0 : 1;
    }
    spare.vehicles -= group.limits.vehicles;
    spare.moves -= group.limits.moves;
  }
  const auto count = static_cast<int>(groups.size());
  for (int turn = count; RouteGroup & group : groups) {
    --turn;
    group.limits.vehicles += (spare.vehicles + turn) / count;
    group.limits.moves += (spare.moves + turn) / count;
  }
}

}  // namespace

std::vector<RouteGroup> route_groups(const RoutingProblem& problem, const Routes& plan, PlanLimits limits,
                                     std::size_t count, KeyedGenerator& random) {
  std::vector<int> left = problem.all_vehicles();
  if (count == 1) return {{left, limits}};
  std::vector<int> vehicle_of(plan.stopovers.size());
  for (const int vehicle : left) {
    for (const int stop : plan.orders[vehicle]) vehicle_of[stop] = vehicle;
  }
  left = shuffled(std::move(left), random);
  std::vector<RouteGroup> groups(count);
  for (std::size_t turn = 0; const int vehicle : left) {
    if (plan.orders[vehicle].empty()) groups[turn++ % count].vehicles.push_back(vehicle);
  }
  std::erase_if(left, [&](int vehicle) { return plan.orders[vehicle].empty(); });

  // A group grows by the route that has most of its stops' neighbours, give or take.
  constexpr std::size_t near = 20;
  std::size_t stops_taken = 0;
  for (std::size_t group = 0; group < count; ++group) {
    std::vector<double> ties(plan.orders.size());
    while (!left.empty() && stops_taken * count < (group + 1) * problem.stops().size()) {
      const auto next = std::ranges::max_element(left, {}, [&](int vehicle) { return ties[vehicle]; });
      const double weight = share_from(random());
      for (const int stop : plan.orders[*next]) {
        const Order& neighbours = problem.neighbours(stop);
        for (std::size_t i = 0; i < std::min(near, neighbours.size()); ++i) ties[vehicle_of[neighbours[i]]] += weight;
      }
      stops_taken += plan.orders[*next].size();
      groups[group].vehicles.push_back(*next);
      left.erase(next);
    }
  }
  share_limits(problem, plan, limits, groups);
  return groups;
}

}  // namespace tourloop
