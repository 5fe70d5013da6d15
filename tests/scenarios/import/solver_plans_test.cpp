// A solver's plan is imported as the solver meant it. bench/solver_plans.py holds that against the solvers themselves.

#include "tests/scenarios/helpers.hpp"

namespace tourloop::testing {
namespace {

LoadedScenario with_plan(const std::string& instance, const std::string& solution, std::optional<int> route = {},
                         const std::vector<std::string>& overrides = {}) {
  return imported(
      instance,
      {.solution = text_file("plan", solution), .route = route, .overrides = overrides, .all_routes = !route});
}

/// The first vehicle has `more`.
std::string bakery_problem(const std::string& more, const std::string& jobs) {
  return R"({"vehicles": [{"id": 1, "start_index": 0, "end_index": 0, "description": "Blue\nvan")" + more +
         R"(}, {"id": 2, "start_index": 0, "end_index": 0}], "jobs": [)" + jobs +
         R"(], "matrices": {"car": {"durations": [[0, 600, 900], [600, 0, 300], [900, 300, 0]]}}})";
}

const std::string two_bakeries =
    R"({"id": 1, "location_index": 1, "time_windows": [[30600, 31200]], "description": "Mill"},
                                    {"id": 2, "location_index": 2})";
const std::string two_departures = R"({"routes": [
  {"vehicle": 1, "steps": [{"type": "start", "arrival": 30000}, {"type": "job", "id": 1, "arrival": 30600}]},
  {"vehicle": 2, "steps": [{"type": "start", "arrival": 27000}, {"type": "job", "id": 2, "arrival": 27900}]}]})";

TEST_CASE("VROOM's departure is a planned start within a shift, and else the time to leave") {
  const std::string in_shift = bakery_problem(R"(, "time_window": [21600, 50000])", two_bakeries);
  const Scenario fleet = with_plan(in_shift, two_departures).scenario;
  CHECK(fleet.vehicles[0].leave == 0);
  CHECK(fleet.vehicles[0].planned_start == 8400);
  CHECK(fleet.vehicles[1].leave == 5400);
  CHECK_FALSE(fleet.vehicles[1].planned_start);
  CHECK(with_plan(in_shift, two_departures, {}, {"unit=minutes"}).scenario.vehicles[0].planned_start == 140);
  CHECK(with_plan(in_shift, two_departures, 1, {"unit=minutes"}).scenario.schedule("planned").planned_start == 140);

  const Scenario no_shifts = with_plan(bakery_problem("", two_bakeries), two_departures).scenario;
  CHECK(no_shifts.vehicles[0].leave == 3000);
  CHECK(no_shifts.vehicles[1].leave == 0);
  CHECK(with_plan(bakery_problem("", two_bakeries), two_departures, 1).scenario.stops[1].ready == 600);
}

TEST_CASE("a window that is open from 0 among timestamps is no shift") {
  const Scenario round =
      with_plan(
          bakery_problem(R"(, "time_window": [0, 4000000000])",
                         R"({"id": 1, "location_index": 1, "time_windows": [[1772611200, 1772611800]]})"),
          R"({"routes": [{"vehicle": 1, "steps": [{"type": "start", "arrival": 1772610600}, {"type": "job", "id": 1}]}]})",
          1)
          .scenario;
  CHECK(round.stops[1].ready == 600);
}

TEST_CASE("VROOM's descriptions are labels, and keys of the user's own pass") {
  const auto [fleet, warnings] = with_plan(
      bakery_problem(R"(, "startDescription": "Yard", "start_id": "Y", "ids": [])", two_bakeries), two_departures);
  CHECK(routes_of(fleet) == "vehicle-1: depot > 1\nvehicle-2: depot > 2\n");
  CHECK(fleet.vehicles[0].label == "Blue van");
  CHECK(fleet.stops[0].label == "Yard");
  CHECK(fleet.stops[1].label == "Mill");
  CHECK_THAT(joined(warnings), Contains("not carried over: ids, start_id"));
}

TEST_CASE("a step of an unknown type is refused, not left out") {
  const std::string solution = R"({"routes": [{"vehicle": 1, "steps": [{"type": "task", "id": 1}]}]})";
  CHECK_THAT(faults_from([&] { return with_plan(bakery_problem("", two_bakeries), solution); }),
             Contains("type: expected start, job,"));
}

TEST_CASE("a setup is spared where the vehicle is at that location already") {
  std::string jobs;
  std::string steps;
  int id = 0;
  for (const int location : {0, 1, 1, 2, 1}) {
    const std::string lead = ++id == 1 ? "" : ", ";
    jobs += lead + R"({"setup": 100, "service": 7, "id": )" + std::to_string(id) + R"(, "location_index": )" +
            std::to_string(location) + "}";
    steps += lead + R"({"type": "job", "id": )" + std::to_string(id) + "}";
  }
  const auto [round, warnings] =
      with_plan(bakery_problem("", jobs), R"({"routes": [{"vehicle": 1, "steps": [)" + steps + "]}]}", 1);
  std::vector<double> stopovers;
  for (const int stop : round.schedule("planned").order) stopovers.push_back(round.stops[stop].stopover);
  CHECK(stopovers == std::vector<double>{7, 107, 7, 107, 107});
  CHECK_THAT(joined(warnings), Contains("shares setups differently"));
}

TEST_CASE("a speed factor is rounded as VROOM rounds it") {
  CHECK(imported(bakery_problem(R"(, "speed_factor": 0.75)", two_bakeries)).scenario.travel[0][1] == 798);
}

