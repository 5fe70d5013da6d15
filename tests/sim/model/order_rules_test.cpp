#include "sim/model/order_rules.hpp"

#include <algorithm>
#include <string>

#include "sim/model/tour.hpp"
#include "sim/model/vehicle_round.hpp"
#include "sim/traffic/sampler.hpp"
#include "tests/support/catch.hpp"

namespace tourloop {
namespace {

Scenario round_with_capacity(int stops, double capacity) {
  Scenario round{.capacity = {capacity}};
  for (int stop = 0; stop <= stops; ++stop) round.stops.push_back({.name = std::to_string(stop)});
  round.travel.assign(stops + 1, std::vector<double>(stops + 1));
  return round;
}

/// Stop 1 collects 6 for good, and stop 2 collects 6 for stop 3. Only 2, 3, 1 keeps to a capacity of 10.
Scenario round_with_a_dead_end() {
  Scenario round = round_with_capacity(3, 10);
  round.stops[1].collect = round.stops[2].collect = {6};
  round.stops[2].unloaded_at = 3;
  return round;
}

/// Follows each amount from where it comes on board to where it leaves.
bool keeps_links_and_capacity(const Scenario& round, const Order& order) {
  const auto served_as = [&](int stop) { return std::ranges::find(order, stop) - order.begin() + 1; };
  std::vector<double> loads(order.size() + 1);
  for (const int number : order) {
    const Stop& stop = round.stops[number];
    const auto loaded = stop.loaded_at ? served_as(*stop.loaded_at) : 0;
    const auto unloaded = stop.unloaded_at ? served_as(*stop.unloaded_at) : std::ssize(loads);
    if (loaded > served_as(number) || unloaded < served_as(number)) return false;
    for (auto i = loaded; i < served_as(number); ++i) loads[i] += stop.deliver[0];
    for (auto i = served_as(number); i < unloaded; ++i) loads[i] += stop.collect[0];
  }
  return *std::max_element(loads.begin() + 1, loads.end()) <= round.capacity[0];
}

void serve_next(Tour& tour, int stop) {
  tour.leave_for(stop);
  tour.arrive(0);
  tour.stay(0);
}

TEST_CASE("an order that keeps to the capacity is found exactly where trying all orders finds one") {
  int feasible = 0;
  for (int seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    KeyedGenerator random(scramble(seed));
    const auto below = [&](int end) { return static_cast<int>(random() % end); };
    Scenario round = round_with_capacity(5, 8 + below(10));
    for (int number = 1; number <= 5; ++number) {
      Stop& stop = round.stops[number];
      stop.deliver = {1.0 * below(7)};
      stop.collect = {1.0 * below(7)};
      if (number > 1 && below(2) == 0) stop.loaded_at = 1 + below(number - 1);
      if (number < 5 && below(2) == 0) stop.unloaded_at = number + 1 + below(5 - number);
    }
    const OrderRules rules(round);
    Order order{1, 2, 3, 4, 5};
    bool exists = false;
    int misjudged = 0;
    do {
      exists = exists || keeps_links_and_capacity(round, order);
      misjudged += rules.allows(order) == keeps_links_and_capacity(round, order) ? 0 : 1;
    } while (std::ranges::next_permutation(order).found);
    REQUIRE(misjudged == 0);
    REQUIRE(rules.feasible_order().is_decided);
    REQUIRE(rules.feasible_order().order.has_value() == exists);
    if (exists) REQUIRE(keeps_links_and_capacity(round, rules.repaired({5, 4, 3, 2, 1})));
    feasible += exists ? 1 : 0;
  }
  CHECK(feasible > 40);
  CHECK(feasible < 160);
}

TEST_CASE("a stop that doesn't fit is not allowed, and in a dead end every open stop is, on an overloaded day") {
  const Scenario round = round_with_a_dead_end();
  Tour tour(round);
  CHECK(tour.allowed() == std::vector{1, 2});
  serve_next(tour, 2);
  CHECK(tour.allowed() == std::vector{3});
  CHECK_THROWS_WITH(tour.leave_for(1), R"(picked stop 1 ("1"), which would take the load past the capacity)");
  for (const int stop : {3, 1}) serve_next(tour, stop);
  CHECK_FALSE(tour.outcome().overloaded);

  tour.begin(1, 0);
  serve_next(tour, 1);
  CHECK(tour.allowed() == std::vector{2});
  for (const int stop : {2, 3}) serve_next(tour, stop);
  CHECK(tour.outcome().overloaded);
}

TEST_CASE("both links of a load make a predecessor, which is listed once") {
  Scenario round = round_with_a_dead_end();
  round.stops[3].loaded_at = 1;
  CHECK(predecessors_of(round, 3) == std::vector{1, 2});
  round.stops[3].after = {2};
  CHECK(predecessors_of(round, 3) == std::vector{2, 1});
}

TEST_CASE("from the road, the load on board counts, and a dead end is an error") {
  const Scenario round = round_with_a_dead_end();
  CHECK(OrderRules(round, std::vector{0, 1, 3}).repaired({1, 2}) == Order{2, 1});
  CHECK_THROWS_AS(OrderRules(round, std::vector{0, 2, 3}).repaired({1, 2}), InputError);
}

TEST_CASE("a load that fills the vehicle exactly fits, whatever rounding does to its sum") {
  Scenario round = round_with_capacity(2, 0.3);
  round.stops[1].collect = {0.1};
  round.stops[2].collect = {0.2};
  CHECK(OrderRules(round).allows({1, 2}));
  round.capacity = {0.3 - 1e-9};
  CHECK(OrderRules(round).first_overload(std::vector{1, 2}) == 2U);
}

TEST_CASE("a vehicle's round has its own capacity, its links under its own numbers, and its end's flat price") {
  Scenario fleet = round_with_capacity(4, 99);
  fleet.stops[0].late_cost = 7;
  fleet.stops[3].collect = {6};
  fleet.stops[3].unloaded_at = 4;
  fleet.stops[4].loaded_at = 2;
  fleet.vehicles = {{.name = "a", .route = {1}}, {.name = "b", .route = {2, 3, 4}, .capacity = {10}}};
  const VehicleRounds rounds = rounds_of(std::make_shared<const Scenario>(fleet));
  CHECK(rounds[0]->round.capacity == Amount{99});
  CHECK(rounds[1]->round.capacity == Amount{10});
  CHECK(rounds[1]->round.stops[0].late_cost == 7);
  CHECK(rounds[1]->round.stops[2].unloaded_at == 3);
  CHECK(rounds[1]->round.stops[3].loaded_at == 1);
}

}  // namespace
}  // namespace tourloop
