#include "policies/sdp.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "policies/built_in.hpp"
#include "policies/coarse_to_fine.hpp"
#include "policies/expected_cost.hpp"
#include "policies/from_the_road.hpp"
#include "policies/planning_options.hpp"
#include "policies/policy_spec.hpp"
#include "policies/robust.hpp"
#include "policies/solvers/planning/start_groups.hpp"

namespace tourloop {
namespace {

double refine_of(const PolicyRequest& request) { return number_option(request, "refine", 0.1, 100).value_or(1); }

/// The groups of days that each get a corridor of their own. A width of 1 asks for one order.
std::vector<StartGroup> corridor_groups(const PolicyRequest& request) {
  const int width = width_of(request);
  if (request.start.time || width == 1 || width >= stops_left(request)) return {StartGroup{}};
  return start_groups(Round(request.scenario, request.traffic, request.start));
}

std::string check_learnt_sdp(const PolicyRequest& request) {
  effort_of(request);
  const int width = width_of(request);
  const double refine = refine_of(request);
  const double bytes = prunes_coarse_to_fine(request, width) ? coarse_solve_memory(request, width)
                                                             : expected_cost_memory(request, width, refine);
  return check_programme(request, width, bytes * static_cast<double>(corridor_groups(request).size()));
}

/// Any corridor lies round `base`, or where that is null, round the order of `robust`.
std::shared_ptr<const Strategy> solve_on_one_graph(const PolicyRequest& request, std::vector<std::string> notes,
                                                   const Order* base = nullptr) {
  const int stops = stops_left(request);
  const int width = width_of(request);
  const Round plain(request.scenario, {}, request.start);
  const bool prunes = prunes_coarse_to_fine(request, width);
  Order order = base != nullptr ? *base : plain.any_order();
  if (base == nullptr && (width < stops || prunes)) order = robust_order(request, effort_of(request));
  StrategyFacts facts = programme_facts(stops, width, 0);
  state_belief(request, DefaultBelief::simulated, facts);
  facts.notes = std::move(notes);
  StateGraph graph(plain, std::move(order), width);
  if (prunes) {
    graph = pruned_coarse_to_fine(request, graph);
    facts.exact = false;
    facts.notes.emplace_back(
        "It keeps to the orders that quick solves for an ordinary and a slow day found of use; "
        "window=all, or a width, asks for all.");
  }
  PolicyTable table = expected_cost_table(request, std::move(graph), refine_of(request), "solving sdp", facts);
  return table_strategy(std::make_shared<PolicyTable>(std::move(table)), std::move(facts));
}

std::shared_ptr<const Strategy> solve_by_start(const PolicyRequest& request, std::vector<StartGroup> groups) {
  StrategyFacts facts = programme_facts(stops_left(request), width_of(request), 0);
  state_belief(request, DefaultBelief::simulated, facts);
  facts.notes = {fmt::format("It has {} corridors, and takes the one made for the day's start delay.", groups.size())};
  // One planned start must serve every group, so it is settled first.
  Scenario settled = request.scenario;
  settled.latest_start = 0;
  settled.schedules.clear();
  facts.planned_start = 0;
  if (Round(request.scenario, request.traffic, request.start).useful_leeway() > 0) {
    facts.planned_start = robust_plan(request, /*always_search=*/false, effort_of(request)).start;
    facts.notes.emplace_back("It takes the planned start of robust.");
    for (StartGroup& group : groups) group.delay_by(facts.planned_start);
  }
  double cost = 0;
  double margin = 0;
  std::vector<std::shared_ptr<const Strategy>> strategies;
  for (const StartGroup& group : groups) {
    Traffic belief = request.traffic;
    belief.start_delay = group.start_delay;
    strategies.push_back(solve_on_one_graph({settled, belief, request.options, request.start, request.workshop}, {}));
    const StrategyFacts own = strategies.back()->facts();
    cost += group.chance * own.predicted_cost.value_or(0);
    margin += group.chance * own.prediction_margin.value_or(0);
    facts.grid_step = std::max(facts.grid_step, own.grid_step);
    for (const std::string& note : own.notes) {
      if (std::ranges::count(facts.notes, note) == 0) facts.notes.push_back(note);
    }
  }
  facts.predicted_cost = cost;
  facts.prediction_margin = margin;
  return strategy_by_start(std::move(groups), std::move(strategies), std::move(facts));
}

std::shared_ptr<const Strategy> solve_sdp(const PolicyRequest& asked) {
  const LearntRequest learnt(asked, solve_sdp);
  const PolicyRequest& request = learnt.request();
  check_learnt_sdp(request);
  std::vector<StartGroup> groups = corridor_groups(request);
  return groups.size() == 1 ? solve_on_one_graph(request, learnt.notes()) : solve_by_start(request, std::move(groups));
}

std::string check_sdp(const PolicyRequest& asked) { return check_learnt_sdp(LearntRequest(asked).request()); }

}  // namespace

std::shared_ptr<const Strategy> sdp_around(const PolicyRequest& request, const Order& order) {
  return solve_on_one_graph(request, {}, &order);
}

PolicyEntry sdp_entry() {
  return {.name = "sdp",
          .summary = "The closed loop of least expected cost under the traffic, with stopovers chosen on arrival.",
          .options = {assume_option(DefaultBelief::simulated),
                      width_option("robust"),
                      effort_option(),
                      {"refine", "X", "Divides the step of the time grid, which comes from the scenario. Default: 1."}},
          .solve = solve_sdp,
          .check = check_sdp,
          .revision = 4};
}

}  // namespace tourloop
