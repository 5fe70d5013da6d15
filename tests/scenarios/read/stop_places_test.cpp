#include "scenarios/write.hpp"
#include "tests/scenarios/helpers.hpp"

namespace tourloop::testing {
namespace {

/// Three places within 3 km of each other in Ghent.
const std::string in_ghent = "name,lat,lon\nD,51.05,3.72\nA,51.06,3.74\nB,51.04,3.73\n";

std::string warnings_with(const std::string& stops, const std::string& times) {
  const TempFolder folder;
  return joined(imported(stops, {.travel = folder.write("times.txt", times)}).warnings);
}

TEST_CASE("coordinates that can't be right are pointed out by their stop") {
  const auto [rows, words] =
      GENERATE(table<std::string, std::string>({{"X,0,0", "0, 0 at \"X\""},
                                                {"X,0.0,0.0\nY,0,0\nZ,0,0\nW,0,0", "\"Z\", \"W\""},
                                                {"X,3.72,51.05", "far from \"X\""},
                                                {"X,51.05,0", "far from \"X\" (260 km)"},
                                                {"X,46,2\nY,46,2", "\"Y\""},
                                                {"X,,", ":5: lat and lon are missing at \"X\""}}));
  Report report;
  import_scenario(DataFile::of_text(text_file("in.csv", in_ghent + rows)), {}, report);
  CHECK_THAT(joined(report.warnings()), Contains(words) && !Contains("\"A\""));
}

TEST_CASE("a far depot, a wide round and one that is drawn around 0, 0 draw no warning") {
  const std::string stops =
      GENERATE("name,lat,lon\nD,52.3,4.9\nA,51.06,3.74\nB,51.04,3.73\nC,51.05,3.72",
               "name,lat,lon\nD,51,3\nA,52,5\nB,49,6\nC,48,2", "name,lat,lon\nD,0,0\nA,0,1\nB,1,0");
  CHECK(joined(imported(stops, {.overrides = {"travel.speed_kmh=50"}}).warnings).empty());
}

TEST_CASE("a leg of no time is pointed out where its ends lie far apart") {
  const std::string times = "0,5,4,30\n5,0,6,30\n4,6,0,0\n30,30,30,0";
  CHECK_THAT(warnings_with(in_ghent + "C,51.22,3.73", times), Contains("no time from \"B\" to \"C\" (20 km)"));
  CHECK(warnings_with(in_ghent + "C,51.0401,3.73", times).empty());
}

TEST_CASE("the unit that is advised for travel times gives a vehicle's speed") {
  // 600 km in 11 hours, and 220 m in 25 seconds.
  CHECK_THAT(warnings_with("name,lat,lon\nD,45,4\nA,50.4,4", "0,40000\n40000,0"), Contains("travel.unit=seconds"));
  CHECK_THAT(warnings_with("name,lat,lon\nD,45,4\nA,45.002,4", "0,25000\n25000,0"), Contains("unit=milliseconds"));
}

TEST_CASE("a matrix may be one list, row after row") {
  const TempFolder folder;
  const auto travel = [&](const std::string& json) {
    return imported("name\nD\nA\nB", {.travel = folder.write("m.json", json)}).scenario.travel;
  };
  const Times expected = {{0, 1, 2}, {3, 0, 4}, {5, 6, 0}};
  CHECK(travel("[0, 1, 2, 3, 0, 4, 5, 6, 0]") == expected);
  CHECK(travel(R"({"travelTimes": [0, 60, 120, 180, 0, 240, 300, 360, 0]})") == expected);
  CHECK(travel(R"({"travelTimes": [0, 60, 0, 180, 0, 240, 300, 360, 0], "errorCodes": [0,0,1,0,0,0,0,0,0]})")[0][2] ==
        5);
  CHECK_THAT(faults_from([&] { return travel(R"({"durations": [0, 60, 120]})"); }), Contains("no square matrix"));
  CHECK_THAT(faults_from([&] { return travel(R"({"minutes": [[0, 1], [1, 0]]})"); }), Contains("under \"minutes\""));
}

TEST_CASE("GeoJSON is known by its outermost keys, and its degrees never have thousands") {
  const Scenario scenario = imported(R"({"type": "FeatureCollection", "features": [
      {"type": "Feature", "geometry": {"type": "Point", "coordinates": [3.725, 51.055]}, "properties": {"name": "D", "vehicles": [1]}},
      {"type": "Feature", "geometry": {"type": "Point", "coordinates": [3.745, 51.065]}, "properties": {"name": "A", "weight": "2,5"}}]})")
                                .scenario;
  CHECK(scenario.stops[1] == Stop{.name = "A", .weight = 2.5, .lat = 51.065, .lon = 3.745});
}

TEST_CASE("a program's own elements of a GPX point are its columns, wherever they stand") {
  const std::string own =
      GENERATE("<x:due>45</x:due>", "<extensions><x:stop><x:name>N</x:name><x:due>45</x:due></x:stop></extensions>");
  const auto [scenario, warnings] =
      imported("<gpx><wpt lat='51' lon='3'><name>D</name></wpt><wpt lat='51' lon='3.1'><ele>4</ele><name>A</name>" +
               own + "</wpt></gpx>");
  CHECK(scenario.stops[1] == Stop{.name = "A", .due = 45, .lat = 51, .lon = 3.1});
  CHECK_THAT(joined(warnings), !Contains("not used"));
}

TEST_CASE("due dates that guessed times can't keep are not blamed on the units") {
  const auto [scenario, warnings] = imported("name,lat,lon,due\nD,50,4\nA,51,4,45");
  CHECK_THAT(joined(warnings), Contains("may be too low") && !Contains("units"));
  CHECK_THAT(joined(load_scenario_text(scenario_yaml(scenario) + "travel_guessed: true").warnings),
             Contains("may be too low"));
}

}  // namespace
}  // namespace tourloop::testing
