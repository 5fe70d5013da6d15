#include "policies/mending/mender.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "base/format.hpp"
#include "policies/fleet_planner.hpp"
#include "policies/mending/fleet_routing.hpp"
#include "policies/solvers/queues/fleet_evaluation.hpp"
#include "policies/solvers/routing/fleet_size.hpp"
#include "policies/solvers/routing/route_search.hpp"
#include "policies/solvers/routing/shorter_routes.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

struct PricedPlan {
  WholePlan plan;
  double cost = 0;
  std::vector<double> queues = {};  ///< By stop, where there are docks.
};

/// Throws where what is on board at the start is too much for any choice of so many vehicles.
void check_capacity_of_fleet(const RoutingProblem& problem, int vehicles) {
  const Amount& load = problem.round().rules->first_load();
  for (std::size_t measure = 0; measure < load.size(); ++measure) {
    std::vector<double> capacities;
    for (const VehicleTerms& terms : problem.vehicles())
      capacities.push_back(terms.capacity.empty() ? never : terms.capacity[measure]);
    std::ranges::sort(capacities, std::greater());
    capacities.resize(std::min<std::size_t>(capacities.size(), vehicles));
    const double most = std::reduce(capacities.begin(), capacities.end());
    if (load[measure] <= most * (1 + 1e-9)) continue;
    throw InputError(fmt::format("no plan with {} exists: the deliveries come to {}, and the capacity to at most {}",
                                 count_text(vehicles, "vehicle"), number_text(load[measure]), number_text(most)));
  }
}

class Mender {
 public:
  /// `scenario` must outlive it.
  Mender(const Scenario& scenario, const std::string& traffic, const MendLimits& limits, const Progress& progress)
      : scenario_(std::shared_ptr<const Scenario>(), &scenario),
        traffic_(traffic),
        limits_{limits.vehicles, limits.moves.value_or(PlanLimits::none), limits.stops.value_or(PlanLimits::none)},
        effort_(limits.effort),
        progress_(progress),
        planner_(registry_, progress),
        mending_{present_plan(scenario)} {}

  Mending mend() {
    try {
      const PricedPlan replanned = planned_by_robust(scenario_);
      mending_.replanned = mending_.best = replanned.plan;
      if (scenario_->vehicles.size() > 1) move_stops(replanned);
    } catch (const Interrupted&) {
      if (vehicles_in_use(mending_.best) > limits_.vehicles) throw;
      mending_.finished = false;
    }
    return mending_;
  }

 private:
  [[nodiscard]] double robust_effort(const VehicleRounds& rounds) const {
    double share = 1;
    for (const auto& vehicle : rounds) {
      if (rounds.size() > 1)
        share = std::min(share, tuning.routing.most_stops_replanned_in_full / (vehicle->round.size() - 1));
    }
    return std::max(effort_ * share * share, 0.001);
  }

  PricedPlan planned_by_robust(const std::shared_ptr<const Scenario>& scenario) {
    const VehicleRounds rounds = rounds_of(scenario);
    const FleetStrategy strategies =
        planner_.solve(scenario, rounds, traffic_, fmt::format("robust:effort={}", robust_effort(rounds)));
    const std::vector<World> worlds = worlds_of(*scenario, rounds, traffic_, /*seed=*/0);
    FleetDay day({worlds, strategies, "robust", false, DayPurpose::trial});
    day.play(0);  // A frozen plan is the same on any day.
    PricedPlan priced{WholePlan(mending_.best.size())};
    for (std::size_t used = 0; used < worlds.size(); ++used) {
      const World& world = worlds[used];
      const StrategyFacts facts = strategies[used]->facts();
      VehiclePlan& own = priced.plan[world.index()];
      own.planned_start = world.leave() + facts.planned_start;
      priced.cost += facts.predicted_cost.value_or(0);
      for (const Visit& visit : day.tours()[used].visits()) {
        if (visit.stop == 0) continue;
        own.order.push_back(world.fleet_stop(visit.stop));
        own.stopovers[own.order.back()] = visit.stopover;
      }
    }
    if (!scenario->docks.empty()) priced.queues = mean_queues(rounds, strategies, traffic_);
    return priced;
  }

  [[nodiscard]] Routes within_limits(const RoutingProblem& problem, Routes routes) const {
    check_capacity_of_fleet(problem, limits_.vehicles);
    if (auto fewer = with_fewer_vehicles(problem, std::move(routes), limits_, effort_, progress_)) return *fewer;
    throw InputError(fmt::format(
        "no plan with {} was found that keeps the capacities, `after` and `only`{}; allow more, or raise --effort",
        count_text(limits_.vehicles, "vehicle"),
        limits_.moves == PlanLimits::none ? "" : ", and moves at most " + count_text(limits_.moves, "stop")));
  }

  /// Leaves the routes that it finds in `mending_`, and returns the margin within which two costs tie. Empty where no
  /// stop moves.
  std::optional<double> search_routes(const PricedPlan& replanned, bool must_move) {
    const FleetRouting routing(scenario_, scenario_->traffic(traffic_), replanned.queues);
    const RoutingProblem& problem = routing.problem();
    if (!must_move && (limits_.moves == 0 || !problem.can_move_stops())) return std::nullopt;
    const auto take = [&](Routes routes) {
      routing.keep_stops_with_their_vehicles(routes);
      mending_.best = routing.plan_of(routes);
    };
    RouteChains chains(problem, effort_, progress_, limits_);
    RouteSearch search(chains, {within_limits(problem, routing.routes_of(replanned.plan))});
    const Routes start = search.plans().front();
    const double margin = tie_margin(problem, start.cost);
    // No stop moves for less than the margin.
    const auto cheapest = [&] {
      return search.plans().front().cost < start.cost - margin ? search.plans().front() : start;
    };
    try {
      search.run();
      const std::vector<Routes> shorter = shorter_routes(chains, cheapest(), tie_margin(problem, cheapest().cost));
      const Routes found = shorter.empty() ? cheapest() : shorter.front();
      if (!must_move && found.orders == start.orders) return std::nullopt;
      take(found);
    } catch (const Interrupted&) {
      if (must_move || cheapest().orders != start.orders) take(cheapest());
      throw;
    }
    return margin;
  }

  void move_stops(const PricedPlan& replanned) {
    const bool must_move = vehicles_in_use(replanned.plan) > limits_.vehicles;
    // The search's tables of all the fleet's legs are gone before the scenario is copied.
    const std::optional<double> margin = search_routes(replanned, must_move);
    if (!margin) return;
    Scenario moved = *scenario_;
    // The present plan stays among the schedules, since its starts bound the others.
    moved.schedules.push_back(as_schedule(moved, "", present_plan(moved)));
    set_present_plan(moved, mending_.best);
    const PricedPlan mended = planned_by_robust(std::make_shared<const Scenario>(std::move(moved)));
    mending_.best = must_move || mended.cost <= replanned.cost + *margin ? mended.plan : replanned.plan;
  }

  std::shared_ptr<const Scenario> scenario_;
  const std::string& traffic_;
  PlanLimits limits_;
  double effort_;
  const Progress& progress_;
  Registry registry_;
  FleetPlanner planner_;
  Mending mending_;
};

}  // namespace

// The same input gives the same plan, on any number of threads.
Mending mend_plan(const Scenario& scenario, const std::string& traffic, const MendLimits& limits,
                  const Progress& progress) {
  return Mender(scenario, traffic, limits, progress).mend();
}

}  // namespace tourloop
