#include "tests/scenarios/helpers.hpp"

namespace tourloop::testing {
namespace {

LoadedScenario whole_plan(const std::string& instance, const std::string& solution,
                          const std::vector<std::string>& overrides = {}) {
  return imported(instance, {.solution = text_file("plan.sol", solution), .overrides = overrides, .all_routes = true});
}

std::string plan_faults(const std::string& instance, const std::string& solution) {
  return faults_from([&] { return whole_plan(instance, solution); });
}

/// Nodes 1 to 5 lie on a line, at 0, 100, 10, 30 and 80.
const std::string nodes_on_a_line =
    "DIMENSION: 5\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 100 0\n3 10 0\n4 30 0\n5 80 0\n";

TEST_CASE("every route of a .sol file becomes a vehicle, and what is left out is named") {
  const auto [scenario, warnings] = whole_plan(nodes_on_a_line, "Route #1: 3 0 2\nRoute #2:\nRoute #4: 1\nCost 280\n");
  CHECK(routes_of(scenario) == "route-1: depot > 4 > reload-1 > 3\nroute-4: depot > 2\n");
  CHECK(driving_of(scenario) == 60 + 20 + 200);
  CHECK(scenario.stops[scenario.stop_index("3")].after == std::vector{scenario.stop_index("reload-1")});
  CHECK_THAT(joined(warnings), Contains("1 stop unassigned, and so left out: \"5\"") &&
                                   Contains("without stops are left out: \"route-2\"") && !Contains("cost"));
}

TEST_CASE("the scenario's comment names more unassigned stops than the warning can") {
  std::string instance = "EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n";
  for (int node = 1; node <= 60; ++node) instance += std::to_string(node) + " 0 " + std::to_string(node) + "\n";
  Report report;
  const ImportRequest request{.solution = text_file("plan.sol", "Route #1: 1\n"), .all_routes = true};
  const std::string yaml = import_scenario(DataFile::of_text(text_file("in", instance)), request, report).yaml;
  CHECK_THAT(yaml, Contains("# Unassigned, and left out: \"3\", \"4\"") && Contains("\"60\".\n"));
  CHECK(load_scenario_text(yaml).scenario.size() == 2);
}

TEST_CASE("a solution that can't be a fleet is refused with its line") {
  CHECK_THAT(plan_faults(nodes_on_a_line, "Route #1: 1 2\nRoute #2: 3 2\n"),
             Contains("plan.sol:2: stop \"3\" is in route-1 too"));
  CHECK_THAT(plan_faults(nodes_on_a_line, "Route #1: 1\nRoute #2: 9\n"),
             Contains("plan.sol:2: the instance has no stop"));
  CHECK_THAT(plan_faults(nodes_on_a_line, "Route #1:\n"), Contains("no route here has a stop"));
  CHECK_THAT(faults_from([] { return imported(nodes_on_a_line, {.all_routes = true}); }), Contains("add --solution"));
}

TEST_CASE("in an instance with two depots, each vehicle leaves from its own when that opens") {
  const std::string instance =
      nodes_on_a_line + "TIME_WINDOW_SECTION\n1 60 900\n2 40 800\n3 0 500\n4 0 500\n5 0 500\nDEPOT_SECTION\n1\n2\n-1\n";
  const bool in_section = GENERATE(true, false);
  const auto [scenario, warnings] = in_section ? whole_plan(instance + "VEHICLES_DEPOT_SECTION\n1 1\n2 1\n3 2\n",
                                                            "Route #1: 2 3\nRoute #3: 4\nCost 100")
                                               : whole_plan(instance, "Route #1: 0 2 3 0\nRoute #3: 1 4 1\nCost 100");
  CHECK(routes_of(scenario) == "route-1: depot > 3 > 4\nroute-3: depot-2 > 5\n");
  CHECK(driving_of(scenario) == 60 + 40);
  CHECK(scenario.vehicles[0].leave == 20);
  CHECK(scenario.vehicles[1].leave == 0);
  CHECK(scenario.stops[1].due == 760);
  CHECK_THAT(joined(warnings), !Contains("cost") && !Contains("unassigned") && !Contains("no effect"));
  CHECK_THAT(plan_faults(instance + "VEHICLES_DEPOT_SECTION\n2 1\n", "Route #1: 2 3\n"),
             Contains("nothing says which is this route's"));
  CHECK_THAT(plan_faults(instance, "Route #1: 0 2 1 3\n"), Contains("a depot that is not its own"));
}

/// Three vehicles that differ in all they can, and a fourth that stays at home.
const std::string mixed_vroom_input = R"({"vehicles": [
  {"id": 1, "start_index": 0, "end_index": 0, "time_window": [1200, 6000], "breaks": [{"id": 1, "service": 60}]},
  {"id": 2, "start_index": 1, "end_index": 2, "time_window": [600, 4200], "breaks": [{"id": 1, "service": 120}]},
  {"id": 3, "profile": "bike", "speed_factor": 2, "end_index": 0, "time_window": [900, 9000]},
  {"id": 4, "start_index": 0}],
  "jobs": [{"id": 10, "location_index": 3, "time_windows": [[1800, 2400]]}, {"id": 11, "location_index": 4},
           {"id": 12, "location_index": 4}, {"id": 13, "location_index": 2}],
  "shipments": [{"pickup": {"id": 5, "location_index": 3}, "delivery": {"id": 6, "location_index": 4}}],
  "matrices": {
    "car": {"durations": [[0, 1, 2, 3, 4], [10, 0, 12, 13, 14], [20, 21, 0, 23, 24], [30, 31, 32, 0, 34], [40, 41, 42, 43, 0]]},
    "bike": {"durations": [[0, 9, 9, 9, 9], [9, 0, 9, 9, 9], [9, 9, 0, 9, 9], [9, 9, 9, 0, 9], [500, 9, 9, 9, 0]]}}})";

