#include <algorithm>
#include <map>

#include "base/parallel.hpp"
#include "policies/mending/mender.hpp"
#include "scenarios/validate.hpp"
#include "sim/model/order_rules.hpp"
#include "sim/model/vehicle_round.hpp"
#include "tests/policies/support/exhaustive.hpp"
#include "tests/policies/support/playing.hpp"
#include "tests/policies/support/random_rounds.hpp"
#include "tests/policies/support/working_days.hpp"
#include "tests/support/catch.hpp"

namespace tourloop::test {
namespace {

/// The stops are dealt out in turn, and the vehicles differ in when they may leave.
Scenario dealt_fleet(Scenario scenario, int vehicles, Traffic traffic) {
  for (int vehicle = 0; vehicle < vehicles; ++vehicle)
    scenario.vehicles.push_back(
        {.name = "van " + std::to_string(vehicle), .route = {}, .leave = vehicle < 2 ? 0 : 7.0});
  for (int stop = 1; stop < scenario.size(); ++stop) scenario.vehicles[stop % vehicles].route.push_back(stop);
  traffic.name = "t";
  scenario.traffics = {std::move(traffic)};
  return scenario;
}

/// Five stops on three vehicles, with some of: flat prices, a link, loads, `only`, and an end of a vehicle's own.
Scenario tied_fleet(Dice& dice) {
  Scenario round = without_cuts(wild_round(dice, 5));
  if (dice.one_in(3)) round = with_late_costs(dice, round);
  round.duration_cost = dice.one_of({0, 0, 0.5});
  Scenario fleet = dealt_fleet(round, 3, {.noise = Empirical{{0.5, 1.5}}});
  if (dice.one_in(3)) fleet.stops[4].after = {1};
  if (dice.one_in(3)) fleet.stops[2].only = {0, 2};
  if (dice.one_in(3)) fleet.vehicles[2].end = 0;
  if (dice.one_in(2)) return fleet;
  fleet.capacity = {10};
  for (int stop = 1; stop < fleet.size(); ++stop)
    (dice.one_in(2) ? fleet.stops[stop].deliver : fleet.stops[stop].collect).assign(1, dice.between(2, 5));
  if (dice.one_in(2) && !fleet.stops[5].deliver.empty()) fleet.stops[5].loaded_at = 2;
  return fleet;
}

int moves_in(const Scenario& fleet, const WholePlan& plan) {
  int moves = 0;
  for (std::size_t vehicle = 0; vehicle < plan.size(); ++vehicle) {
    for (const int stop : plan[vehicle].order)
      moves += std::ranges::count(fleet.vehicles[vehicle].route, stop) == 0 ? 1 : 0;
  }
  return moves;
}

std::shared_ptr<const VehicleRound> round_with(const Scenario& fleet, int vehicle, const Order& route) {
  auto changed = std::make_shared<Scenario>(fleet);
  changed->vehicles[vehicle].route = route;
  return round_of(changed, vehicle);
}

/// By brute force; `never` where the vehicle can't serve just these stops.
double least_cost_of_route(const Scenario& fleet, int vehicle, const Order& stops) {
  if (stops.empty()) return 0;
  for (int stop = 1; stop < fleet.size(); ++stop) {
    const bool has_it = std::ranges::count(stops, stop) > 0;
    const std::vector<int>& only = fleet.stops[stop].only;
    if (has_it && !only.empty() && std::ranges::count(only, vehicle) == 0) return never;
    for (const int earlier : predecessors_of(fleet, stop)) {
      if ((std::ranges::count(stops, earlier) > 0) != has_it) return never;
    }
  }
  const Scenario round = round_with(fleet, vehicle, stops)->round;
  double first_load = 0;
  for (const Stop& stop : round.stops) first_load += stop.deliver.empty() || stop.loaded_at ? 0 : stop.deliver.front();
  if (!round.capacity.empty() && first_load > round.capacity.front()) return never;
  return Exhaustive(round, round.traffics.front(), 1).open_loop();
}

double least_cost_of_fleet(const Scenario& fleet, const MendLimits& limits) {
  std::map<std::pair<int, Order>, double> known;
  double least = never;
  for (int code = 0; code < 3 * 3 * 3 * 3 * 3; ++code) {
    WholePlan plan(3);
    for (int stop = 1, digits = code; stop <= 5; ++stop, digits /= 3) plan[digits % 3].order.push_back(stop);
    if (vehicles_in_use(plan) > limits.vehicles || moves_in(fleet, plan) > limits.moves.value_or(5)) continue;
    double cost = 0;
    for (int vehicle = 0; vehicle < 3; ++vehicle) {
      const auto [entry, is_new] = known.try_emplace({vehicle, plan[vehicle].order});
      if (is_new) entry->second = least_cost_of_route(fleet, vehicle, plan[vehicle].order);
      cost += entry->second;
    }
    least = std::min(least, cost);
  }
  return least;
}

/// By playing every day that there can be. It checks the rules too.
double cost_of_plan(Scenario fleet, const WholePlan& plan) {
  set_present_plan(fleet, plan);
  validate(fleet);
  double cost = 0;
  for (const auto& vehicle : rounds_of(std::make_shared<Scenario>(fleet))) {
    const Scenario& round = vehicle->round;
    REQUIRE(OrderRules(round).allows(round.schedules.front().order));
    cost += Exhaustive(round, round.traffics.front(), 1).mean_cost_of(*solved(round, "fixed:schedule=planned"));
  }
  return cost;
}

TEST_CASE("mending agrees with trying every way of sharing the stops out, within its limits") {
  for (int seed = 0; seed < seeds(18); ++seed) {
    CAPTURE(seed);
    Dice dice(23000 + seed);
    const Scenario fleet = tied_fleet(dice);
    const MendLimits limits{seed % 3 == 1 ? 2 : 3, seed % 3 == 2 ? std::optional(1 + seed % 2) : std::nullopt, 0.03};
    const double least = least_cost_of_fleet(fleet, limits);
    if (least == never) {
      CHECK_THROWS_WITH(mend_plan(fleet, "t", limits, {}), Catch::Contains("no plan with 2 vehicles"));
      continue;
    }
    const WholePlan mended = mend_plan(fleet, "t", limits, {}).best;
    CHECK(cost_of_plan(fleet, mended) == Approx(least).epsilon(0.005).margin(1e-3));
    CHECK(vehicles_in_use(mended) <= limits.vehicles);
    CHECK(moves_in(fleet, mended) <= limits.moves.value_or(5));
  }
}

TEST_CASE("a large fleet is mended in groups, within its limits, and the same on any number of threads") {
  Dice dice(1);
  Scenario round = delivery_round(dice, 304);
  round.travel_cost = 1;
  const Scenario fleet = dealt_fleet(round, 152, {});
  const MendLimits limits{.vehicles = 152, .moves = 9, .effort = 0.001};
  const WholePlan mended = mend_plan(fleet, "t", limits, {}).best;
  CHECK(moves_in(fleet, mended) > 0);
  CHECK(moves_in(fleet, mended) <= 9);
  set_thread_count(1);
  CHECK(mend_plan(fleet, "t", limits, {}).best == mended);
  set_thread_count(0);
}

TEST_CASE("no mended route is longer than its limit, although one vehicle would be cheapest") {
  Dice dice(3);
  Scenario round = without_cuts(delivery_round(dice, 12));
  round.travel_cost = 1;
  for (Stop& stop : round.stops) stop.due = never;
  const Scenario fleet = dealt_fleet(round, 4, {});
  const auto longest_route = [&](const MendLimits& limits) {
    std::size_t longest = 0;
    for (const VehiclePlan& own : mend_plan(fleet, "t", limits, {}).best) longest = std::max(longest, own.order.size());
    return longest;
  };
  CHECK(longest_route({.vehicles = 4, .effort = 0.02}) > 5);
  CHECK(longest_route({.vehicles = GENERATE(3, 4), .effort = 0.02, .stops = 5}) == 5);
}

TEST_CASE("mending that is interrupted gives the best plan so far") {
  Dice dice(2);
  Scenario round = without_cuts(delivery_round(dice, 9));
  round.travel_cost = 1;
  const Scenario fleet = dealt_fleet(round, 3, {.noise = Empirical{{0.5, 1.5}}});
  const Mending at_once = mend_plan(fleet, "t", {3}, [](std::string_view, double) { throw Interrupted(); });
  CHECK_FALSE(at_once.finished);
  CHECK(at_once.best == present_plan(fleet));

  const Mending later = mend_plan(fleet, "t", {3, {}, 0.2}, [](std::string_view task, double done) {
    if (task == "searching for better routes" && done > 0.5) throw Interrupted();
  });
  CHECK_FALSE(later.finished);
  CHECK(cost_of_plan(fleet, later.best) < 0.9 * cost_of_plan(fleet, later.replanned.value()));
}

TEST_CASE("a fleet whose load no one vehicle could carry is mended under stays by the hour") {
  Scenario round{.travel_cost = 1, .stops = {{"yard"}}, .capacity = {10}};
  for (const char* name : {"north", "south", "north too", "north as well"})
    round.stops.push_back({.name = name, .stopover = 5, .min_stopover = 5, .deliver = {3}});
  round.travel = {{0, 20, 20, 20, 20}, {20, 0, 40, 1, 1}, {20, 40, 0, 40, 40}, {20, 1, 40, 0, 1}, {20, 1, 40, 1, 0}};
  const Scenario fleet = dealt_fleet(round, 2, {.stopover_day = Lognormal{1, 0.2}, .stopover_by_time = {{0, 30, 2}}});
  const WholePlan best = mend_plan(fleet, "t", {.vehicles = 2}, {}).best;
  CHECK(std::ranges::count(best, std::vector{2}, &VehiclePlan::order) == 1);
}

}  // namespace
}  // namespace tourloop::test
