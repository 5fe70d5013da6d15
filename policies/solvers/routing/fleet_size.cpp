#include "policies/solvers/routing/fleet_size.hpp"

#include <algorithm>

#include "policies/solvers/routing/recreate.hpp"
#include "policies/solvers/routing/ruin.hpp"

namespace tourloop {
namespace {

/// Shares the stops of `emptied` out among the other vehicles of `plan`, if it can.
bool empty_route(const RoutingProblem& problem, Routes& plan, int emptied, PlanLimits limits, double effort,
                 const Progress& progress) {
  constexpr std::size_t few_days = 64;
  std::vector<int> others = problem.all_vehicles();
  std::erase(others, emptied);
  const auto can_move = [&](int stop) {
    return std::ranges::any_of(others, [&](int vehicle) { return problem.may_serve(vehicle, stop); });
  };
  Order absent = plan.orders[emptied];
  if (!std::ranges::all_of(absent, can_move)) return false;
  RouteCosting costing(problem, few_days, emptied);
  TrialRoutes routes(costing, plan, others, limits);
  KeyedGenerator random(emptied);
  std::vector<double> absences(plan.stopovers.size());
  const auto waited = [&](const Order& stops) {
    double sum = 0;
    for (const int stop : stops) sum += absences[stop];
    return sum;
  };
  while (!absent.empty() && costing.effort < effort) {
    if (progress) progress("freeing a vehicle", costing.effort / effort);
    Order missing = absent;
    const Order& seeds = routes.stops().empty() || draw_below(random, 2) == 0 ? absent : routes.stops();
    remove_strings(routes, seeds[draw_below(random, seeds.size())], random, missing);
    recreate(routes, missing, random, missing.size());
    costing.effort += 20;
    if (missing.size() < absent.size() || waited(missing) < waited(absent)) {
      routes.accept();
      absent = std::move(missing);
    } else {
      routes.reject();
    }
    for (const int stop : absent) ++absences[stop];
  }
  if (!absent.empty()) return false;
  routes.write_to(plan);
  plan.orders[emptied].clear();
  return true;
}

}  // namespace

std::optional<Routes> with_fewer_vehicles(const RoutingProblem& problem, Routes plan, PlanLimits limits, double effort,
                                          const Progress& progress) {
  constexpr double first_effort = 5e7;  // A second or two, and less after each failure.
  for (;;) {
    std::vector<int> used = problem.all_vehicles();
    std::erase_if(used, [&](int vehicle) { return plan.orders[vehicle].empty(); });
    if (std::ssize(used) <= limits.vehicles) return plan;
    std::ranges::stable_sort(used, {}, [&](int vehicle) { return plan.orders[vehicle].size(); });
    const PlanLimits one_fewer{static_cast<int>(used.size()) - 1, limits.moves, limits.stops};
    double failures = 0;
    const auto can_be_emptied = [&](int vehicle) {
      ++failures;
      return empty_route(problem, plan, vehicle, one_fewer, effort * first_effort / (failures * failures), progress);
    };
    if (std::ranges::none_of(used, can_be_emptied)) return std::nullopt;
  }
}

}  // namespace tourloop
