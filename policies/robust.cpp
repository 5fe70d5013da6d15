#include "policies/robust.hpp"

#include <fmt/core.h>

#include "policies/built_in.hpp"
#include "policies/fixed.hpp"
#include "policies/planning_options.hpp"
#include "policies/sdp.hpp"
#include "policies/solvers/exact/optimal_plan.hpp"
#include "policies/solvers/exact/order_stopovers.hpp"
#include "policies/solvers/search/robust_search.hpp"
#include "policies/solvers/search/searched_plan.hpp"
#include "policies/workshop.hpp"
#include "sim/distribution.hpp"

namespace tourloop {
namespace {

bool robust_tries_every_order(const PolicyRequest& request, bool always_search) {
  const int most = is_certain(request) ? most_stops_for_optimal_plan : most_stops_for_every_frozen_order;
  return !always_search && stops_left(request) <= most;
}

Round round_at_mean_start(const PolicyRequest& request) {
  return {request.scenario, request.traffic, at_mean_start(request).start};
}

Plan search_robust_plan(const PolicyRequest& request, bool always_search, double effort) {
  const Round round = round_at_mean_start(request);
  const Progress progress = Workshop::progress_of(request);
  const RobustSearch search(round, request.start.time, progress);
  // fixed's plan comes first, so robust leaves it only for one that does better.
  const PolicyRequest nominal{
      request.scenario, request.scenario.traffic("nominal"), {}, request.start, request.workshop};
  std::vector<Plan> candidates{fixed_plan(nominal, always_search, effort)};
  std::vector<Plan> found;
  if (robust_tries_every_order(request, always_search)) {
    found = search.from_every_order();
  } else {
    const Round plain(nominal.scenario, nominal.traffic, nominal.start);
    if (round.has_windows() || round.time != plain.time || round.works != plain.works) {
      Round believed = round;
      believed.keep_windows_for(round.time, round.time + round.rough_duration());
      candidates.push_back(searched_plan(believed, effort / 5, progress));
    }
    found = search.from_annealing(candidates, effort);
  }
  candidates.insert(candidates.end(), found.begin(), found.end());
  return search.best_of(std::move(candidates));
}

Plan scheduled_robust_plan(const PolicyRequest& request, const OpenLoopOptions& options) {
  const Round round = round_at_mean_start(request);
  const Plan plan = plan_along(round, options.scheduled_order(round));
  return is_certain(request) ? plan : RobustSearch(round, request.start.time, {}).best_of({plan});
}

std::shared_ptr<const Strategy> solve_robust(const PolicyRequest& request) {
  const OpenLoopOptions options(request);
  const Plan plan = options.schedule != nullptr ? scheduled_robust_plan(request, options)
                                                : robust_plan(request, options.always_search, options.effort);
  StrategyFacts facts{.predicted_cost = plan.cost};
  if (options.schedule == nullptr) facts.exact = robust_tries_every_order(request, options.always_search);
  if (options.stopover_on_arrival) {
    RuleBook book = expected_cost_book(request, StateGraph(plan.order, 1), /*refine=*/1, "choosing stopovers", facts);
    book.decisions.reset();
    return book_strategy(std::make_shared<RuleBook>(std::move(book)), facts);
  }
  if (!is_certain(request))
    facts.notes.emplace_back("It plans on sample days of its own, so its predicted cost is an estimate.");
  return frozen_strategy(round_at_mean_start(request), plan, facts);
}

std::string check_robust(const PolicyRequest& request) {
  const OpenLoopOptions options(request);
  if (options.schedule != nullptr) return "";
  return robust_tries_every_order(request, options.always_search) ? "every order"
                                                                  : "a search, which does not try every order";
}

}  // namespace

bool is_certain(const PolicyRequest& request) {
  return (request.start.time || is_constant(request.traffic.start_delay)) &&
         !Roads(request.scenario, request.traffic).has_random_work();
}

PolicyRequest at_mean_start(PolicyRequest request) {
  if (!request.start.time) request.start.time = mean_of(request.traffic.start_delay);
  return request;
}

Plan robust_plan(const PolicyRequest& request, bool always_search, double effort) {
  if (is_certain(request)) return fixed_plan(at_mean_start(request), always_search, effort);
  SolverInputs inputs(fmt::format("robust {} {}", always_search, effort), request.scenario, request.traffic,
                      request.start);
  return Workshop::shared_plan(request, std::move(inputs),
                               [&] { return search_robust_plan(request, always_search, effort); });
}

PolicyEntry robust_entry() {
  return {
      .name = "robust",
      .summary = "The strongest open loop: the frozen order and stopovers of least expected cost under the traffic.",
      .options = OpenLoopOptions::declared(DefaultBelief::simulated),
      .solve = solve_robust,
      .check = check_robust};
}

}  // namespace tourloop
