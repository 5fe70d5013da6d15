#include "scenarios/validate.hpp"
#include "scenarios/write.hpp"
#include "tests/scenarios/helpers.hpp"

namespace tourloop::testing {
namespace {

/// The vehicle leaves with 40, has 10 on board after the mill, and 65 after the reload.
const std::string reloading_round = R"(late_cost: 15
capacity: 70
stops:
  - Yard
  - {name: Mill, deliver: 40, collect: 10, unloaded_at: Reload}
  - {name: Reload, place: Yard, late_cost: 0}
  - {name: Bakery, deliver: 65, loaded_at: Reload, late_cost: 40}
travel: [[0, 20, 35], [22, 0, 18], [33, 17, 0]]
)";

const std::string loaded_fleet = R"(late_cost: 15
capacity: [10, 2]
stops:
  - Yard
  - {name: A, deliver: [8, 1]}
  - {name: B, collect: [9, 2]}
  - {name: C, deliver: [20, 0.5]}
  - {name: Home, place: Yard}
vehicles:
  - {name: Van, route: [A, B]}
  - {name: Lorry, route: [C], end: Home, capacity: [20, 4]}
travel: [[0, 1, 1, 1], [1, 0, 1, 1], [1, 1, 0, 1], [1, 1, 1, 0]]
)";

TEST_CASE("amounts and their links are read, and the scenario's late_cost goes to each stop without its own") {
  const auto [round, warnings] = load_scenario_text(reloading_round);
  CHECK(round.capacity == Amount{70});
  CHECK(round.stops ==
        std::vector<Stop>{{.name = "Yard"},
                          {.name = "Mill", .late_cost = 15, .deliver = {40}, .collect = {10}, .unloaded_at = 2},
                          {.name = "Reload", .place = 0},
                          {.name = "Bakery", .late_cost = 40, .deliver = {65}, .loaded_at = 2}});
  CHECK(warnings.empty());

  const Scenario fleet = load_scenario_text(loaded_fleet).scenario;
  CHECK(fleet.vehicles[0].capacity.empty());
  CHECK(fleet.vehicles[1].capacity == Amount{20, 4});
  CHECK(fleet.stops[3].late_cost == 15);
  CHECK(fleet.stops[4].late_cost == 0);
}

TEST_CASE("loads and prices are written so that they read back equal, and are part of a scenario's identity") {
  const std::string& text = GENERATE(false, true) ? loaded_fleet : reloading_round;
  const Scenario scenario = load_scenario_text(text, {"stops.Yard.late_cost=15"}).scenario;
  CHECK(load_scenario_text(scenario_yaml(scenario)).scenario == scenario);
  CHECK_NOTHROW(validate(scenario));
  CHECK(scenario_identity(scenario) != scenario_identity(load_scenario_text(text).scenario));
}

TEST_CASE("a scenario without loads is written without their keys") {
  CHECK(scenario_identity(load_scenario_text(small_round).scenario) ==
        "format: 1\nunit: minutes\ndue_at: completion\nstops:\n  - {name: Depot}\n  - {name: A, due: 30}\n"
        "  - {name: B}\ntravel:\n  - [0, 10, 20]\n  - [11, 0, 5]\n  - [21, 6, 0]\n");
}

