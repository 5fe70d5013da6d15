#include "scenarios/document.hpp"
#include "tests/scenarios/helpers.hpp"

namespace tourloop::testing {
namespace {

/// Each key's column has the key as its heading. The scenario has no travel times.
LoadedScenario table_fleet(const std::string& table, const std::vector<std::string>& keys = {"vehicle"},
                           std::vector<std::string> overrides = {}) {
  overrides.emplace_back("start=08:00");
  ImportRequest request{.overrides = overrides};
  for (const std::string& key : keys) request.columns[key] = key;
  Report report;
  const std::string yaml = import_scenario(DataFile::of_text(text_file("plan.csv", table)), request, report).yaml;
  const ScenarioSource source = ScenarioSource::from_text(yaml);
  Report reread;
  return {read_scenario(source.document(), reread, TravelNeed::optional), report.warnings()};
}

std::string table_faults(const std::string& table, const std::vector<std::string>& keys = {"vehicle"}) {
  return faults_from([&] { return table_fleet(table, keys); });
}

TEST_CASE("a column of vehicles makes a fleet, in the order of the rows or of a sequence") {
  const std::string table = "name,vehicle,sequence\nYard,,\nA,Van 2,10\nB,Van 1,1\nC,van  2,9\n";
  const auto by_rows = table_fleet(table);
  CHECK(routes_of(by_rows.scenario) == "Van 2: Yard > A > C\nVan 1: Yard > B\n");
  CHECK_THAT(joined(by_rows.warnings), Contains("--columns sequence=sequence") &&
                                           Contains("plan.csv:5: \"van 2\" is taken for the vehicle \"Van 2\""));
  CHECK(routes_of(table_fleet(table, {"vehicle", "sequence"}).scenario) == "Van 2: Yard > C > A\nVan 1: Yard > B\n");

  const auto unnamed = table_fleet(table, {});
  CHECK(unnamed.scenario.vehicles.empty());
  CHECK_THAT(joined(unnamed.warnings), Contains("--columns vehicle=vehicle"));
}

TEST_CASE("columns give each vehicle its depot, end and time to leave") {
  const Scenario scenario =
      table_fleet("name,vehicle,depot,end,leave\nYard,,,,\nFarm,,,,\nA,1,farm,Yard,08:30\nB,1,Farm,,\nC,2,,,\n",
                  {"vehicle", "depot", "end", "leave"})
          .scenario;
  CHECK(routes_of(scenario) == "1: Farm > A > B > Yard\n2: Yard > C\n");
  CHECK(scenario.vehicles[0].leave == 30);
  CHECK(scenario.vehicles[1].leave == 0);
}

TEST_CASE("rows that open and close a vehicle's list are its depot and its hours") {
  const auto [scenario, warnings] = table_fleet(
      "name,vehicle,ready,due\nYard,1,08:10,\nA,1,,\nYard,1,,12:00\nFarm,2,09:00,\nB,2,,\nFarm,2,,13:00\n"
      "Yard,3,,\nYard,3,,\n");
  CHECK(routes_of(scenario) == "1: Yard > A > Yard\n2: Farm > B > Farm\n");
  CHECK(scenario.size() == 4);
  CHECK(scenario.vehicles[0].leave == 10);
  CHECK(scenario.vehicles[1].leave == 60);
  CHECK(scenario.vehicles[1].due == 300);
  CHECK_THAT(joined(warnings), Contains("\"3\" has no stops") && !Contains("no effect") && !Contains("first row"));
}

TEST_CASE("a depot that is open since midnight lets its vehicle leave at once") {
  const std::string due = GENERATE("", "23:59");
  const std::string table = "name,vehicle,ready,due\nYard,1,00:00,\nA,1,,\nYard,1,," + due + "\n";
  const ImportRequest request{.overrides = {"start=13:00", "travel=[[0, 5], [5, 0]]"},
                              .columns = {{"vehicle", "vehicle"}}};
  CHECK(imported(table, request).scenario.vehicles.at(0).leave == 0);

  const auto [stored, warnings] =
      load_scenario_text(small_round + "start: '13:00'\nvehicles: [{name: V, route: [A, B], leave: '00:00'}]");
  CHECK(stored.vehicles.at(0).leave == 660);
  CHECK_THAT(joined(warnings), Contains("it is read as the next day"));
}

TEST_CASE("a column of labels counts where it is named") {
  const std::string table = "name,label\nYard,\n7,Mill\n";
  CHECK(table_fleet(table, {"label"}).scenario.stops[1].label == "Mill");
  const auto [scenario, warnings] = table_fleet(table, {});
  CHECK(scenario.stops[1].label.empty());
  CHECK_THAT(joined(warnings), Contains("--columns label=label"));
}

TEST_CASE("the depot's row may stand anywhere, where first names it") {
  const auto loaded = table_fleet("name,vehicle\nA,1\nB,1\nYard,1\nC,2\n", {"vehicle"}, {"stops.first=Yard"});
  CHECK(routes_of(loaded.scenario) == "1: Yard > A > B > Yard\n2: Yard > C\n");
}

TEST_CASE("a table that may mean another fleet gets a warning") {
  CHECK_THAT(joined(table_fleet("name,vehicle\nA,1\nB,1\nC,2\n").warnings),
             Contains("plan.csv:2: \"A\" has a vehicle, but as the first row it is read as the depot, also of \"2\""));
  CHECK_THAT(joined(table_fleet("name,vehicle\nYard,\nA,1\nB,Unassigned\n").warnings),
             Contains("plan.csv:4: \"Unassigned\" is read as a vehicle's name"));
}

TEST_CASE("a table that makes no fleet is refused with its line") {
  const std::vector<std::string> ordered = {"vehicle", "sequence"};
  CHECK_THAT(table_faults("name,vehicle\nYard,\nA,1\nB,\n"), Contains("plan.csv:4: stop \"B\": it is in no route"));
  CHECK_THAT(table_faults("name,vehicle\nYard,\nA,\n"), Contains("names no vehicle"));
  CHECK_THAT(table_faults("name,van\nYard,\nA,1\n"), Contains("vehicle"));
  CHECK_THAT(table_faults("name,vehicle\nYard,\nA,1\nYard,1\nB,1\n"), Contains("plan.csv:4: ") && Contains("reload"));
  CHECK_THAT(table_faults("name,vehicle,lat,lon\nYard,1,45,7\nA,1,45,8\nYard,2,46,7\nB,2,45,9\n"),
             Contains("plan.csv:4: \"Yard\" has another lat than on line 2"));
  CHECK_THAT(table_faults("name,sequence\nYard,\nA,1\n", {"sequence"}), Contains("add vehicle=HEADING"));
  CHECK_THAT(table_faults("name,vehicle,sequence\nYard,,\nA,1,\n", ordered),
             Contains("plan.csv:3: sequence: expected"));
  CHECK_THAT(table_faults("name,vehicle,sequence\nYard,,\nA,1,2\nB,1,2.0\n", ordered),
             Contains("plan.csv:4: sequence: ") && Contains("on line 3 too"));
  CHECK_THAT(table_faults("name,vehicle,leave\nYard,,\nA,1,08:00\nB,1,09:00\n", {"vehicle", "leave"}),
             Contains("plan.csv:4: vehicle \"1\": leave: this row has \"09:00\", and line 3 has \"08:00\""));
}

TEST_CASE("a scenario takes its routes from its file of stops, and may add to them") {
  const TempFolder folder;
  const std::string yaml = "stops: {file: '" + folder.write("plan.csv", "name,Van\nYard,\nA,V\nB,W\n") +
                           "', columns: {vehicle: Van}}\ntravel: [[0, 1, 2], [1, 0, 3], [2, 3, 0]]\n";
  CHECK(load_scenario_text(yaml).scenario.vehicles == std::vector<Vehicle>{{"V", {1}}, {"W", {2}}});
  CHECK(load_scenario_text(yaml, {"vehicles.W.leave=5"}).scenario.vehicles[1].leave == 5);
  CHECK(load_scenario_text(yaml + "vehicles: [{name: W, leave: 7}]", {"stops.A.due=9"}).scenario.vehicles ==
        std::vector<Vehicle>{{.name = "W", .route = {2}, .leave = 7}, {"V", {1}}});
  CHECK_THAT(faults_of(yaml + "vehicles: [{name: W, route: [B]}]"), Contains("the file of stops gives it one too"));
}

TEST_CASE("two vehicles may call at one customer") {
  const auto [scenario, warnings] = table_fleet("name,vehicle\nYard,\nA,1\nYard,1\nB,2\nA,2\nYard,2\n");
  CHECK(routes_of(scenario) == "1: Yard > A > Yard\n2: Yard > B > A (2) > Yard\n");
  CHECK(scenario.stops[3].place == 1);
  CHECK_THAT(joined(warnings), Contains("plan.csv:6: ") && Contains("further visit"));
}

}  // namespace
}  // namespace tourloop::testing
