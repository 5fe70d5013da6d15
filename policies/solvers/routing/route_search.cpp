#include "policies/solvers/routing/route_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "policies/solvers/planning/shuffled.hpp"
#include "policies/solvers/routing/crossover.hpp"
#include "policies/solvers/shortcuts.hpp"

namespace tourloop {
namespace {

/// A stopping rule, on the orders of the children that were built anew.
/// It assumes that where most of them find one order, no other is much cheaper.
bool agree_on(const Order& best, const std::vector<Order>& restarts) {
  const std::ptrdiff_t agreeing = std::ranges::count(restarts, best);
  return agreeing >= tuning.routing.least_agreeing_restarts && 2 * agreeing > std::ssize(restarts);
}

}  // namespace

RouteSearch::RouteSearch(RouteChains& chains, std::vector<Routes> starts) : chains_(chains) {
  std::vector<RouteChains::Chain> given;
  given.reserve(starts.size());
  for (Routes& start : starts) given.push_back({std::move(start)});
  admit(std::move(given), starts.size(), 0);
}

void RouteSearch::admit(std::vector<RouteChains::Chain> chains, std::size_t count, double least_distance) {
  chains_.judge_each(chains, /*retimes=*/true);
  for (RouteChains::Chain& chain : chains) plans_.push_back(std::move(chain.plan));
  std::ranges::stable_sort(plans_, {}, &Routes::cost);
  for (auto plan = plans_.begin(); plan != plans_.end(); ++plan) {
    const auto is_near = [&](const Routes& other) { return distance_between(other, *plan) <= least_distance; };
    plans_.erase(std::remove_if(plan + 1, plans_.end(), is_near), plans_.end());
  }
  plans_.resize(std::min(plans_.size(), count));
}

void RouteSearch::evolve() {
  const RoutingTuning& routing = tuning.routing;
  const RoutingProblem& problem = chains_.problem();
  const bool is_fleet = problem.vehicles().size() > 1;
  const ChildTuning& child = is_fleet ? routing.fleet_children : routing.round_children;
  RouteStage stage = child.stage;
  const double effort_each = child.effort * std::pow(problem.stops().size(), routing.growth_of_child_effort);
  const double children = stage.share * chains_.effort() / effort_each;
  const int broods = std::max(static_cast<int>(children) / routing.brood, 2);
  const auto size = static_cast<std::size_t>(std::max<double>(child.population * std::sqrt(children), routing.brood));
  stage.share /= broods;

  std::vector<Routes> starts = plans_;
  // Under `travel_by_time` the best order can be one that is seldom found from nothing.
  const bool may_stop_early = takes(Shortcut::agreeing_restarts) && !is_fleet && !problem.round().has_timed_travel();
  std::vector<Order> restarts;
  KeyedGenerator random(size);
  for (int turn = 0; turn < broods && plans_.front().cost > 0; ++turn) {
    std::vector<RouteChains::Chain> brood;
    for (std::size_t born = static_cast<std::size_t>(turn) * routing.brood; std::ssize(brood) < routing.brood; ++born) {
      const int parent = std::min(draw_below(random, plans_.size()), draw_below(random, plans_.size()));
      const int mate = draw_below(random, plans_.size());
      if (born < starts.size()) {
        brood.push_back({std::move(starts[born])});
      } else if (born < size || parent == mate) {
        brood.push_back({.plan = plans_[parent], .is_built_anew = true});
      } else {
        brood.push_back({.plan = plans_[parent], .mate = &plans_[mate]});
      }
    }
    chains_.run(stage, brood);
    for (const RouteChains::Chain& chain : brood) {
      if (may_stop_early && chain.is_built_anew) restarts.push_back(chain.plan.orders.front());
    }
    admit(std::move(brood), size, child.first_distance * (1 - (turn + 1.0) / broods));
    if (agree_on(plans_.front().orders.front(), restarts)) break;
  }
}

void RouteSearch::anneal(const RouteStage& stage) {
  std::vector<RouteChains::Chain> chains{{plans_.front()}};
  if (!chains_.has_groups()) chains.push_back({plans_[1 % plans_.size()]});
  chains_.run(stage, chains);
  admit(std::move(chains), tuning.routing.plans_kept, 0);
}

void RouteSearch::run() {
  const RoutingTuning& routing = tuning.routing;
  const RoutingProblem& problem = chains_.problem();
  chains_.begin_task(problem.vehicles().size() > 1 ? "searching for better routes" : "searching for a robust order", 1);
  if (problem.stops().size() <= routing.most_stops_for_population) {
    evolve();
  } else {
    anneal(routing.first_descent);
    anneal(routing.long_annealing);
  }
  anneal(routing.last_annealing);
}

}  // namespace tourloop