TEST_CASE("a wrong amount or link is refused with its stop and its cause") {
  const auto [change, fault] = GENERATE(table<std::string, std::string>(
      {{"stops.Mill.deliver=-1", "stop \"Mill\": deliver: -1 is too low"},
       {"stops.Mill.deliver=.inf", "expected a finite number"},
       {"stops.Mill.deliver={kg: 4}", "a list with one for each measure"},
       {"stops.Mill.deliver=[4, 2]", "it has 2 measures, but 70 elsewhere has 1"},
       {"capacity=[70, 2]", ":5: stop \"Mill\": deliver: it has 1 measure, but [70, 2]"},
       {"late_cost=-1", "late_cost: -1 is too low"},
       {"stops.Bakery.deliver=null", ":7: stop \"Bakery\": loaded_at: this says where the stop's deliver is handled"},
       {"stops.Mill.collect=[]", "unloaded_at: this says where the stop's collect is handled"},
       {"stops.Bakery.loaded_at=Relaod", "did you mean \"Reload\""},
       {"stops.Bakery.loaded_at=Bakery", "this is the stop itself"},
       {"stops.Bakery.loaded_at=Yard", "on board from the start without this key"},
       {"stops.Yard.unloaded_at=Mill", "the depot has no goods of its own"},
       {"stops.Mill.after=Bakery", "a circle: \"Mill\" after \"Bakery\" after \"Reload\" after \"Mill\""},
       {"schedules.s=[Mill, Bakery, Reload]", "\"Bakery\" comes before \"Reload\", but has loaded_at"},
       {"schedules.s=[Reload, Mill, Bakery]", "\"Mill\" comes after \"Reload\", but has unloaded_at"},
       {"capacity=39", "capacity: 40 is on board at the start, for a capacity of 39"},
       {"capacity=64", "every order"}}));
  CHECK_THAT(faults_of(reloading_round, {change}), Contains(fault));
}

TEST_CASE("a schedule or a route that overloads is refused, and one that fills the vehicle is not") {
  const std::string order = "schedules.s=[Mill, Reload, Bakery]";
  CHECK_NOTHROW(load_scenario_text(reloading_round, {order, "capacity=65"}));
  CHECK_THAT(faults_of(reloading_round, {order, "capacity=64"}),
             Contains("schedules \"s\": 65 is on board after \"Reload\", for a capacity of 64"));
  CHECK_THAT(faults_of(loaded_fleet, {"vehicles.Van.route=[B, A]"}),
             Contains("vehicle \"Van\": route: [17, 3] is on board after \"B\", for a capacity of [10, 2]"));
  CHECK_THAT(faults_of(loaded_fleet, {"vehicles.Lorry.capacity=null"}),
             Contains(":11: vehicle \"Lorry\": route: [20, 0.5] is on board at the start"));
  CHECK_THAT(faults_of(small_round, {"capacity=9", "stops.*.collect=5"}), Contains("10 is on board at the end"));
  // In binary, 0.1 and 0.2 add up to more than 0.3.
  CHECK_NOTHROW(load_scenario_text(small_round, {"capacity=0.3", "stops.A.deliver=0.1", "stops.B.deliver=0.2"}));
}

TEST_CASE("goods stay within one route") {
  CHECK_THAT(faults_of(loaded_fleet, {"stops.C.loaded_at=A"}), Contains("loaded_at: \"A\" is in the route of \"Van\""));
  CHECK_THAT(faults_of(loaded_fleet, {"stops.B.unloaded_at=Home"}), Contains("unloaded_at: \"Home\" is the end of"));
}

TEST_CASE("goods at a depot, and a shipment that is stated at both ends, draw a warning") {
  const auto [scenario, warnings] = load_scenario_text(reloading_round, {"stops.Yard.deliver=500"});
  CHECK(scenario.stops[0].deliver.empty());
  CHECK_THAT(joined(warnings), Contains("no effect on a depot"));
  CHECK(load_scenario_text(small_round, {"stops.*.deliver=5"}).warnings.empty());
  CHECK_THAT(
      joined(load_scenario_text(reloading_round, {"stops.Reload.deliver=10", "stops.Reload.loaded_at=Mill"}).warnings),
      Contains("on board twice"));
}

TEST_CASE("the loads of a scenario built in code are held to the rules of the file") {
  const auto fault_with = [](const Stop& bakery) {
    Scenario scenario = load_scenario_text(reloading_round).scenario;
    scenario.stops[3] = bakery;
    return faults_from([&] { validate(scenario); });
  };
  CHECK_THAT(fault_with({.name = "B", .deliver = {1}, .loaded_at = 0}), Contains("loaded_at: stop number 0"));
  CHECK_THAT(fault_with({.name = "B", .collect = {1}, .unloaded_at = 4}), Contains("unloaded_at: stop number 4"));
  CHECK_THAT(fault_with({.name = "B", .deliver = {never}}), Contains("finite"));
  CHECK_THAT(fault_with({.name = "B", .deliver = {31}}), Contains("71 is on board at the start"));
}

}  // namespace
}  // namespace tourloop::testing