TEST_CASE("without a matrix, planned legs take the solution's times, and the others its pace") {
  const std::string problem = R"({"vehicles": [{"id": 1, "start": [7, 45], "end": [7, 45]}],
    "jobs": [{"id": 1, "location": [7, 45.1]}, {"id": 2, "location": [7, 45.3]}]})";
  const std::string solution = R"({"routes": [{"vehicle": 1, "steps": [{"type": "start", "duration": 0},
    {"type": "job", "id": 1, "duration": 500}, {"type": "job", "id": 2, "duration": 1300}, {"type": "end", "duration": 2400}]}]})";
  const auto [scenario, warnings] = with_plan(problem, solution, GENERATE(std::optional<int>(), std::optional(1)));
  CHECK(std::vector{scenario.travel[0][1], scenario.travel[1][2], scenario.travel[2][0]} ==
        std::vector<double>{500, 800, 1100});
  CHECK(scenario.travel[0][2] == Approx(1200).epsilon(1e-3));
  CHECK_THAT(joined(warnings), Contains("travel times of the solution") && !Contains("30 km/h"));
  CHECK(with_plan(problem, solution, 1, {"travel.speed_kmh=10"}).scenario.travel[0][1] > 4000);
}

/// Nodes 1 to 4 lie on a line, at 0, 10, 30 and 60.
const std::string four_nodes =
    "DIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 10 0\n3 30 0\n4 60 0\n";

TEST_CASE("a trip waits for the release of its goods") {
  const std::string instance =
      four_nodes +
      "TIME_WINDOW_SECTION\n1 5 900\n2 0 500\n3 0 500\n4 0 500\nRELEASE_TIME_SECTION\n1 0\n2 45\n3 205\n4 0\n";
  const std::string plan = "Route #1: 1 0 2\nRoute #2: 3\n";
  const Scenario fleet = with_plan(instance, plan).scenario;
  CHECK(fleet.vehicles[0].leave == 40);
  CHECK(fleet.vehicles[1].leave == 0);
  CHECK(fleet.stops[fleet.stop_index("reload-1")].ready == 200);

  const auto [round, warnings] = with_plan(instance, plan, 1);
  CHECK(round.stops[1].due == 455);
  CHECK(round.stops[round.stop_index("reload-1")].ready == 160);
  CHECK_THAT(joined(warnings), Contains("released 40 after the depot opens") && !Contains("RELEASE_TIME"));
}

TEST_CASE("routes are read as PyVRP, OR-Tools and LKH give them") {
  const std::string plan = GENERATE(
      as<std::string>(), "Route #1: C2 C0\nRoute #2: C1\n",
      "Route for vehicle 1:\n 0 Load(0) ->  3 Load(4) -> 1 Time(2, 9) -> 0 Load(7)\nDistance of the route: 120m\n\n"
      "Route for vehicle 2:\n0->2->0\n",
      "COMMENT : Length = 180\nTOUR_SECTION\n3\n1\n4\n2\n5\n-1\n");
  const auto [fleet, warnings] = with_plan(four_nodes, plan);
  CHECK(routes_of(fleet) == "route-1: depot > 4 > 2\nroute-2: depot > 3\n");
  CHECK(warnings.empty());
  CHECK(with_plan(four_nodes, plan, 2).scenario.stops.at(1).name == "3");
}

TEST_CASE("of several depots, a route that names none has the first, unless its vehicle may have another") {
  const std::string instance = four_nodes + "DEPOT_SECTION\n1\n2\n-1\n";
  const auto [fleet, warnings] = with_plan(instance, "Route #1: C1 | C0\n");
  CHECK(routes_of(fleet) == "route-1: depot > 4 > reload-1 > 3\n");
  CHECK_THAT(joined(warnings), Contains("the first is taken for 1 route"));
  CHECK_THAT(
      faults_from([&] { return with_plan(instance + "VEHICLES_DEPOT_SECTION\n1 1\n2 2\n", "Route #1: C0 C1\n"); }),
      Contains("doesn't say which depot"));
}

TEST_CASE("open routes have no return, in their cost too") {
  const auto [fleet, warnings] = with_plan("TYPE: OVRP\n" + four_nodes, "Route #1: 1 2 3\nCost 60\n");
  CHECK_FALSE(fleet.returns);
  CHECK(warnings.empty());
}

TEST_CASE("nodes may have numbers and names of their own, and a file may state its unit") {
  const std::string instance =
      "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nEDGE_WEIGHT_UNIT_OF_MEASUREMENT: sec\n"
      "NODE_COORD_SECTION\n70 60 0 Old Mill\n0 0 0 Yard\n9 180 0\nSERVICE_TIME_SECTION\n9 30\n0 0\n70 "
      "120\nDEPOT_SECTION\n0\n-1\n";
  const auto [round, warnings] = with_plan(instance, "TOUR_SECTION\n0 9 70 -1\n", 1, {"unit=minutes"});
  CHECK(round.stops[1].name == "70");
  CHECK(round.stops[1].label == "Old Mill");
  CHECK(round.stops[1].stopover == 2);
  CHECK(round.travel[0] == std::vector<double>{0, 1, 3});
  CHECK(round.schedule("planned").order == std::vector{2, 1});
  CHECK_THAT(joined(warnings), Contains("aren't numbered from 1 to 3"));
  CHECK_THAT(joined(imported("EDGE_WEIGHT_UNIT_OF_MEASUREMENT: km\n" + four_nodes).warnings),
             Contains("no unit of time"));
}

}  // namespace
}  // namespace tourloop::testing
