#include <algorithm>
#include <numeric>

#include "base/parallel.hpp"
#include "policies/fleet_planner.hpp"
#include "policies/solvers/queues/fleet_evaluation.hpp"
#include "policies/solvers/queues/perturbation.hpp"
#include "policies/solvers/queues/queue_descent.hpp"
#include "policies/solvers/shortcuts.hpp"
#include "sim/engines/lockstep.hpp"
#include "tests/sim/engines/docked_fleets.hpp"
#include "tests/support/catch.hpp"

namespace tourloop::testing {
namespace {

/// A fleet under its first traffic.
struct QueueingFleet {
  explicit QueueingFleet(Scenario given)
      : scenario(std::make_shared<const Scenario>(std::move(given))),
        vehicles(rounds_of(scenario)),
        traffic(scenario->traffics.front().name) {}

  FleetStrategy solve(const std::string& policy) { return planner.solve(scenario, vehicles, traffic, policy); }

  /// Over the first days of a run.
  [[nodiscard]] double mean_cost(const FleetStrategy& strategies, int days) const {
    const std::vector<World> worlds = worlds_of(*scenario, vehicles, traffic, 1);
    FleetDay played({worlds, strategies, "p"});
    double total = 0;
    for (int day = 0; day < days; ++day) {
      played.play(day);
      for (const Tour& tour : played.tours()) total += tour.outcome().cost();
    }
    return total / days;
  }

