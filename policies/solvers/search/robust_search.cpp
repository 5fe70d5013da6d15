#include "policies/solvers/search/robust_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/parallel.hpp"
#include "policies/solvers/evaluation/propagated_costs.hpp"
#include "policies/solvers/evaluation/sampled_costs.hpp"
#include "policies/solvers/search/local_search.hpp"
#include "policies/solvers/search/shared_progress.hpp"
#include "policies/solvers/search/tune_stopovers.hpp"
#include "policies/solvers/tuning.hpp"
#include "sim/traffic/sampler.hpp"

namespace tourloop {
namespace {

enum Stream : std::uint64_t { for_choosing = 0, for_searching = 2 };

void keep_promising(std::vector<Plan>& plans, std::size_t most) {
  std::ranges::stable_sort(plans, {}, &Plan::cost);
  plans.resize(std::min(plans.size(), most));
  std::erase_if(plans, [limit = plans.front().cost * tuning.robust.sampling_margin](const Plan& plan) {
    return plan.cost > limit;
  });
}

/// No start and no stopovers make the order of `hurried`, which has the shortest, cost less.
double bound_of(SampledCosts& costs, const Plan& hurried) {
  const Round& round = costs.round();
  // No stopovers beat the shortest at no price, where an earlier day is never dearer.
  if (round.useful_leeway() == 0) {
    return round.later_is_never_cheaper() ? costs.mean_cost(hurried) - price_of_cuts(round, hurried) : 0;
  }
  costs.freeze(hurried);
  costs.rewind(0);
  double bound = 0;
  for (int position = 0, at = 0; position <= round.size(); ++position) {
    const int next = position < round.size() ? hurried.order[position] : 0;
    const Reached reached = costs.step(at, next);
    bound += reached.tardiness_cost + least_time_cost(round, at, next, reached);
    at = next;
  }
  return bound;
}

}  // namespace

RobustSearch::RobustSearch(const Round& round, std::optional<double> time, Progress progress)
    : round_(round), time_(time), progress_(std::move(progress)) {}

std::size_t RobustSearch::search_days() const {
  // Rare events need more days to show.
  const std::size_t days = tuning.robust.search_days(round_.size());
  return round_.roads->has_incidents() ? 2 * days : days;
}

std::size_t RobustSearch::choosing_days() const {
  const std::size_t days = tuning.robust.choosing_days(round_.size());
  return has_slow_steps() ? days / 2 : days;
}

double RobustSearch::moves(double effort) const {
  const double stops = round_.size();
  if (has_slow_steps()) effort /= 2;
  return effort * std::min(tuning.robust.moves_a_stop_cubed * stops * stops * stops,
                           tuning.robust.moves_at_100_stops *
                               std::pow(std::max(stops / 100, 1.0), tuning.robust.growth_of_moves));
}

std::vector<Plan> RobustSearch::from_every_order() const {
  constexpr std::size_t most_kept = 12;
  const auto stops = static_cast<std::size_t>(round_.size());
  std::vector<std::vector<Plan>> by_first_stop(stops);
  SharedProgress progress(progress_, "trying every frozen order", stops);
  parallel_ranges(stops, 1, [&](std::size_t first, std::size_t /*end*/) {
    SampledCosts costs(round_, time_, search_days(), for_searching);
    Order order = round_.file_order();
    std::rotate(order.begin(), order.begin() + first, order.begin() + first + 1);
    std::vector<Plan>& plans = by_first_stop[first];
    do {
      if (!round_.rules->allows(order)) continue;
      Plan plan = hurried_plan(round_, order);
      plan.cost = bound_of(costs, plan);
      plans.push_back(std::move(plan));
    } while (std::next_permutation(order.begin() + 1, order.end()));
    std::ranges::stable_sort(plans, {}, &Plan::cost);

    double least = never;
    for (Plan& plan : plans) {
      if (plan.cost > least * tuning.robust.sampling_margin) break;
      tune_stopovers(costs, plan, /*halvings=*/1);
      least = std::min(least, plan.cost);
    }
    progress.report(first, 1);
  });
  std::vector<Plan> plans;
  for (const auto& some : by_first_stop) plans.insert(plans.end(), some.begin(), some.end());
  if (!plans.empty()) keep_promising(plans, most_kept);
  return plans;
}

std::vector<Plan> RobustSearch::from_annealing(const std::vector<Plan>& starts, double effort) const {
  struct Stage {
    double heat = 0;
    double share_of_moves = 0;
    std::size_t days = 0;
  };
  const std::size_t chains = is_long() ? 2 : 6;
  // Stopovers are tuned between these, as the order settles.
  std::vector<Stage> stages{{is_long() ? 0.5 : 1, 0.5, search_days()}, {is_long() ? 0.2 : 0.3, 0.5, search_days()}};
  // A long order comes to suit the accidents of its own sample, which a cool stage on many more days undoes.
  if (is_long() && !has_slow_steps())
    stages = {{1, 0.2, search_days()}, {0.3, 0.1, search_days()}, {0.05, 0.25, 2 * choosing_days()}};

  std::vector<Plan> plans(chains);
  SharedProgress progress(progress_, "searching for a robust order", chains * stages.size());
  parallel_ranges(chains, 1, [&](std::size_t chain, std::size_t /*end*/) {
    Plan plan = starts[chain % starts.size()];
    for (std::size_t stage = 0; stage < stages.size(); ++stage) {
      const auto [heat, share_of_moves, days] = stages[stage];
      SampledCosts costs(round_, time_, days, for_searching + chain);
      if (days == search_days()) tune_stopovers(costs, plan, /*halvings=*/1);
      costs.freeze(plan);
      CurrentSolution solution(costs.frozen(), costs);
      solution.hold(plan.order);
      const std::size_t part = chain * stages.size() + stage;
      anneal(solution, round_,
             {moves(effort) * share_of_moves / static_cast<double>(chains), heat, subkey(2, part),
              [&](double done) { progress.report(part, done); }, /*breadth=*/is_long() ? 4.0 : 1.0});
      plan.order = solution.order();
    }
    plans[chain] = std::move(plan);
  });
  return plans;
}

void RobustSearch::race(std::vector<Plan>& candidates) const {
  // Untuned, a plan can cost several times what it might.
  const double margin = has_slow_steps() ? 3 : tuning.robust.sampling_margin;
  parallel_ranges(candidates.size(), 1, [&](std::size_t i, std::size_t /*end*/) {
    SampledCosts costs(round_, time_, search_days(), for_choosing);
    candidates[i].cost = costs.mean_cost(candidates[i]);
    if (!has_slow_steps()) tune_stopovers(costs, candidates[i], /*halvings=*/1);
  });
  const double least = std::ranges::min(candidates, {}, &Plan::cost).cost;
  std::erase_if(candidates, [&](const Plan& plan) { return plan.cost > margin * least; });
}

Plan RobustSearch::best_of(std::vector<Plan> candidates) const {
  for (auto plan = candidates.begin(); plan != candidates.end(); ++plan) {
    const auto same_order = [&](const Plan& other) { return other.order == plan->order; };
    candidates.erase(std::remove_if(plan + 1, candidates.end(), same_order), candidates.end());
  }
  const int stops = round_.size();
  if (stops > tuning.robust.most_stops_for_every_order && candidates.size() > 1) race(candidates);
  SharedProgress progress(progress_, "tuning frozen stopovers", candidates.size());
  parallel_ranges(candidates.size(), 1, [&](std::size_t i, std::size_t /*end*/) {
    SampledCosts costs(round_, time_, choosing_days(), for_choosing);
    tune_stopovers(costs, candidates[i], tuning.robust.halvings(stops));
    progress.report(i, 1);
  });
  return priced(round_, time_, std::ranges::min(candidates, {}, &Plan::cost));
}

bool RobustSearch::misjudges(const Plan& plan) const {
  const auto error_on = [&](std::size_t days, Stream stream) {
    return std::abs(SampledCosts(round_, time_, days, stream).mean_cost(plan) - plan.cost) - plan.margin / 2;
  };
  const double allowed = plan.cost * tuning.robust.allowed_error(round_.size());
  return error_on(choosing_days(), for_choosing) > allowed || error_on(search_days(), for_searching) > 7 * allowed;
}

}  // namespace tourloop
