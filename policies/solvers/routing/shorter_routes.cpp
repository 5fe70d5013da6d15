#include "policies/solvers/routing/shorter_routes.hpp"

#include <algorithm>

namespace tourloop {
namespace {

/// Brings each due date that `plan` meets on every day forward, by as much of its slack as the days spread. A plan that
/// then costs no more is about as safe on days that are worse than any of the sample.
void guard_due_dates(const Routes& plan, RouteCosting& costing) {
  const TrialRoutes routes(costing, plan, costing.problem.all_vehicles(), {});
  double spread = 0;
  std::vector<double> slacks(plan.stopovers.size());
  double slack_at_ends = never;
  for (const int vehicle : routes.vehicles()) {
    const SampledRoute& route = routes.route(vehicle);
    for (int position = 0; position <= route.size() && route.size() > 0; ++position) {
      const SampledRoute::Call& call = route.at(position);
      const double latest = std::ranges::max(route.row(position));
      const double slack = std::max(-route.terms_at(position).overrun(latest - call.stopover, latest), 0.0);
      spread = std::max(spread, latest - call.departure);
      if (position < route.size()) slacks[call.place] = slack;
      if (position == route.size()) slack_at_ends = std::min(slack_at_ends, slack);
    }
  }
  for (double& slack : slacks) slack = std::min(slack, spread);
  costing.bring_forward(slacks, std::min(slack_at_ends, spread));
}

}  // namespace

double tie_margin(const RoutingProblem& problem, double cost) {
  double least_price = problem.round().cheapest_time() * problem.usual_time();
  for (const StopTerms& stop : problem.round().stops)
    least_price = std::min(least_price, stop.jumps() ? stop.late_cost : never);
  return std::max(1e-3 * cost, least_price == never ? 1 : 1e-5 * least_price);
}

std::vector<Routes> shorter_routes(RouteChains& chains, Routes plan, double margin) {
  const RoutingTuning& routing = tuning.routing;
  RouteCosting prices = chains.fixed_days(routing.shortening);
  guard_due_dates(plan, prices);
  prices.tie_wage = margin / chains.problem().usual_time();
  prices.keeps_timing = true;
  chains.judge(plan, /*retimes=*/false);

  // So few days can't tell a cost within the margin from one a little outside it, so one chain changes next to nothing.
  std::vector<RouteChains::Chain> tried{{.plan = plan, .cost_band = 0.7 * margin},
                                        {.plan = plan, .cost_band = 0.01 * margin}};
  std::vector<Routes> plans;
  const auto shorten = [&](RouteStage stage, double least_share) {
    stage.share = std::max(stage.share, least_share);
    chains.begin_task("shortening the plan", stage.share);
    chains.run(stage, tried, &prices);
    chains.judge_each(tried, /*retimes=*/false);
    for (RouteChains::Chain& chain : tried) {
      chain.temperature = 0;
      if (chain.plan.cost <= plan.cost + margin && chain.plan.duration < plan.duration * (1 - 1e-5))
        plans.push_back(chain.plan);
    }
    std::ranges::stable_sort(plans, {}, &Routes::duration);
  };
  const auto stops = static_cast<double>(chains.problem().stops().size());
  shorten(routing.trial_shortening, std::min(routing.least_shortening_effort_a_stop * stops / chains.effort(), 1.0));
  // A plan that costs nothing took no search to find, so its duration gets the whole effort.
  const bool is_free = plan.cost <= margin;
  if (is_free || (!plans.empty() && plans.front().duration < (1 - routing.promising_shortening) * plan.duration))
    shorten(routing.shortening, is_free ? 1 : 0);
  return plans;
}

}  // namespace tourloop
