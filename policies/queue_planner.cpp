#include "policies/queue_planner.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <map>
#include <utility>

#include "base/parallel.hpp"
#include "policies/planning_options.hpp"
#include "policies/robust.hpp"
#include "policies/sdp.hpp"
#include "policies/solver_context.hpp"
#include "policies/solvers/queues/docked_strategy.hpp"
#include "policies/solvers/queues/queue_search.hpp"
#include "policies/solvers/shortcuts.hpp"
#include "policies/solvers/tuning.hpp"
#include "sim/model/about_vehicle.hpp"
#include "sim/traffic/distribution.hpp"

namespace tourloop {

using PolicyOptions = std::map<std::string, std::string>;

/// The frozen plans of one group.
struct QueuePlanner::Planned {
  std::shared_ptr<const DockedFleet> fleet;
  PolicyOptions options;  ///< Of the `robust` whose plans they are.
  FleetPlans plans = {};
  std::vector<std::shared_ptr<const BelievedRound>> believed = {};
};

namespace {

using BelievedRounds = std::vector<std::shared_ptr<const BelievedRound>>;

/// Those of a policy's options that decide its frozen plans, but for its belief.
PolicyOptions plan_options(PolicyOptions options) {
  std::erase_if(options, [](const auto& option) {
    return option.first != "schedule" && option.first != "orders" && option.first != "effort";
  });
  return options;
}

std::string written_policy(const std::string& name, const PolicyOptions& options) {
  std::string text = name;
  for (const auto& [key, value] : options) text += (text == name ? ":" : ",") + key + "=" + option_value_text(value);
  return text;
}

/// The policies on planning times whose plans the search must not lose to.
std::vector<std::string> plain_rivals(const VehicleRounds& group, const PolicyOptions& options) {
  std::vector<std::string> policies;
  const auto given = options.find("schedule");
  if (given == options.end()) policies.emplace_back("fixed");
  for (const Schedule& schedule : group.front()->round.schedules) {
    const auto has_it = [&](const auto& vehicle) {
      return std::ranges::count(vehicle->round.schedules, schedule.name, &Schedule::name) > 0;
    };
    if ((given == options.end() || given->second == schedule.name) && std::ranges::all_of(group, has_it))
      policies.push_back(written_policy("fixed", {{"schedule", schedule.name}}));
  }
  return policies;
}

/// Whether the search will have `robust` solve the round for its queues, with all that it would know and choose alone.
bool is_solved_for_its_queues(const Round& round) {
  return round.size() >= tuning.queues.least_stops_solved_again && round.useful_leeway() == 0 &&
         !round.roads->has_dependent_stays();
}

BelievedRounds believed_rounds(const DockedFleet& fleet, const FleetPlans& plans,
                               const std::function<void()>& check_in) {
  const std::vector<PlayedDays> played =
      FleetEvaluation(fleet.vehicles, fleet.belief, FleetEvaluation::Purpose::choosing, check_in)
          .play(fleet.strategies_of(plans));
  BelievedRounds rounds;
  for (std::size_t vehicle = 0; vehicle < fleet.size(); ++vehicle)
    rounds.push_back(std::make_shared<const BelievedRound>(fleet, vehicle, plans[vehicle], played[vehicle]));
  return rounds;
}

/// Calls `solve` with a request for one vehicle's believed round.
template <class Solve>
auto solve_believed(const VehicleRound& vehicle, const BelievedRound& believed, const PolicyOptions& options,
                    const std::function<void()>& check_in, const Solve& solve) {
  SolverContext context([&](std::string_view /*task*/, double /*done*/) { check_in(); });
  context.work_for(&vehicle);
  const PolicyRequest request{believed.scenario, believed.traffic, options, {}, &context};
  return about_vehicle(&vehicle, [&] { return solve(request); });
}

/// `robust` for each of `vehicles`, from the start that it has and for the queues that `plans` make.
FleetPlans solved_again(const DockedFleet& fleet, FleetPlans plans, const std::vector<std::size_t>& vehicles,
                        const OpenLoopOptions& options, const std::function<void()>& check_in) {
  const BelievedRounds believed = believed_rounds(fleet, plans, check_in);
  side_by_side(vehicles.size(), [&](std::size_t index) {
    const std::size_t vehicle = vehicles[index];
    const DockedRound& own = fleet.rounds[vehicle];
    const Plan found = solve_believed(
        *fleet.vehicles[vehicle], *believed[vehicle], {}, check_in,
        [&](const PolicyRequest& request) { return robust_plan(request, options.always_search, options.effort); });
    plans[vehicle].order = found.order;
    for (const int stop : found.order)
      plans[vehicle].stopovers[stop] = stay_without_queue(own.round, *believed[vehicle], stop, found.stopovers[stop]);
  });
  return plans;
}

/// `plan` with the stops of `start` first. Unless one of those has docks, whose queue a later start would change, it
/// also sets out so as to leave the last of them at the time of `start`.
Plan plan_through(const DockedRound& own, Plan plan, const Start& start) {
  Order order = start.visited;
  std::ranges::copy_if(plan.order, std::back_inserter(order),
                       [&](int stop) { return std::ranges::count(start.visited, stop) == 0; });
  plan.order = own.round.rules->repaired(std::move(order));
  if (!start.time || std::ranges::any_of(start.visited, [&](int stop) { return own.has_docks(stop); })) return plan;
  PlannedDay day(own.round, plan.start + mean_of(own.round.roads->start_delay()));
  for (const int stop : start.visited) day.visit(stop, plan.stopovers[stop]);
  plan.start += *start.time - day.time();
  return plan;
}

bool adapts_on_the_road(const PolicySpec& policy) {
  const auto stopover = policy.options.find("stopover");
  return policy.name == "sdp" || (stopover != policy.options.end() && stopover->second == "arrival");
}

/// What a strategy for queues says of itself, but for its prediction. `facts` are those of its closed loop, if any.
StrategyFacts facts_with_queues(const PolicySpec& policy, const std::string& belief, StrategyFacts facts) {
  const auto schedule = policy.options.find("schedule");
  facts.schedule = schedule == policy.options.end() ? "" : schedule->second;
  facts.exact = facts.schedule.empty() ? std::optional(false) : std::nullopt;
  facts.allows_for_delays = true;
  facts.belief = policy.options.contains("assume") ? belief : "";
  if (policy.name == "sdp") return facts;
  facts.frozen = adapts_on_the_road(policy) ? Frozen::order : Frozen::order_and_stopovers;
  facts.window.reset();
  return facts;
}

void add_prediction(StrategyFacts& facts, const std::vector<double>& costs) {
  constexpr double standard_errors = 3.3;  // An interval of 99.9%, as a fleet has many predictions to check.
  const auto days = static_cast<double>(costs.size());
  const double mean = mean_over_days(costs);
  double squares = 0;
  for (const double cost : costs) squares += (cost - mean) * (cost - mean);
  facts.predicted_cost = mean;
  facts.prediction_margin = standard_errors * std::sqrt(squares) / days;
  std::erase_if(facts.notes, [](const std::string& note) { return note.starts_with("Its predicted cost"); });
  facts.notes.emplace_back("It plans for the queues at the docks by a search.");
  facts.notes.emplace_back("Its predicted cost is its mean over sample days of the whole fleet.");
}

}  // namespace

bool plans_for_queues(const PolicySpec& policy) { return policy.name == "robust" || policy.name == "sdp"; }

void QueuePlanner::for_each_group(
    std::size_t count, const char* task,
    const std::function<void(std::size_t, const std::function<void(double)>&)>& work) const {
  std::atomic<double> all_done = 0;
  side_by_side(count, [&](std::size_t group) {
    std::atomic<double> own_done = 0;
    const auto report = [&](double done) {
      if (done > own_done) all_done += (done - own_done.exchange(done)) / static_cast<double>(count);
      services_.report(task, std::min(all_done.load(), 1.0));
    };
    work(group, report);
    report(1);
  });
}

std::vector<FleetPlans> QueuePlanner::rival_plans(const DockedFleet& fleet, const PolicyOptions& options) const {
  const auto solve_alone = [&](const VehicleRounds& vehicles, const std::string& policy) {
    return vehicles.empty() ? FleetStrategy() : services_.solve_alone(vehicles, fleet.belief, policy);
  };
  const std::string robust = written_policy("robust", options);
  std::vector<FleetPlans> rivals(1);
  for (const std::string& policy : plain_rivals(fleet.vehicles, options))
    rivals.push_back(fleet.plans_of(solve_alone(fleet.vehicles, policy)));
  if (takes(Shortcut::stand_in_plans) && !options.contains("schedule")) {
    // A round that will be solved for its queues needn't first be solved without them: `fixed` stands in.
    FleetStrategy strategies = solve_alone(fleet.vehicles, "fixed");
    VehicleRounds others;
    for (std::size_t vehicle = 0; vehicle < fleet.size(); ++vehicle) {
      if (!is_solved_for_its_queues(fleet.rounds[vehicle].round)) others.push_back(fleet.vehicles[vehicle]);
    }
    for (std::size_t at = 0; const auto& strategy : solve_alone(others, robust))
      strategies[std::ranges::find(fleet.vehicles, others[at++]) - fleet.vehicles.begin()] = strategy;
    rivals.front() = fleet.plans_of(strategies);
    if (meets_queues(fleet, rivals.front())) return rivals;
  }
  rivals.front() = fleet.plans_of(solve_alone(fleet.vehicles, robust));
  return rivals;
}

QueuePlanner::PlannedGroups QueuePlanner::frozen_plans(const std::vector<VehicleRounds>& groups,
                                                       const std::string& belief, const PolicySpec& policy) {
  const PolicyOptions options = plan_options(policy.options);
  const auto is_same = [](const auto& a, const auto& b) { return a->fleet == b->fleet && a->stops == b->stops; };
  PlannedGroups planned;
  std::vector<std::shared_ptr<Planned>> fresh;
  std::vector<std::vector<FleetPlans>> rivals;
  for (const VehicleRounds& group : groups) {
    const auto kept = std::ranges::find_if(kept_, [&](const auto& one) {
      return one->options == options && one->fleet->belief == belief &&
             std::ranges::equal(one->fleet->vehicles, group, is_same);
    });
    if (kept != kept_.end()) {
      planned.push_back(*kept);
      continue;
    }
    const auto fleet = std::make_shared<const DockedFleet>(group, belief);
    planned.push_back(fresh.emplace_back(std::make_shared<Planned>(Planned{fleet, options})));
    rivals.push_back(rival_plans(*fleet, options));
  }
  for_each_group(fresh.size(), "planning for the queues", [&](std::size_t group, const auto& report) {
    const DockedFleet& fleet = *fresh[group]->fleet;
    const Scenario& first = fleet.vehicles.front()->round;
    const OpenLoopOptions given({first, first.traffic(belief), options});
    const std::function<void()> check_in = [&] { report(0); };
    QueueSearchOptions search{.effort = given.effort, .keeps_orders = given.schedule != nullptr, .report = report};
    search.solve_again = [&](const FleetPlans& plans, const std::vector<std::size_t>& vehicles) {
      return solved_again(fleet, plans, vehicles, given, check_in);
    };
    fresh[group]->plans = search_for_queues(fleet, rivals[group], search);
    fresh[group]->believed = believed_rounds(fleet, fresh[group]->plans, check_in);
  });
  constexpr std::size_t policies_kept = 4;
  kept_.insert(kept_.begin(), fresh.begin(), fresh.end());
  kept_.resize(std::min(kept_.size(), policies_kept * groups.size()));
  return planned;
}

std::vector<std::vector<QueuedSolution>> QueuePlanner::solve(const std::vector<VehicleRounds>& groups,
                                                             const std::string& belief, const PolicySpec& policy) {
  const PlannedGroups planned = frozen_plans(groups, belief, policy);
  std::vector<std::vector<DockedDecisions>> decisions(groups.size());
  VehicleRounds vehicles;
  std::vector<std::pair<std::size_t, std::size_t>> members;
  for (std::size_t group = 0; group < groups.size(); ++group) {
    const Planned& own = *planned[group];
    for (auto& frozen : own.fleet->strategies_of(own.plans)) {
      const std::size_t vehicle = decisions[group].size();
      decisions[group].push_back(
          {{own.fleet, &own.fleet->rounds[vehicle]}, vehicle, std::move(frozen), own.believed[vehicle], nullptr});
      vehicles.push_back(groups[group][vehicle]);
      members.emplace_back(group, vehicle);
    }
  }
  const bool adapts = adapts_on_the_road(policy);
  const bool keeps_orders = policy.name != "sdp";
  const auto solve_loop = [&](std::size_t member) {
    const auto [group, vehicle] = members[member];
    const Order& order = planned[group]->plans[vehicle].order;
    DockedDecisions& own = decisions[group][vehicle];
    own.loop =
        solve_believed(*vehicles[member], *own.believed, keeps_orders ? PolicyOptions{{"window", "1"}} : policy.options,
                       services_.check_in, [&](const PolicyRequest& request) { return sdp_around(request, order); });
  };
  if (adapts) services_.for_each_vehicle(vehicles, belief, written_policy(policy.name, policy.options), solve_loop);

  std::vector<std::vector<QueuedSolution>> solutions(groups.size());
  for_each_group(groups.size(), "simulating the queues", [&](std::size_t group, const auto& report) {
    const FleetPlans& plans = planned[group]->plans;
    const auto evaluation = [&](FleetEvaluation::Purpose purpose) {
      return FleetEvaluation(groups[group], belief, purpose, [&] { report(0); });
    };
    const std::vector<Freedoms> freedoms =
        adapts ? best_freedoms(decisions[group], plans, keeps_orders, evaluation(FleetEvaluation::Purpose::choosing))
               : std::vector(plans.size(), no_freedom);
    FleetStrategy strategies;
    for (const DockedDecisions& own : decisions[group])
      strategies.push_back(docked_strategy(own, freedoms[own.vehicle], {.planned_start = plans[own.vehicle].start}));
    const std::vector<PlayedDays> played = evaluation(FleetEvaluation::Purpose::predicting).play(strategies);
    for (const DockedDecisions& own : decisions[group]) {
      Freedoms free = freedoms[own.vehicle];
      StrategyFacts facts = facts_with_queues(policy, belief, adapts ? own.loop->facts() : StrategyFacts{});
      facts.planned_start = plans[own.vehicle].start;
      add_prediction(facts, played[own.vehicle].costs);
      if (adapts && free != Freedoms{})
        facts.notes.emplace_back("Where deciding on the road didn't pay the fleet, it keeps to the plan of robust.");
      free.order = free.order && !keeps_orders;
      solutions[group].push_back({docked_strategy(own, free, std::move(facts)), played[own.vehicle].mean_queues()});
    }
  });
  return solutions;
}

QueuedSolution QueuePlanner::solve_from(const VehicleRounds& group, std::size_t vehicle, const std::string& belief,
                                        const PolicySpec& policy, const Start& start) {
  const std::shared_ptr<const Planned> planned = frozen_plans({group}, belief, policy).front();
  const DockedFleet& fleet = *planned->fleet;
  FleetPlans plans = planned->plans;
  plans[vehicle] = plan_through(fleet.rounds[vehicle], plans[vehicle], start);
  const auto played = FleetEvaluation(group, belief, FleetEvaluation::Purpose::choosing, services_.check_in)
                          .play(fleet.strategies_of(plans));
  BelievedRound believed(fleet, vehicle, planned->plans[vehicle], played[vehicle]);
  SolverContext context([&](std::string_view /*task*/, double /*done*/) { services_.check_in(); });
  return solve_among_queues(*registry_, *group[vehicle], std::move(believed), belief, policy, start, context);
}

QueuedSolution solve_among_queues(const Registry& registry, const VehicleRound& vehicle, BelievedRound round,
                                  const std::string& belief, const PolicySpec& policy, const Start& start,
                                  SolverContext& context) {
  round.scenario.schedules = vehicle.round.schedules;
  for (Schedule& schedule : round.scenario.schedules) {
    schedule.planned_start.reset();
    schedule.stopovers.clear();
  }
  const auto believed = std::make_shared<const BelievedRound>(std::move(round));
  context.work_for(&vehicle);
  const PolicyRequest request{believed->scenario, believed->traffic, policy.options, start, &context};
  const auto loop = about_vehicle(&vehicle, [&] { return registry.find(policy.name).solve(request); });
  StrategyFacts facts = loop->facts();
  if (facts.exact) facts.exact = false;
  facts.notes.emplace_back("For the queues at the docks, it takes the others to keep to the plans of robust.");
  // All is left to the loop, so it doesn't matter which stops have docks.
  const auto own = std::make_shared<const DockedRound>(DockedRound{Round(vehicle.round, vehicle.round.traffic(belief)),
                                                                   std::vector<int>(vehicle.stops.size(), no_docks)});
  QueuedSolution solution{docked_strategy({own, 0, nullptr, believed, loop}, {}, std::move(facts)), believed->queues};
  if (context.learnt()) solution.day = context.learnt()->day;
  return solution;
}

}  // namespace tourloop
