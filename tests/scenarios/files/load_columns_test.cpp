#include "tests/scenarios/helpers.hpp"

namespace tourloop::testing {
namespace {

/// With travel times from coordinates.
LoadedScenario with_load_columns(const std::string& table, std::map<std::string, std::string> columns) {
  return imported(table, {.overrides = {"travel.speed_kmh=30"}, .columns = std::move(columns)});
}

TEST_CASE("columns of loads and of late_cost count only where they are named") {
  const std::string table =
      "name,lat,lon,late_cost,deliver,collect,loaded_at,unloaded_at\n"
      "D,45,7,,0,0,,\nA,45.1,7,15,4,2,D,B\nB,45,7.1,,3,-,A,D\n";
  const auto [unnamed, warnings] = with_load_columns(table, {});
  CHECK(unnamed.stops[1] == Stop{.name = "A", .lat = 45.1, .lon = 7});
  std::map<std::string, std::string> columns;
  for (const std::string key : {"late_cost", "deliver", "collect", "loaded_at", "unloaded_at"}) {
    CHECK_THAT(joined(warnings), Contains(std::string("--columns ").append(key).append("=")));
    columns[key] = key;
  }
  const auto [named, named_warnings] = with_load_columns(table, columns);
  CHECK(named.stops[1] ==
        Stop{.name = "A", .lat = 45.1, .lon = 7, .late_cost = 15, .deliver = {4}, .collect = {2}, .unloaded_at = 2});
  CHECK(named.stops[2] == Stop{.name = "B", .lat = 45, .lon = 7.1, .deliver = {3}, .loaded_at = 1});
  CHECK(named_warnings.empty());
}

TEST_CASE("a cell holds one measure or several, in the file's style of numbers") {
  const auto amount_of = [](const std::string& cell) {
    return with_load_columns("name;lat;lon;Weight\nD;45;7;\nA;46;7;" + cell + "\n", {{"deliver", "Weight"}})
        .scenario.stops[1];
  };
  CHECK(amount_of("1.200,5") == Stop{.name = "A", .lat = 46, .lon = 7, .deliver = {1200.5}});
  for (const char* cell : {"120|0,5", "\"120; 0,5\"", "[120, 0.5]"}) CHECK(amount_of(cell).deliver == Amount{120, 0.5});
  CHECK_THAT(faults_from([&] { return amount_of("12 kg"); }), Contains("input.txt:3: stop \"A\": deliver: expected"));
  CHECK_THAT(faults_from([&] { return amount_of("1.200"); }), Contains("could be 1.200 or 1200"));
}

TEST_CASE("a row that closes a route gives the return its late_cost, and its goods draw a warning") {
  const auto [round, warnings] = with_load_columns("name,lat,lon,Fine,Kg\nD,45,7,,\nA,46,7,,4\nD,45,7,9,4\n",
                                                   {{"late_cost", "Fine"}, {"collect", "Kg"}});
  CHECK(round.stops[0].late_cost == 9);
  CHECK_THAT(joined(warnings), Contains("input.txt:4: collect: this row only repeats a depot"));
  CHECK_THAT(joined(with_load_columns("name,lat,lon,Van,Kg\nD,45,7,,\nA,46,7,V,4\nD,45,7,V,4\n",
                                      {{"vehicle", "Van"}, {"collect", "Kg"}})
                        .warnings),
             Contains("input.txt:4: collect: this row only repeats a depot"));
}

}  // namespace
}  // namespace tourloop::testing
