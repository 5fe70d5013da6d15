#include "policies/robust.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "policies/built_in.hpp"
#include "policies/expected_cost.hpp"
#include "policies/fixed.hpp"
#include "policies/from_the_road.hpp"
#include "policies/planning_options.hpp"
#include "policies/solver_context.hpp"
#include "policies/solvers/exact/optimal_plan.hpp"
#include "policies/solvers/exact/order_stopovers.hpp"
#include "policies/solvers/search/rare_days.hpp"
#include "policies/solvers/search/robust_search.hpp"
#include "policies/solvers/search/searched_plan.hpp"
#include "policies/solvers/search/shortest_as_cheap.hpp"
#include "policies/solvers/tuning.hpp"
#include "sim/model/rules.hpp"
#include "sim/traffic/distribution.hpp"

namespace tourloop {
namespace {

bool robust_tries_every_order(const PolicyRequest& request, bool always_search) {
  const int most =
      is_certain(request) ? tuning.exact.most_stops_for_optimal_plan : tuning.robust.most_stops_for_every_order;
  return !always_search && !improves_saved_plan(request) && stops_left(request) <= most;
}

Round round_at_mean_start(const PolicyRequest& request) {
  return {request.scenario, request.traffic, at_mean_start(request).start};
}

/// The scenario's schedules, each with the best stopovers for mean times.
std::vector<Plan> scheduled_plans(const PolicyRequest& request, const Round& round) {
  std::vector<Plan> plans;
  plans.reserve(request.scenario.schedules.size());
  for (const Schedule& schedule : request.scenario.schedules)
    plans.push_back(plan_along(round, scheduled_order(round, schedule)));
  return plans;
}

/// The plan of `fixed`, and on a long round one for the belief's mean times. Where times are all but certain, the
/// search on sample days can fall far short of these.
std::vector<Plan> plans_on_mean_times(const PolicyRequest& request, const Round& round, bool always_search,
                                      double effort) {
  const bool is_long = round.size() > tuning.exact.most_stops_for_optimal_plan;
  const PolicyRequest nominal{
      request.scenario, request.scenario.traffic("nominal"), {}, request.start, request.workshop};
  std::vector<Plan> plans{fixed_plan(nominal, always_search, effort)};
  for (int place = 1; place <= round.size() && !round.stays.empty(); ++place) {
    double& stay = plans.front().stopovers[place];
    stay = std::clamp(stay * round.stays[place].factor, round.stops[place].min_stopover, round.stops[place].stopover);
  }
  const Round plain(nominal.scenario, nominal.traffic, nominal.start);
  if (is_long &&
      (round.has_windows() || round.time != plain.time || round.works != plain.works || round.stops != plain.stops)) {
    Round believed = round;
    if (believed.has_timed_travel()) believed.average_windows();  // Far quicker, and it is only a beginning.
    believed.keep_windows_for(round.time, round.time + round.rough_duration());
    plans.push_back(searched_plan(believed, effort / 4, SolverContext::progress_of(request)));
  }
  return plans;
}

Plan cheapest_plan(const PolicyRequest& request, const Round& round, const std::vector<Plan>& schedules,
                   bool always_search, double effort) {
  if (is_certain(request)) return fixed_plan(at_mean_start(request), always_search, effort);
  const std::optional<double> time = request.start.time;
  const RobustSearch search(round, time, SolverContext::progress_of(request));
  // fixed's plan comes first, so robust leaves it only for one that does better.
  std::vector<Plan> plans = plans_on_mean_times(request, round, always_search, effort);
  if (robust_tries_every_order(request, always_search)) {
    std::ranges::move(search.from_every_order(), std::back_inserter(plans));
    const Plan best = search.best_of(std::move(plans));
    return search.misjudges(best) ? best_order_for_rare_days(round, time, best) : best;
  }
  plans.insert(plans.end(), schedules.begin(), schedules.end());
  std::vector<Plan> found = search.from_search(plans, effort);
  std::vector<Plan> finalists = found;
  std::erase_if(finalists,
                [&](const Plan& plan) { return plan.cost > tuning.robust.finalists_margin * found.front().cost; });
  finalists.resize(std::min(finalists.size(), tuning.robust.most_finalists));
  // The search knows stays by the hour only by their means, so it may have given up a better plan.
  if (round.roads->has_timed_stays()) finalists.insert(finalists.end(), plans.begin(), plans.end());
  Plan best = search.best_of(std::move(finalists));
  if (!search.misjudges(best)) return best;
  found.insert(found.end(), plans.begin(), plans.end());
  return searched_for_rare_days(round, time, best, std::move(found), effort);
}

/// What brief searches, on mean times and then on sample days, make of a saved plan. Its stopovers are not yet tuned.
/// Empty without one.
std::optional<Plan> improved_saved_plan(const PolicyRequest& request, const Round& round, double effort) {
  const auto saved = order_to_improve(request, round);
  if (!saved || is_certain(request)) return std::nullopt;
  const RobustSearch search(round, request.start.time, SolverContext::progress_of(request));
  std::vector<Plan> starts{plan_along(round, *saved)};
  Round believed = round;
  if (believed.has_windows()) believed.average_windows();  // Far quicker, and it is only a beginning.
  const double share = std::min(effort, 1.0);
  starts.push_back(
      searched_plan(believed, share * tuning.lookup.first_search_effort, SolverContext::progress_of(request), saved));
  return search.from_search(starts, share * tuning.lookup.routing_effort).front();
}

Plan scheduled_robust_plan(const PolicyRequest& request, const OpenLoopOptions& options) {
  const Round round = round_at_mean_start(request);
  Plan plan = plan_along(round, scheduled_order(round, *options.schedule));
  if (is_certain(request)) return plan;
  const RobustSearch search(round, request.start.time, {});
  plan = search.best_of({plan});
  return search.misjudges(plan) ? retuned_for_rare_days(round, request.start.time, plan) : plan;
}

std::shared_ptr<const Strategy> with_stopovers_on_arrival(const PolicyRequest& request, const Order& order,
                                                          StrategyFacts facts) {
  const auto can_be_cut = [](const Stop& stop) { return stop.min_stopover < stop.stopover; };
  if (facts.exact.value_or(false) && order.size() > 1 && !is_certain(request) &&
      std::ranges::any_of(request.scenario.stops, can_be_cut)) {
    facts.exact = false;
    facts.notes.emplace_back("Its order is the best for frozen stopovers; another may suit stopovers that adapt.");
  }
  PolicyTable table = expected_cost_table(request, StateGraph(round_at_mean_start(request), order, 1), /*refine=*/1,
                                          "choosing stopovers", facts);
  table.decisions.reset();
  return table_strategy(std::make_shared<PolicyTable>(std::move(table)), std::move(facts));
}

std::shared_ptr<const Strategy> solve_robust(const PolicyRequest& asked) {
  const LearntRequest learnt(asked, solve_robust);
  const PolicyRequest& request = learnt.request();
  const OpenLoopOptions options(request);
  const Plan plan = options.schedule != nullptr ? scheduled_robust_plan(request, options)
                                                : robust_plan(request, options.always_search, options.effort);
  StrategyFacts facts{.predicted_cost = plan.cost, .notes = learnt.notes(), .prediction_margin = plan.margin};
  options.state_frozen(facts);
  state_belief(request, DefaultBelief::simulated, facts);
  if (options.schedule == nullptr) {
    facts.exact = robust_tries_every_order(request, options.always_search) && !plan.unproved;
  }
  if (plan.unproved) {
    facts.notes.emplace_back("A few dear days carry much of its cost, and may hide a better plan from its samples.");
  }
  if (options.stopover_on_arrival) return with_stopovers_on_arrival(request, plan.order, std::move(facts));
  const Round round = round_at_mean_start(request);
  if (round.roads->has_shared_stays())
    add_caveat(facts,
               "As the stays share a factor, only sample days judge its plans, and rare days may hide from them.");
  if (round.roads->has_dependent_stays()) predict_from_sample_days(request, *frozen_strategy(round, plan, {}), facts);
  return frozen_strategy(round, plan, facts);
}

std::string check_robust(const PolicyRequest& request) {
  const OpenLoopOptions options(request);
  if (options.schedule != nullptr) return "";
  return robust_tries_every_order(request, options.always_search) ? "every order"
                                                                  : "a search, which does not try every order";
}

}  // namespace

bool is_certain(const PolicyRequest& request) {
  if (!request.start.time && !is_constant(request.traffic.start_delay)) return false;
  const Roads roads(request.scenario, request.traffic);
  return roads.is_certain() && !roads.has_timed_stays();  // Mean times say too little of those.
}

PolicyRequest at_mean_start(PolicyRequest request) {
  request.start = with_time(request.scenario, request.start, mean_of(request.traffic.start_delay));
  return request;
}

Plan robust_plan(const PolicyRequest& request, bool always_search, double effort) {
  SolverInputs inputs(fmt::format("robust {} {}", always_search, effort), request.scenario, request.traffic,
                      request.start);
  return SolverContext::shared_plan(request, std::move(inputs), [&] {
    const Round round = round_at_mean_start(request);
    if (const auto improved = improved_saved_plan(request, round, effort))
      return RobustSearch(round, request.start.time, SolverContext::progress_of(request)).best_of({*improved});
    const std::vector<Plan> schedules = scheduled_plans(request, round);
    const Plan cheapest = cheapest_plan(request, round, schedules, always_search, effort);
    return shortest_as_cheap(round, request.start.time, cheapest, schedules, effort,
                             SolverContext::progress_of(request));
  });
}

Order robust_order(const PolicyRequest& request, double effort) {
  const auto improved =
      improves_saved_plan(request) ? improved_saved_plan(request, round_at_mean_start(request), effort) : std::nullopt;
  return improved ? improved->order : robust_plan(request, /*always_search=*/false, effort).order;
}

PolicyEntry robust_entry() {
  return {
      .name = "robust",
      .summary = "The strongest open loop: the frozen order and stopovers of least expected cost under the traffic.",
      .options = OpenLoopOptions::declared(DefaultBelief::simulated),
      .solve = solve_robust,
      .check = check_robust,
      .revision = 4};
}

}  // namespace tourloop