const std::string mixed_vroom_output = R"({"routes": [
  {"vehicle": 1, "steps": [{"type": "job", "id": 10}, {"type": "break", "id": 1}, {"type": "job", "id": 11}]},
  {"vehicle": 2, "steps": [{"type": "pickup", "id": 5}, {"type": "break", "id": 1}, {"type": "delivery", "id": 6}]},
  {"vehicle": 3, "steps": [{"type": "job", "id": 12}]}], "unassigned": [{"id": 13}]})";

std::string with_swap(std::string text, const std::string& old, const std::string& replacement) {
  return text.replace(text.find(old), old.size(), replacement);
}

TEST_CASE("each of VROOM's vehicles keeps its depot, end, hours, breaks and speed") {
  const auto [scenario, warnings] = whole_plan(mixed_vroom_input, mixed_vroom_output);
  CHECK(routes_of(scenario) ==
        "vehicle-1: depot > 10 > vehicle-1-break-1 > 11\n"
        "vehicle-2: depot-2 > pickup-5 > vehicle-2-break-1 > delivery-6 > end-2\n"
        "vehicle-3: depot-3 > 12 > end-3\n");
  // The third has no start, and rides its 500 at twice the speed.
  CHECK(driving_of(scenario) == (3 + 34 + 40) + (13 + 34 + 42) + 250);
  // Time 0 is VROOM's 600.
  CHECK(scenario.vehicles[0].leave == 600);
  CHECK(scenario.vehicles[1].leave == 0);
  CHECK(scenario.vehicles[2].due == 8400);
  CHECK(scenario.stops[scenario.stop_index("10")].ready == 1200);
  CHECK(scenario.stops[scenario.stop_index("pickup-5")].place == scenario.stop_index("10"));
  CHECK(scenario.stops[scenario.stop_index("delivery-6")].after == std::vector{scenario.stop_index("pickup-5")});
  CHECK(scenario.stops[scenario.stop_index("vehicle-2-break-1")].stopover == 120);
  CHECK_THAT(joined(warnings), Contains("unassigned, and so left out: \"13\"") && Contains("left out: \"vehicle-4\""));

  const Vehicle in_minutes = whole_plan(mixed_vroom_input, mixed_vroom_output, {"unit=minutes"}).scenario.vehicles[0];
  CHECK(in_minutes.leave == 10);
  CHECK(in_minutes.due == 90);
}

TEST_CASE("a vehicle without an end stops at its last job, while the others return") {
  const Scenario scenario =
      whole_plan(with_swap(mixed_vroom_input, "\"end_index\": 2,", ""), mixed_vroom_output).scenario;
  CHECK(driving_of(scenario) == (3 + 34 + 40) + (13 + 34) + 250);
  CHECK(scenario.vehicles[0].end == 0);
  CHECK(!scenario.vehicles[1].due);
}

TEST_CASE("the way round a missing road doesn't lead past a vehicle's free start") {
  // From 3 to 4 by way of 0.
  const Scenario scenario =
      whole_plan(with_swap(mixed_vroom_input, "32, 0, 34]", "32, 0, null]"), mixed_vroom_output).scenario;
  CHECK(scenario.travel[scenario.stop_index("10")][scenario.stop_index("11")] > 30);
}

TEST_CASE("among timestamps, a vehicle without hours leaves with the first") {
  const auto [scenario, warnings] = whole_plan(
      R"({"vehicles": [{"id": 1, "start": [7, 45], "time_window": [1700000000, 1700030000]},
                       {"id": 2, "start": [7, 45], "costs": {"per_hour": 1800}}],
          "jobs": [{"id": 1, "location": [7, 45.1]}, {"id": 2, "location": [7, 45.1]}]})",
      R"({"routes": [{"vehicle": 1, "steps": [{"type": "job", "id": 1}]},
                     {"vehicle": 2, "steps": [{"type": "job", "id": 2}]}]})");
  CHECK(routes_of(scenario) == "vehicle-1: depot > 1\nvehicle-2: depot > 2\n");
  CHECK(scenario.vehicles[0].leave == 0);
  CHECK(scenario.vehicles[1].leave == 0);
  CHECK(scenario.stops[2].place == 1);
  CHECK_THAT(joined(warnings), Contains("without a time_window") && Contains("a fleet has one travel_cost"));
}

TEST_CASE("VROOM's output must fit its input") {
  const auto with = [](const std::string& old, const std::string& replacement) {
    return plan_faults(mixed_vroom_input, with_swap(mixed_vroom_output, old, replacement));
  };
  CHECK_THAT(with("\"id\": 12", "\"id\": 11"),
             Contains("plan.sol:4: stop \"11\" is in the route of vehicle \"1\" too"));
  CHECK_THAT(with("\"id\": 12", "\"id\": 99"), Contains("the instance has no stop \"99\""));
  CHECK_THAT(with("\"vehicle\": 3", "\"vehicle\": 9"), Contains("the input has no vehicle \"9\""));
  CHECK_THAT(with("\"vehicle\": 3", "\"vehicle\": 1"), Contains("has two routes"));
}

}  // namespace
}  // namespace tourloop::testing
