#include "tests/scenarios/helpers.hpp"

namespace tourloop::testing {
namespace {

/// The depot and two stops, from 08:00, with legs of 20 minutes.
LoadedScenario round_of(const std::string& stops, std::vector<std::string> overrides = {}, ImportRequest options = {}) {
  overrides.insert(overrides.begin(), {"start=08:00", "travel=[[0, 20, 20], [20, 0, 20], [20, 20, 0]]"});
  options.overrides = overrides;
  return imported(stops, options);
}

TEST_CASE("bare times of another form draw a warning, whose option reads them so") {
  const auto [first, second, form] =
      GENERATE(table<std::string, std::string, std::string>({{"0930", "1115", "hhmm"},
                                                             {"930", "1115", "hhmm"},
                                                             {"93000", "111500", "hhmmss"},
                                                             {"5400", "11700", "seconds-from-start"},
                                                             {"9.30", "11.15", "hh.mm"},
                                                             {"9.5", "11.25", "hours-of-day"},
                                                             {"570", "675", "minutes-of-day"},
                                                             {"34200", "40500", "seconds-of-day"},
                                                             {"1772616600", "1772622900000", "unix"},
                                                             {"0.395833333333333", "0.46875", "spreadsheet"},
                                                             {"46085.3958333333", "46085.46875", "spreadsheet"}}));
  CAPTURE(first);
  const std::string stops = "name,due\nD\nA," + first + "\nB," + (form == "unix" ? "1772622900" : second);
  const auto [as_released, warnings] = round_of(stops);
  CHECK(as_released.stops[1].due == std::stod(first));
  CHECK_THAT(joined(warnings), Contains("stops.times=") && Contains(form));
  const Scenario scenario = round_of("name,due\nD\nA," + first + "\nB," + second, {"stops.times=" + form}).scenario;
  CHECK(std::pair(scenario.stops[1].due, scenario.stops[2].due) == std::pair(90.0, 195.0));
  CHECK_THAT(joined(round_of(stops, {"stops.times=from-start"}).warnings), !Contains("look like"));
}

TEST_CASE("a time of day that a data frame wrote as a duration draws a warning, whose option reads it so") {
  const std::string stops = "name,due\nD\nA,0 days 09:30:00\nB,11H 15M 0S";
  CHECK_THAT(joined(round_of(stops).warnings), Contains("stops.times=hours-of-day"));
  const Scenario scenario = round_of(stops, {"stops.times=hours-of-day"}).scenario;
  CHECK(std::pair(scenario.stops[1].due, scenario.stops[2].due) == std::pair(90.0, 195.0));
}

TEST_CASE("bare stopovers of another unit draw a warning, whose option reads them so") {
  const auto [cell, form] = GENERATE(table<std::string, std::string>(
      {{"900", "seconds"}, {"900000", "milliseconds"}, {"0.25", "hours"}, {"0.0104166666666667", "days"}}));
  const std::string stops = "name,service\nD\nB\nA," + cell;
  CHECK_THAT(joined(round_of(stops).warnings), Contains("stops.durations=" + form));
  CHECK(round_of(stops, {"stops.durations=" + form}).scenario.stops[2].stopover == 15);
}

TEST_CASE("plain files draw no warning") {
  const std::string stops = GENERATE("name,due,weight\nD,600\nA,130,2\nB,245,5",
                                     "name,ready,due,stopover\nD,08:00,17:00,0\nA,0,45.5,7.5\nB,30,90,120",
                                     "id,name,due,weight\n1,Depot,,\n2,Home Depot,9:00,1e6\n3,B,NaT,1e6");
  CAPTURE(stops);
  CHECK(joined(round_of(stops).warnings).empty());
}

TEST_CASE("headings and cells give the same stop in many spellings") {
  const std::string stops = GENERATE(
      "name,time window,service\nD\nB\nA,08:30-11:00,10 min",
      "name,Time Window,Service time (s)\nD\nB,NaN,<NA>\nA,8:30 to 11am,600",
      "name,window,serviceTimeSeconds\nD\nB\nA,\"[30, 180]\",600", "name,due,stopover [h]\nD\nB\nA,08:30 – 11:00,0:10",
      "name,ready_hhmm,Due (hhmm),service in minutes\nD\nB\nA,830,1100,10",
      "name,Ready (h),Due (min),Stopover (mm:ss)\nD\nB\nA,0.5,180,10:00",
      "name,ready,service_ms\nD\nB,anytime\nA,8.30 - 11.00 Uhr,600000",
      "name,ready,due,service\n,hh:mm,-,s\nD\nB\nA,8:30,11:00,600",
      "name,ready,Due (min after start),service\uff08s\uff09\nD\nB\nA,202603040830,180,600",
      "name,time_window,service\nD\nB\nA,2026-03-04 08:30-11:00,PT10M",
      "name,ready,due date,due time,service\nD\nB\nA,8:30,4.3.2026,11:00,10");
  CAPTURE(stops);
  const auto [scenario, warnings] = round_of(stops);
  CHECK(scenario.stops[1] == Stop{.name = "B"});
  CHECK(scenario.stops[2] == Stop{.name = "A", .due = 180, .ready = 30, .stopover = 10, .min_stopover = 10});
  CHECK(warnings.empty());
}

TEST_CASE("in a file, a due time before its ready time is on the next day") {
  CHECK(round_of("name,time window\nD\nB\nA,18:00-07:00").scenario.stops[2].due == 1380);
  CHECK_THAT(joined(round_of("name,ready,due\nD\nB\nA,11:00,10:00").warnings), Contains("read as the next day"));
}

TEST_CASE("a cell that is not one span draws a warning, and is a fault in a column that the user named") {
  const std::string stops = GENERATE("name,window\nD\nB\nA,8:00-10:00 / 14:00-16:00", "name,window\nD\nB\nA,north");
  CHECK_THAT(joined(round_of(stops).warnings), Contains("one span") && Contains("not used"));
  CHECK_THAT(faults_from([&] {
               return round_of(stops, {}, {.columns = {{"time_window", "window"}}});
             }),
             Contains("one span"));
}

TEST_CASE("a span may be open at either end") {
  const Scenario scenario = round_of("name,time window\nD\nA,08:30-\nB,-11:00").scenario;
  CHECK(scenario.stops[1] == Stop{.name = "A", .ready = 30});
  CHECK(scenario.stops[2] == Stop{.name = "B", .due = 180});
}

TEST_CASE("a matrix without names is doubted where a column numbers the stops in another order") {
  const TempFolder folder;
  const ImportRequest options{.travel = folder.write("times.csv", "0,1,2\n3,0,4\n5,6,0")};
  CHECK_THAT(joined(imported("id,name\n2,D\n0,A\n1,B", options).warnings), Contains("\"id\" numbers them otherwise"));
  CHECK(imported("id,name\n1,D\n2,A\n3,B", options).warnings.empty());
}

TEST_CASE("the user's headings replace ours, or leave a column out") {
  const std::string stops = "Kunde,Bis,Dauer (s),weight,due\nD\nB\nA,9:30,600,412,5";
  const ImportRequest options{.columns = {{"name", "Kunde"}, {"due", "bis"}, {"stopover", "Dauer"}, {"weight", ""}}};
  CHECK(round_of(stops, {}, options).scenario.stops[2] ==
        Stop{.name = "A", .due = 90, .stopover = 10, .min_stopover = 10});
  CHECK_THAT(faults_from([&] {
               return round_of(stops, {}, {.columns = {{"name", "Kunde"}, {"due", "Bys"}}});
             }),
             Contains("unknown heading \"Bys\""));
}

TEST_CASE("weights that look like loads draw a warning, until they are confirmed") {
  const std::string stops =
      GENERATE("name,weight\nD\nA,412.5\nB,38", "name,weight\nD\nA,3.7\nB,8.2", "name,weight,pallets\nD\nA,2,1\nB,3,1");
  CHECK_THAT(joined(round_of(stops).warnings), Contains("looks like the load"));
  CHECK_THAT(joined(round_of(stops, {}, {.columns = {{"weight", "weight"}}}).warnings), !Contains("load"));
}

TEST_CASE("a depot that is not first is pointed out, and can be brought there with its travel times") {
  CHECK_THAT(joined(round_of("name,type\nA,shop\nB,shop\nYard,Depot").warnings), Contains("stops.first=Yard"));
  CHECK_THAT(joined(round_of("name,due\nA,9:00\nBase\nB,10:00").warnings), Contains("stops.first=Base"));
  const Scenario scenario =
      round_of("name\nA\nB\nDepot", {"stops.first=Depot", "travel=[[0,1,2],[3,0,4],[5,6,0]]"}).scenario;
  CHECK(scenario.stops[0].name == "Depot");
  CHECK(scenario.travel == Times{{0, 5, 6}, {2, 0, 1}, {4, 3, 0}});
}

TEST_CASE("GeoJSON and GPX give stops with their coordinates") {
  const std::string points = GENERATE(
      R"({"type": "FeatureCollection", "features": [
          {"type": "Feature", "geometry": {"type": "Point", "coordinates": [7, 45, 200]}, "properties": {"title": "D"}},
          {"type": "Feature", "geometry": {"type": "LineString", "coordinates": [[7, 45], [8, 46]]}, "properties": {}},
          {"type": "Feature", "geometry": {"type": "Point", "coordinates": [7.125, 46]}, "properties": {"title": "A & B", "due": "9:30"}}]})",
      R"(<gpx><wpt lat="45" lon="7"><name>D</name></wpt>
         <wpt lat="46" lon="7.125"><name>A &amp; B</name><extensions><my:due>9:30</my:due></extensions></wpt></gpx>)",
      R"(<?xml version="1.0"?><gpx><rte><name>R</name><rtept lon="7" lat="45"><name><![CDATA[D]]></name></rtept>
         <rtept lat="46" lon="7.125"><name>A &#38; B</name><extensions><due>90</due></extensions></rtept>
         <rtept lon="7" lat="45"><name>D</name></rtept></rte></gpx>)");
  CHECK(imported(points, {.overrides = {"start=08:00"}}).scenario.stops ==
        std::vector<Stop>{{.name = "D", .lat = 45, .lon = 7}, {.name = "A & B", .due = 90, .lat = 46, .lon = 7.125}});
}

TEST_CASE("points that can't be stops are refused") {
  const auto fault = [](const std::string& content) { return faults_from([&] { return imported(content); }); };
  CHECK_THAT(fault(R"({"type": "FeatureCollection", "crs": {"properties": {"name": "EPSG:3857"}}})"),
             Contains("WGS 84"));
  CHECK_THAT(fault("<gpx><trk/></gpx>"), Contains("not just a track"));
  CHECK_THAT(fault("<gpx>\n<wpt lat='1'/></gpx>"), Contains("input.txt:2: this point lacks"));
  std::string many = "<gpx>";
  for (int point = 0; point < 1002; ++point) many += "<wpt lat='1' lon='2." + std::to_string(1000 + point) + "'/>";
  CHECK_THROWS_AS(imported(many + "</gpx>"), LimitError);
}

}  // namespace
}  // namespace tourloop::testing
