#include <fmt/core.h>

#include <functional>

#include "scenarios/validate.hpp"
#include "scenarios/write.hpp"
#include "tests/scenarios/helpers.hpp"

namespace tourloop::testing {
namespace {

LoadedScenario stored_fleet(const std::vector<std::string>& overrides = {}) {
  return load_scenario_file(TOURLOOP_SOURCE_DIR "/tests/scenarios/samples/fleet.yaml", overrides);
}

/// Each vehicle has a depot of its own, and the stops go to them in turn.
std::string sized_fleet(int stops, int vehicles) {
  std::string yaml = "travel: {speed_kmh: 30}\nstops:\n";
  for (int stop = 0; stop < vehicles + stops; ++stop)
    yaml += fmt::format("- {{name: s{}, {}}}\n", stop, stop < 2 ? fmt::format("lat: 45, lon: {}", stop) : "place: s1");
  yaml += "vehicles:\n";
  for (int vehicle = 0; vehicle < vehicles; ++vehicle) {
    yaml += fmt::format("- name: v{0}\n  depot: s{0}\n  route:\n", vehicle);
    for (int stop = vehicle; stop < stops; stop += vehicles) yaml += fmt::format("  - s{}\n", vehicles + stop);
  }
  return yaml;
}

TEST_CASE("the stored fleet is read with every key, and written so that it reads back") {
  const auto [scenario, warnings] = stored_fleet();
  CHECK(warnings.empty());
  CHECK(scenario.vehicles ==
        std::vector<Vehicle>{{.name = "Van 1", .route = {1, 2}, .end = 0},
                             {.name = "Van 2", .route = {3}, .leave = 15},
                             {.name = "Van 3", .route = {6}, .depot = 4, .end = 5, .leave = 30, .due = 240}});
  CHECK(scenario.docks == std::vector<Docks>{{.place = 1, .count = 1}});
  CHECK(driving_of(scenario) == (20 + 18 + 33) + 20 + (3 + 8));
  CHECK(load_scenario_text(scenario_yaml(scenario)).scenario == scenario);
  CHECK_THAT(scenario_json(scenario),
             Contains(R"({"name":"Van 2","depot":0,"end":null,"leave":15,"due":null,"capacity":[],"route":[3]})") &&
                 Contains(R"("docks":[{"place":1,"count":1}])"));
}

TEST_CASE("overrides reach vehicles by name, and docks that the file lacks") {
  CHECK(stored_fleet({"vehicles.\"Van 1\".leave=09:00"}).scenario.vehicles[0].leave == 60);
  for (const Vehicle& vehicle : stored_fleet({"vehicles.*.leave=1h 10m"}).scenario.vehicles) CHECK(vehicle.leave == 70);
  CHECK(stored_fleet({"docks=null", "docks.Mill=2"}).scenario.docks == std::vector<Docks>{{1, 2}});
  CHECK(stored_fleet({"docks.Mill=null"}).scenario.docks.empty());
  const auto [scenario, warnings] = stored_fleet({"stops.*.stopover=30"});
  CHECK(warnings.empty());
  CHECK(scenario.stops[4].stopover == 0);
  CHECK(scenario.stops[6].stopover == 30);
  CHECK_THAT(faults_of(small_round, {"vehicles.V.leave=5"}), Contains("the scenario has no vehicles"));
}

TEST_CASE("a vehicle's return may fall on the next day") {
  // From 08:00, 22:00 is 14 hours on, and the next 06:00 is 22.
  const Vehicle vehicle = stored_fleet({"vehicles.Van 3.leave=22:00", "vehicles.Van 3.due=06:00"}).scenario.vehicles[2];
  CHECK(vehicle.leave == 14 * 60);
  CHECK(vehicle.due == 22 * 60);
}

TEST_CASE("each fault of a fleet is told once, with its place and cause") {
  const auto [change, message] = GENERATE(table<std::string, std::string>({
      {"vehicles.Van 1.route=Mill", "fleet.yaml:9: stop \"Bakery\": it is in no route"},
      {"vehicles.Van 2.route=[Mill again, Bakery]", "\"Bakery\" is in the route of \"Van 1\" too"},
      {"vehicles.Van 1.route=[Mill, Bakery, Mill]", "\"Mill\" comes twice"},
      {"vehicles.Van 2.route=[]", "stop \"Mill again\": it is in no route"},
      {"vehicles.Van 2.route=null", "missing key \"route\""},
      {"vehicles.Van 1.route=[Mill, Bakry]", "unknown stop \"Bakry\" (did you mean \"Bakery\"?)"},
      {"vehicles.Van 1.route=[Bakery, Mill]", "\"Bakery\" comes before \"Mill\""},
      {"vehicles.Van 1.route=[Yard, Mill, Bakery]", "\"Yard\" is the depot of \"Van 1\""},
      {"vehicles.Van 1.route=[Mill, Bakery, Garage]", "\"Garage\" is the end of \"Van 3\""},
      {"vehicles.Van 3.depot=Frm", "depot: unknown stop \"Frm\""},
      {"vehicles.Van 2.name=Van 1", "another vehicle has this name"},
      {"vehicles.Van 2.leave=07:00", "\"07:00\" is before the start"},
      {"vehicles.Van 2.leave=20000", "over 7 days"},
      {"vehicles.Van 2.leaves=5", "did you mean \"leave\"?"},
      {"vehicles.Van 9.leave=5", "unknown vehicle \"Van 9\""},
      {"vehicles=[]", "the list is empty"},
      {"vehicles={Van: [Mill]}", "expected a list such as"},
      {"vehicles=null", "docks: only the vehicles of a fleet"},
      {"stops.School.after=Mill", "\"Mill\" is in the route of \"Van 1\", and this stop in that of \"Van 3\""},
      {"stops.School.after=Farm", "\"Farm\" is the depot of \"Van 3\""},
      {"stops.Farm.after=School", "\"Farm\" is the depot of \"Van 3\""},
      {"docks.Mil=1", "docks: unknown stop \"Mil\" (did you mean \"Mill\"?)"},
      {"docks.Mill again=1", "lies at \"Mill\", and docks belong to a place"},
      {"docks.Mill=0", "docks \"Mill\": 0 is too low"},
      {"docks.Mill=1.5", "expected a whole number"},
      {"schedules.s=[Mill]", "expected a route for each vehicle that it uses"},
  }));
  const std::vector overrides = {change};
  CHECK_THAT(faults_from([&] { return stored_fleet(overrides); }), Contains(message) && !Contains("\n"));
}

TEST_CASE("what a fleet says in vain gets a warning") {
  const auto [change, message] = GENERATE(table<std::string, std::string>({
      {"docks.Yard=1", "leaving and ending take no dock"},
      {"stops.Farm.ready=09:00", "no effect on a depot or an end"},
      {"vehicles.Van 2.due=12:00", "the vehicle doesn't return"},
      {"vehicles.Van 3.due=10", "before the vehicle leaves"},
      {"stops.School.due=20", "after \"School\" is due"},
      {"vehicles.Van 2.leave=0815", "0815 is read as minutes from the start"},
      {"vehicles.Van 2.leave=8.30", "8.30 is read as minutes from the start"},
  }));
  CHECK_THAT(joined(stored_fleet({change}).warnings), Contains(message));
}

TEST_CASE("a fleet built in code is held to the rules of the file") {
  CHECK_NOTHROW(validate(stored_fleet().scenario));
  const std::vector<std::function<void(Scenario&)>> damages = {[](Scenario& s) { s.vehicles[0].route.push_back(99); },
                                                               [](Scenario& s) { s.vehicles[0].route.push_back(0); },
                                                               [](Scenario& s) { s.vehicles[0].route.pop_back(); },
                                                               [](Scenario& s) { s.vehicles[0].depot = -1; },
                                                               [](Scenario& s) { s.vehicles[0].end = 7; },
                                                               [](Scenario& s) { s.vehicles[0].leave = -1; },
                                                               [](Scenario& s) { s.vehicles[0].leave = never; },
                                                               [](Scenario& s) { s.vehicles[0].due = never; },
                                                               [](Scenario& s) { s.vehicles[0].name.clear(); },
                                                               [](Scenario& s) { s.vehicles.clear(); },
                                                               [](Scenario& s) {
                                                                 s.docks.push_back({1, 2});
                                                               },
                                                               [](Scenario& s) { s.docks[0].place = 7; },
                                                               [](Scenario& s) { s.docks[0].count = 0; }};
  for (std::size_t damage = 0; damage < damages.size(); ++damage) {
    Scenario scenario = stored_fleet().scenario;
    damages[damage](scenario);
    CAPTURE(damage);
    CHECK_THROWS_AS(validate(scenario), InputError);
  }
}

TEST_CASE("a schedule can't give one vehicle more stops than its route may have") {
  std::string route = "s2";
  for (int stop = 3; stop < 1003; ++stop) route += fmt::format(", s{}", stop);
  CHECK_THROWS_AS(
      load_scenario_text(sized_fleet(1001, 2), {"travel=none.csv", "schedules={one: {v0: [" + route + "]}}"}),
      LimitError);
}

TEST_CASE("the limits on matrices count the whole fleet's, and each vehicle's own") {
  const auto with_matrices = [](int stops, int vehicles, int count) {
    std::string entries;
    for (int hour = 0; hour < count; ++hour)
      entries += fmt::format("{{from: {}, to: {}, travel: none.csv}}, ", hour, hour + 1);
    return load_scenario_text(sized_fleet(stops, vehicles),
                              {"travel=none.csv", "traffic={t: {travel_by_time: [" + entries + "]}}"});
  };
  // 25 × 1,760² is 77 million, and 25 × 1,860² is 86.
  CHECK_THROWS_AS(with_matrices(1700, 60, 24), InputError);
  CHECK_THROWS_WITH(with_matrices(1800, 60, 24), Contains("over all matrices") && Contains("give fewer"));
  CHECK_THROWS_AS(with_matrices(999, 3, 24), InputError);
  CHECK_THROWS_WITH(with_matrices(1002, 3, 24), Contains("among the stops of one vehicle"));
}

TEST_CASE("the limit of stops leaves out a fleet's depots") {
  const Scenario large = load_scenario_text(sized_fleet(1001, 500)).scenario;
  CHECK(large.size() == 1501);
  CHECK_NOTHROW(validate(large));
  // The limits come before the travel times, which are missing here.
  const auto without_times = [](int stops, int vehicles) {
    return load_scenario_text(sized_fleet(stops, vehicles), {"travel=none.csv"});
  };
  CHECK_THROWS_AS(without_times(5000, 500), InputError);
  CHECK_THROWS_AS(without_times(5001, 60), LimitError);
  CHECK_THROWS_WITH(without_times(5001, 60), Contains("more than 5000 stops") && Contains("split the fleet"));
  CHECK_THROWS_AS(without_times(2000, 2), InputError);
  CHECK_THROWS_AS(without_times(2001, 2), LimitError);
  CHECK_THROWS_WITH(without_times(2001, 2), Contains("1000 stops besides the depot for one vehicle"));
  CHECK_THROWS_AS(load_scenario_text(sized_fleet(501, 501)), LimitError);
}

}  // namespace
}  // namespace tourloop::testing
