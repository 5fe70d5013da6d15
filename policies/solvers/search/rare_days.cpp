// No sample that a search can afford meets the dear days of a round with huge weights. Without this step, the plans of
// such rounds cost up to twice as much.

#include "policies/solvers/search/rare_days.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "base/parallel.hpp"
#include "policies/solvers/evaluation/propagated_costs.hpp"
#include "policies/solvers/evaluation/sampled_costs.hpp"
#include "policies/solvers/search/local_search.hpp"
#include "policies/solvers/search/tune_stopovers.hpp"
#include "policies/solvers/tuning.hpp"

namespace tourloop {
namespace {

constexpr std::size_t screening_bins = 24;
/// How much too dear those few bins, and stopovers that are only roughly tuned, can make a plan look.
constexpr double screening_margin = 1.03;

Plan left_unproved(Plan plan) {
  plan.unproved = true;
  return plan;
}

/// The first of `plans` is priced. The others are tuned and priced, and the first of the cheapest is returned.
Plan cheapest_when_tuned(const Round& round, std::optional<double> time, std::vector<Plan> plans) {
  parallel_ranges(plans.size() - 1, 1, [&](std::size_t i, std::size_t /*end*/) {
    PropagatedCosts costs(round, time, tuning.robust.retuning_bins(round.size()));
    tune_stopovers(costs, plans[i + 1], tuning.robust.retuning_halvings(round.size()));
    plans[i + 1] = priced(round, time, plans[i + 1]);
  });
  return std::ranges::min(plans, {}, &Plan::cost);
}

/// Every order with a lower bound of at most `limit`, which becomes its cost. No stopovers are less late than the
/// shortest, and here those are free.
class OrdersWithin {
 public:
  OrdersWithin(PropagatedCosts& costs, double limit)
      : costs_(costs),
        round_(costs.round()),
        limit_(limit),
        plan_(hurried_plan(round_, round_.file_order())),
        served_(*round_.rules) {
    costs_.freeze(plan_);
    extend(0, 0);
  }

  std::vector<Plan> found;

 private:
  double bound_of_step(int position, int to) {
    const int from = position == 0 ? 0 : plan_.order[position - 1];
    costs_.rewind(position);
    const Reached reached = costs_.step(from, to);
    costs_.hold(position + 1);
    return reached.tardiness_cost + least_time_cost(round_, from, to, reached);
  }

  // NOLINTNEXTLINE(misc-no-recursion): as deep as the round has stops.
  void extend(int position, double bound) {
    if (bound > limit_) return;
    if (position == round_.size()) {
      plan_.cost = bound + bound_of_step(position, 0);
      if (plan_.cost <= limit_) found.push_back(plan_);
      return;
    }
    for (int other = position; other < round_.size(); ++other) {
      const int next = plan_.order[other];
      if (!served_.allows(next)) continue;
      std::swap(plan_.order[position], plan_.order[other]);
      served_.push(next);
      extend(position + 1, bound + bound_of_step(position, next));
      served_.keep_first(position);
      std::swap(plan_.order[position], plan_.order[other]);
    }
  }

  PropagatedCosts& costs_;
  const Round& round_;
  double limit_;
  Plan plan_;
  PartialOrder served_;
};

/// Raises each bound by what the order costs on sample days, which see the price of its cuts. They miss dear days,
/// which keeps it a bound. They can also meet one by ill luck, so the lower of two samples counts.
void raise_bounds_by_samples(const Round& round, std::optional<double> time, std::vector<Plan>& plans) {
  constexpr std::size_t days = 512;
  constexpr double sampling_error = 1.07;
  SampledCosts one(round, time, days, /*stream=*/50);
  SampledCosts other(round, time, days, /*stream=*/51);
  for (Plan& plan : plans) {
    Plan on_one = plan;
    Plan on_other = plan;
    tune_stopovers(one, on_one, /*halvings=*/1);
    tune_stopovers(other, on_other, /*halvings=*/1);
    plan.cost = std::max(plan.cost, std::min(on_one.cost, on_other.cost) / sampling_error);
  }
}

}  // namespace

Plan retuned_for_rare_days(const Round& round, std::optional<double> time, const Plan& plan) {
  if (round.size() > tuning.robust.most_stops_for_propagated_search) return left_unproved(plan);
  return cheapest_when_tuned(round, time, {plan, plan});
}

Plan best_order_for_rare_days(const Round& round, std::optional<double> time, const Plan& plan) {
  constexpr double most_operations = 3e8;  // Some two seconds.
  constexpr std::size_t most_finalists = 4;
  PropagatedCosts costs(round, time, screening_bins);
  Plan retuned = plan;
  tune_stopovers(costs, retuned, /*halvings=*/1);
  std::vector<Plan> orders = OrdersWithin(costs, retuned.cost * screening_margin).found;
  raise_bounds_by_samples(round, time, orders);
  std::ranges::stable_sort(orders, {}, &Plan::cost);

  std::vector<Plan> finalists{retuned};
  double least = retuned.cost;
  bool unproved = false;
  for (Plan& order : orders) {
    if (order.cost > least * screening_margin) break;
    if (order.order == plan.order) continue;
    if (costs.operations() > most_operations) {
      unproved = order.cost < 0.99 * least;
      break;
    }
    tune_stopovers(costs, order, /*halvings=*/1);
    least = std::min(least, order.cost);
    finalists.push_back(order);
  }
  std::erase_if(finalists, [&](const Plan& finalist) { return finalist.cost > least * screening_margin; });
  std::ranges::stable_sort(finalists, {}, &Plan::cost);
  finalists.resize(std::min(finalists.size(), most_finalists));
  finalists.insert(finalists.begin(), plan);
  Plan best = cheapest_when_tuned(round, time, std::move(finalists));
  best.unproved = unproved;
  return best;
}

Plan searched_for_rare_days(const Round& round, std::optional<double> time, const Plan& plan, std::vector<Plan> starts,
                            double effort) {
  if (round.size() > tuning.robust.most_stops_for_propagated_search) return left_unproved(plan);
  const auto improve_each = [&](const auto& improve) {
    parallel_ranges(starts.size(), 1, [&](std::size_t i, std::size_t /*end*/) {
      PropagatedCosts costs(round, time, /*bins=*/10);
      tune_stopovers(costs, starts[i], /*halvings=*/0);
      costs.freeze(starts[i]);
      CurrentSolution solution(costs.frozen(), costs);
      solution.hold(starts[i].order);
      improve(solution, i);
      starts[i].order = solution.order();
      starts[i].cost = costs.mean_cost(starts[i]);
    });
  };
  improve_each(
      [&](CurrentSolution& solution, std::size_t) { descend(solution, 0, round.size(), tuning.search.descent_reach); });
  const std::vector<double> heats{0.1, 0.5};
  starts.assign(heats.size(), Plan(std::ranges::min(starts, {}, &Plan::cost)));
  const double moves =
      effort * std::min(tuning.robust.moves_a_stop_squared * round.size() * round.size(), tuning.robust.most_moves);
  improve_each([&](CurrentSolution& solution, std::size_t chain) {
    anneal(solution, MoveTables(round), {moves / static_cast<double>(heats.size()), heats[chain], chain});
  });
  starts.insert(starts.begin(), plan);
  return cheapest_when_tuned(round, time, std::move(starts));
}

}  // namespace tourloop
