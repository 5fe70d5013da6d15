// The search on sample days (routing/) doesn't replace this one. By itself it ends 18% to 90% above the optima of the
// five public instances with loose due dates.

#include "policies/solvers/search/searched_plan.hpp"

#include <array>
#include <cmath>

#include "base/parallel.hpp"
#include "policies/solvers/exact/exact_recursion.hpp"
#include "policies/solvers/exact/order_stopovers.hpp"
#include "policies/solvers/search/local_search.hpp"
#include "policies/solvers/search/memetic_search.hpp"
#include "policies/solvers/search/shared_progress.hpp"
#include "policies/solvers/shortcuts.hpp"
#include "policies/solvers/tuning.hpp"
#include "sim/traffic/sampler.hpp"

namespace tourloop {
namespace {

/// For a long round under `travel_by_time`, where a move is slow to cost: most of the search is done on each leg's mean
/// time, and mild annealings then fit the order to the hours.
Plan annealed_by_the_hour(const Round& round, const std::optional<Order>& start, double effort,
                          const Progress& progress) {
  constexpr std::size_t chains = 2;
  constexpr std::array heats{0.3, 0.1};
  Round averaged = round;
  averaged.average_windows();
  const Plan first =
      plan_along(round, memetic_search(averaged, start ? *start : quick_order(averaged), effort / 2, progress).order);
  std::vector<Plan> plans(chains, first);
  SharedProgress shared(progress, "fitting the order to the hours", chains * heats.size());
  parallel_ranges(chains, 1, [&](std::size_t chain, std::size_t /*end*/) {
    for (std::size_t stage = 0; stage < heats.size(); ++stage) {
      const Round settled = leaving_as(with_stopovers_of(round, plans[chain]), plans[chain]);
      LabelCosts costs(settled);
      CurrentSolution solution(settled, costs);
      solution.hold(plans[chain].order);
      const std::size_t part = chain * heats.size() + stage;
      anneal(solution, MoveTables(settled),
             {effort / (2 * chains * heats.size()), heats.at(stage), subkey(3, part),
              [&](double done) { shared.report(part, done); }});
      plans[chain] = std::ranges::min(plans[chain], plan_along(round, solution.order()), {}, &Plan::cost);
    }
  });
  return std::ranges::min(plans, {}, &Plan::cost);
}

/// The best plan in a corridor round `plan`, again until that gains nothing. It also brings in the tie rules.
Plan polished(const Round& round, Plan plan) {
  constexpr int most_passes = 4;
  const int weight = round.has_timed_travel() ? tuning.search.polishing_weight_when_timed : 1;
  const int width = tuning.search.polishing_width(round.size() * weight);
  for (int pass = 0; pass < most_passes; ++pass) {
    const double before = plan.cost;
    plan = solve_exactly(round, StateGraph(round, plan.order, width)).plan();
    if (plan.cost >= before * (1 - 1e-9)) break;
  }
  return plan;
}

/// Of plans that cost nothing, one that still does after the longest delay: the tie rule, as far as a search finds it.
Order with_most_slack(Round round, Order order, double effort, const Progress& progress) {
  constexpr int halvings = 6;
  double last_due = round.time;
  for (const StopTerms& stop : round.stops)
    last_due = std::max(last_due, stop.charges_lateness() ? stop.due : last_due);
  double free = round.time;
  double too_late = last_due;
  for (const StopTerms& stop : round.stops) too_late = std::min(too_late, stop.due);
  for (int i = 0; i < halvings && free < too_late; ++i) {
    round.time = (free + too_late) / 2;
    const Plan later = memetic_search(round, order, effort / halvings, progress);
    if (later.cost == 0) order = later.order;
    (later.cost == 0 ? free : too_late) = round.time;
  }
  return order;
}

}  // namespace

Plan searched_plan(const Round& round, double effort, const Progress& progress, const std::optional<Order>& start) {
  const double stops = round.size();
  const SearchTuning& search = tuning.search;
  if (!round.has_cuts()) effort *= search.more_without_cuts;
  const bool is_timed = TimeRanges::are_needed(round, 1);
  const bool averages = takes(Shortcut::averaged_hours) && is_timed && stops > search.most_stops_searched_by_the_hour;
  if (is_timed && !averages) effort *= search.share_of_moves_when_timed;
  const double moves =
      effort * std::min(search.moves_a_stop_cubed * stops * stops * std::max(stops, search.least_stops_counted),
                        search.moves_at_100_stops * std::pow(std::max(stops / 100, 1.0), search.growth_of_moves));
  if (averages) return polished(round, annealed_by_the_hour(round, start, moves, progress));
  Plan plan = memetic_search(round, start ? *start : quick_order(round), moves, progress);
  if (plan.cost == 0) plan.order = with_most_slack(round, plan.order, moves / 2, progress);
  return polished(round, plan);
}

}  // namespace tourloop