  std::shared_ptr<const Scenario> scenario;
  VehicleRounds vehicles;
  std::string traffic;
  Registry registry;
  FleetPlanner planner{registry};
};

/// The stops in the file's order, with full stopovers.
FleetPlans plain_plans(const DockedFleet& fleet) {
  FleetPlans plans;
  for (const DockedRound& own : fleet.rounds) {
    Plan& plan = plans.emplace_back(Plan{own.round.file_order(), {}});
    for (const StopTerms& stop : own.round.stops) plan.stopovers.push_back(stop.stopover);
  }
  return plans;
}

double predicted_total(const FleetStrategy& strategies) {
  double total = 0;
  for (const auto& strategy : strategies) total += strategy->facts().predicted_cost.value();
  return total;
}

/// Three vans that each load for 20 at one dock, 10 from the yard. The last of them is due first.
Scenario three_vans_to_load(const Traffic& traffic) {
  Scenario fleet = all_to_one_place(3, 1, traffic);
  for (int stop = 1; stop <= 3; ++stop) fleet.stops[stop].due = 95 - 20 * stop;
  fleet.latest_start = 60;
  fleet.duration_cost = 1;
  return fleet;
}

/// Three vans that each load for 25 at one dock, and then serve so many customers. Each leaves `gap` after the last.
Scenario vans_with_long_rounds(unsigned seed, int customers, double gap) {
  std::mt19937 random(seed);
  Scenario fleet{.stops = {{"yard"}}, .traffics = {{.name = "noisy", .noise = Lognormal{1, 0.3}}}, .docks = {{1, 1}}};
  for (int van = 0; van < 3; ++van) {
    const int load = fleet.size();
    fleet.vehicles.push_back({.name = std::to_string(van), .route = {load}, .leave = van * gap});
    fleet.stops.push_back({.name = std::to_string(load), .stopover = 25, .min_stopover = 25});
    if (van > 0) fleet.stops.back().place = 1;
    for (int stop = load + 1; stop <= load + customers; ++stop) {
      fleet.vehicles.back().route.push_back(stop);
      fleet.stops.push_back({.name = std::to_string(stop),
                             .due = van * gap + 60 + static_cast<double>(random() % 200),
                             .stopover = 10,
                             .min_stopover = 5,
                             .stopover_cost = 0.5,
                             .after = {load}});
    }
  }
  add_roads(fleet, random);
  return fleet;
}

TEST_CASE("queues: ten vehicles that reach two docks together are foreseen to queue 360 in all") {
  QueueingFleet fleet(all_to_one_place(10, 2, {.name = "stays", .stopover_noise = Exponential{1}}));
  const std::vector<double> queues = mean_queues(fleet.vehicles, fleet.solve("fixed"), fleet.traffic);
  for (int stop = 1; stop <= 10; ++stop) CHECK(queues[stop] == Approx(10 * std::max(stop - 2, 0)).epsilon(0.03));
  const DockedFleet docked(fleet.vehicles, fleet.traffic);
  QueuedCosts costs(docked, 4096, 0);
  costs.set(plain_plans(docked));
  CHECK(costs.mean_queue() == Approx(360).epsilon(0.01));
}

TEST_CASE("queues: the search's costs are the simulator's, however the plans were reached") {
  const unsigned seed = GENERATE(range(0U, 12U));
  CAPTURE(seed);
  Scenario scenario = random_docked_fleet(seed);
  scenario.latest_start = 30;
  scenario.returns = seed % 5 != 0;
  for (Stop& stop : scenario.stops) {
    stop.weight = std::min(stop.weight, 3.0);
    stop.late_cost = 10 * (seed % 2);
  }
  const bool is_random = seed < 3;
  scenario.traffics.front().legs.clear();
  if (!is_random) scenario.traffics = {{.name = "rush", .speed = {{15, 45, 0.5}, {70, 90, 0.25}}}};
  const QueueingFleet whole(scenario);
  for (const VehicleRounds& group : queueing_groups(whole.vehicles)) {
    const DockedFleet fleet(group, whole.traffic);
    QueuedCosts costs(fleet, 64, 0);
    FleetPlans plans = plain_plans(fleet);
    KeyedGenerator random(seed);
    perturb(fleet, plans, /*keeps_orders=*/false, random);
    const double before = costs.set(plans);
    QueueDescent(fleet, costs, QueueDescent::Steps::coarse, /*keeps_orders=*/false, [] { return true; }).descend();
    const double after = costs.cost();
    CHECK(after < before);
    CHECK(costs.set(costs.plans()) == Approx(after).epsilon(1e-9));
    const double simulated = FleetEvaluation(group, whole.traffic, FleetEvaluation::Purpose::choosing)
                                 .mean_cost(fleet.strategies_of(costs.plans()));
    CHECK(QueuedCosts(fleet, 2048, 1).set(costs.plans()) == Approx(simulated).epsilon(is_random ? 0.04 : 1e-9));
  }
}

TEST_CASE("queues: robust finds the best of every combination of orders") {
  const unsigned seed = GENERATE(range(0U, 4U));
  CAPTURE(seed);
  std::mt19937 random(seed);
  Scenario scenario{.travel_cost = 0.2, .stops = {{"yard"}}, .traffics = {{.name = "calm"}}, .docks = {{1, 1}}};
  for (int stop = 1; stop <= 9; ++stop) {
    const bool loads = stop % 3 == 1;
    const double stay = loads ? 40 : 5;
    scenario.stops.push_back({.name = std::to_string(stop),
                              .due = 40.0 + static_cast<double>(random() % 80),
                              .stopover = stay,
                              .min_stopover = stay});
    if (loads && stop > 1) scenario.stops.back().place = 1;
    if (loads) scenario.vehicles.push_back({.name = std::to_string(stop), .route = {stop, stop + 1, stop + 2}});
  }
  add_roads(scenario, random);
  QueueingFleet whole(scenario);
  const DockedFleet fleet(whole.vehicles, whole.traffic);
  FleetPlans plans = plain_plans(fleet);
  double least = never;
  do {
    least = std::min(least, whole.mean_cost(fleet.strategies_of(plans), 1));
  } while (std::ranges::any_of(plans, [](Plan& plan) { return std::ranges::next_permutation(plan.order).found; }));
  CHECK(whole.mean_cost(whole.solve("robust"), 1) == Approx(least).epsilon(1e-3));
}

TEST_CASE("queues: long rounds lose nothing where fixed stands in for robust at the start") {
  const Scenario scenario = vans_with_long_rounds(GENERATE(1U, 2U), 7, /*gap=*/0);
  const auto cost_without = [&](Shortcut left_out) {
    shortcut_left_out() = left_out;
    QueueingFleet fleet(scenario);
    return fleet.mean_cost(fleet.solve("robust:effort=0.2"), 2000);
  };
  const double solved_twice = cost_without(Shortcut::stand_in_plans);
  CHECK(cost_without(Shortcut::none) < 1.005 * solved_twice);
}

TEST_CASE("queues: vehicles that never meet at their dock keep the plans that robust has for them alone") {
  Scenario scenario = vans_with_long_rounds(3, 7, /*gap=*/1000);
  QueueingFleet docked(scenario);
  scenario.docks.clear();
  QueueingFleet alone(scenario);
  const FleetStrategy strategies = docked.solve("robust");
  CHECK(docked.mean_cost(strategies, 200) == Approx(alone.mean_cost(alone.solve("robust"), 200)).epsilon(1e-9));
  CHECK(dynamic_cast<const LockstepDecider*>(strategies.front().get()) != nullptr);
}

TEST_CASE("queues: starts are staggered, with the most urgent first") {
  QueueingFleet fleet(three_vans_to_load({.name = "calm"}));
  // Together they would queue 60, and the last be 35 late. In turn each has its tour of 40 and no more.
  CHECK(fleet.mean_cost(fleet.solve("fixed"), 1) == 3 * 40 + 60 + 35);
  for (const char* policy : {"robust", "robust:schedule=planned", "robust:stopover=arrival", "sdp"}) {
    const FleetStrategy strategies = fleet.solve(policy);
    CHECK(fleet.mean_cost(strategies, 1) == Approx(3 * 40).epsilon(1e-3));
    CHECK(predicted_total(strategies) == Approx(fleet.mean_cost(strategies, 1)));
    CHECK(strategies[2]->facts().planned_start < strategies[1]->facts().planned_start);
  }
}

TEST_CASE("queues: a stopover is cut for those behind, on the road too") {
  Scenario scenario = all_to_one_place(2, 1, {.name = "calm"});
  scenario.stops[1].min_stopover = 10;
  scenario.stops[1].stopover_cost = 0.5;
  scenario.stops[2].due = 44;
  QueueingFleet fleet(scenario);
  // The second is done at 50. The first gains nothing by a cut, but 6 off its stay cost 3 and save 6.
  for (const char* policy : {"robust", "sdp"})
    CHECK(fleet.mean_cost(fleet.solve(policy), 1) == Approx(3).epsilon(0.01));
}

TEST_CASE("queues: predictions hold, sdp beats robust, and threads change nothing") {
  Scenario scenario = three_vans_to_load({.name = "noisy", .noise = Lognormal{1, 0.4}});
  for (int stop = 1; stop <= 3; ++stop) {
    scenario.stops[stop].weight = 5;
    scenario.stops[stop].min_stopover = 10;
    scenario.stops[stop].stopover_cost = 2;
  }
  std::vector<double> predictions;
  for (const int threads : {1, 0}) {
    set_thread_count(threads);
    QueueingFleet fleet(scenario);
    std::vector<double> means;
    for (const char* policy : {"robust:effort=0.1", "sdp:effort=0.1"}) {
      const FleetStrategy strategies = fleet.solve(policy);
      means.push_back(fleet.mean_cost(strategies, 4000));
      predictions.push_back(predicted_total(strategies));
      CHECK(predictions.back() == Approx(means.back()).epsilon(0.01));
      CHECK(strategies.front()->facts().exact == false);
    }
    CHECK(means[1] < 0.995 * means[0]);
  }
  CHECK(predictions[0] == predictions[2]);
  CHECK(predictions[1] == predictions[3]);
}

TEST_CASE("queues: the search can be interrupted") {
  const QueueingFleet fleet(three_vans_to_load({.name = "calm"}));
  FleetPlanner planner(fleet.registry, [](std::string_view task, double /*done*/) {
    if (task == "planning for the queues") throw Interrupted();
  });
  CHECK_THROWS_AS(planner.solve(fleet.scenario, fleet.vehicles, fleet.traffic, "robust"), Interrupted);
}

}  // namespace
TEST_CASE("queues: a fleet costs what is predicted where vehicles have days of their own, and stays their hours") {
  QueueingFleet fleet(three_vans_to_load({.name = "t",
                                          .day = Lognormal{1, 0.2},
                                          .vehicle_day = Lognormal{1, 0.4},
                                          .stopover_day = Gamma{1.2, 0.3},
                                          .stopover_follows = {.day = 1},
                                          .stopover_by_time = {{25, 45, 1.5}}}));
  const FleetStrategy strategies = fleet.solve(GENERATE("robust", "sdp"));
  const double cost = fleet.mean_cost(strategies, 10'000);
  CHECK(predicted_total(strategies) == Approx(cost).epsilon(0.04));
  CHECK(cost < fleet.mean_cost(fleet.solve("fixed"), 10'000));
}

}  // namespace tourloop::testing
