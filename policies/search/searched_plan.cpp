#include "policies/search/searched_plan.hpp"

#include <cmath>

#include "policies/exact/exact_recursion.hpp"
#include "policies/exact/order_stopovers.hpp"
#include "policies/search/local_search.hpp"
#include "policies/search/shared_progress.hpp"
#include "sim/parallel.hpp"
#include "sim/sampler.hpp"

namespace tourloop {
namespace {

constexpr int descent_reach = 50;

Order descended(const Round& round, const Order& order) {
  NominalCosts costs(round);
  HeldOrder held(round, costs);
  held.hold(order);
  descend(held, 0, round.size(), descent_reach);
  return held.order();
}

/// Where labels only bound the cost, rounds whose stopovers are settled in advance give second opinions.
std::vector<Round> rounds_to_search(const Round& round) {
  std::vector<Round> rounds{round};
  if (labels_are_exact(round)) return rounds;
  rounds.push_back(round);
  const Plan plan = plan_along(round, quick_order(round));
  for (const int place : plan.order) {
    Stop& stop = rounds.back().stops[place];
    stop.min_stopover = stop.stopover = plan.stopovers[place];
  }
  return rounds;
}

/// The cheapest of several annealings from `start`: fresh ones first, then milder ones from the best so far.
Plan annealed(const Round& round, const Order& start, double effort, const Progress& progress) {
  struct Stage {
    std::size_t chains;
    double heat;
  };
  const std::vector<Stage> stages =
      round.size() <= 150 ? std::vector<Stage>{{8, 1}, {2, 0.4}, {2, 0.25}} : std::vector<Stage>{{2, 1}, {2, 0.25}};
  std::size_t all_chains = 0;
  for (const Stage& stage : stages) all_chains += stage.chains;

  const std::vector<Round> rounds = rounds_to_search(round);
  Plan best = plan_along(round, start);
  SharedProgress shared(progress, "searching for a fixed order", all_chains);
  std::size_t first_chain = 0;
  for (const Stage& stage : stages) {
    std::vector<Plan> plans(stage.chains);
    parallel_ranges(stage.chains, 1, [&](std::size_t chain, std::size_t /*end*/) {
      const auto report = [&](double done) { shared.report(first_chain + chain, done); };
      const Round& searched = rounds[chain % rounds.size()];
      NominalCosts costs(searched);
      HeldOrder held(searched, costs);
      held.hold(best.order);
      anneal(held, searched,
             {effort / static_cast<double>(all_chains), stage.heat, subkey(1, first_chain + chain), report});
      descend(held, 0, round.size(), descent_reach);
      plans[chain] = plan_along(round, held.order());
    });
    first_chain += stage.chains;
    for (const Plan& plan : plans) {
      if (plan.cost < best.cost) best = plan;
    }
  }
  return best;
}

/// The best plan in a corridor round `plan`, again until that gains nothing. It also brings in the tie rules.
Plan polished(const Round& round, Plan plan) {
  constexpr int most_passes = 4;
  const int window = round.size() <= 150 ? 7 : (round.size() <= 400 ? 5 : 3);
  for (int pass = 0; pass < most_passes; ++pass) {
    const double before = plan.cost;
    plan = solve_exactly(round, StateGraph(plan.order, window)).plan();
    if (plan.cost >= before * (1 - 1e-9)) break;
  }
  return plan;
}

/// Of plans that cost nothing, one that still does after the longest delay: the tie rule, as far as a search finds it.
Order with_most_slack(Round round, Order order, double effort, const Progress& progress) {
  constexpr int halvings = 6;
  double last_due = round.time;
  for (const Stop& stop : round.stops) last_due = std::max(last_due, stop.weight > 0 ? stop.due : last_due);
  double free = round.time;
  double too_late = last_due;
  for (const Stop& stop : round.stops) too_late = std::min(too_late, stop.due);
  for (int i = 0; i < halvings && free < too_late; ++i) {
    round.time = (free + too_late) / 2;
    const Plan later = annealed(round, order, effort / halvings, progress);
    if (later.cost == 0) order = later.order;
    (later.cost == 0 ? free : too_late) = round.time;
  }
  return order;
}

}  // namespace

Order quick_order(const Round& round) {
  Order by_due = round.file_order();
  std::ranges::stable_sort(by_due, {}, [&](int place) { return round.stops[place].due; });
  by_due = descended(round, by_due);
  const Order by_distance = descended(round, round.nearest_order());
  return plan_along(round, by_due).cost <= plan_along(round, by_distance).cost ? by_due : by_distance;
}

Plan searched_plan(const Round& round, double effort, const Progress& progress) {
  const double stops = round.size();
  const double moves = effort * std::min(6e4 * stops * stops, 2.2e8 * std::pow(stops / 60, 0.35));
  Plan plan = annealed(round, quick_order(round), moves, progress);
  if (plan.cost == 0) plan.order = with_most_slack(round, plan.order, moves / 2, progress);
  return polished(round, plan);
}

}  // namespace tourloop
