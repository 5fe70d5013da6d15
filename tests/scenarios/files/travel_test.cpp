#include "tests/scenarios/helpers.hpp"

namespace tourloop::testing {
namespace {

const std::string placed_stops = "id,name,lat,lon\n12,D,45,7\n10,A,45.1,7\n11,B,45.1,7.2\n";
const Times round_times = {{0, 20, 80}, {22, 0, 18}, {33, 17, 0}};

LoadedScenario travel_from(const std::string& content, const std::vector<std::string>& overrides = {}) {
  const TempFolder folder;
  return imported(placed_stops, {.travel = folder.write("times", content), .overrides = overrides});
}

std::string osrm_reply(const std::string& durations, const std::string& sources, const std::string& destinations = "") {
  return R"({"code": "Ok", "durations": )" + durations + R"(, "sources": )" + sources + R"(, "destinations": )" +
         (destinations.empty() ? sources : destinations) + "}";
}

const std::string reply_seconds = "[[0, 1200, 4800], [1320, 0, 1080], [1980, 1020, 0]]";
const std::string own_places = R"([{"location": [7, 45]}, {"location": [7, 45.1]}, {"location": [7.2, 45.1]}])";

TEST_CASE("what a file of travel times shows is followed, without a warning") {
  const std::string content = GENERATE(
      as<std::string>(), "Time (s),D,A,B\nD,0,1200,4800\nA,1320,0,1080\nB,1980,1020,0",
      "Distance matrix in seconds\n0,1200,4800\n1320,0,1080\n1980,1020,0",
      "Rush hours, Miller's van\n0,20,80\n22,0,18\n33,17,0",
      "0:00:00,0:20:00,1:20:00\n0:22:00,0:00:00,0:18:00\n0:33:00,0:17:00,0:00:00",
      ",D,A,B\nD,-,20 mins,1 hour 20 mins\nA,22 mins,-,18 mins\nB,33 mins,17 mins,-",
      ",10,11,12\n10,0,18,22\n11,17,0,33\n12,20,80,0", ",V1,V2,V3\n1,0,20,80\n2,22,0,18\n3,33,17,0",
      "s,D,A,B\nD,0,1200,4800\nA,1320,0,1080\nB,1980,1020,0",
      "from,to,drive_h,drive_min\nD,A,0,20\nD,B,1,20\nA,D,0,22\nA,B,0,18\nB,D,0,33\nB,A,0,17",
      R"({"unit": "minutes", "times": [[0, 20, 80], [22, 0, 18], [33, 17, 0]]})",
      "from_id,to_id,hours,minutes\n12.0,10.0,0,20\n12,011,1,20\n10,12,0,22\n10,11,0,18\n11,12,0,33\n11,10,0,17",
      "from,to,minutes,hours\nD,A,20,0.33\nD,B,80,1.33\nA,D,22,0.37\nA,B,18,0.3\nB,D,33,0.55\nB,A,17,0.28",
      "Origin,Destination,Travel time (sec)\nD,A,1200\nD,B,4800\nA,D,1320\nA,B,1080\nB,D,1980\nB,A,1020",
      osrm_reply(reply_seconds, own_places), R"({"times": )" + reply_seconds + "}",
      R"({"status": "finished", "solution": {"times": )" + reply_seconds + "}}",
      R"({"matrix": {"numOrigins": 3, "numDestinations": 3, "travelTimes": [0, 1200, 4800, 1320, 0, 1080, 1980, 1020, 0]}})",
      R"([{"originIndex": 2, "destinationIndex": 1, "duration": "1020s"}, {"destinationIndex": 1, "duration": "1200s"},
          {"destinationIndex": 2, "duration": "4800s", "status": {}}, {"originIndex": 1, "duration": "1320s"},
          {"originIndex": 1, "destinationIndex": 2, "duration": "1080.0s"}, {"originIndex": 2, "duration": "1980s"}])",
      R"({"status": "OK", "rows": [
          {"elements": [{"status": "ZERO_RESULTS"}, {"duration": {"value": 1200}}, {"duration": {"value": 4800}}]},
          {"elements": [{"duration": {"value": 1320}}, {"duration": {"value": 0}}, {"duration": {"value": 1080}}]},
          {"elements": [{"duration": {"value": 1980}}, {"duration": {"value": 1020}}, {"duration": {"value": 0}}]}]})");
  CAPTURE(content);
  const auto [scenario, warnings] = travel_from(content);
  CHECK(scenario.travel == round_times);
  CHECK(joined(warnings).empty());
}

TEST_CASE("a file of travel times that is read in a way of its own says so") {
  const auto [content, warning] = GENERATE(table<std::string, std::string>(
      {{",D,X,A,B\nD,0,9,20,80\nX,9,0,9,9\nA,22,9,0,18\nB,33,9,17,0", "left out of the matrix: 1 place"},
       {"0:00,0:20,1:20\n0:22,0:00,0:18\n0:33,0:17,0:00", "read as hours and minutes"},
       {"distances,D,A,B\nD,0,20,80\nA,22,0,18\nB,33,17,0", "speaks of distance"},
       {"m,D,A,B\nD,0,20,80\nA,22,0,18\nB,33,17,0", "speaks of distance"},
       {"to \\ from,D,A,B\nD,0,20,80\nA,22,0,18\nB,33,17,0", "transpose"},
       {R"({"durations": [[0, 1200, 4800], [1320, 900, 1080], [1980, 1020, 0]]})", "they are not one place"},
       {R"({"matrix": {"numOrigins": 3, "numDestinations": 3, "errorCodes": [0, 3, 7, 0, 0, 0, 0, 0, 0],
                       "travelTimes": [0, 1200, 4800, 1320, 0, 1080, 1980, 1020, 0]}})",
        "2 legs break an option"},
       {osrm_reply("[[0, 1080, 1320], [1020, 0, 1980], [1200, 4800, 0]]",
                   R"([{"location": [7, 45.1]}, {"location": [7.2, 45.1]}, {"location": [7, 45]}])"),
        "another order"},
       {osrm_reply(
            "[[0, 9, 1200, 4800], [9, 0, 9, 9], [1320, 9, 0, 1080], [1980, 9, 1020, 0]]",
            R"([{"location": [7, 45]}, {"location": [8, 46]}, {"location": [7, 45.1]}, {"location": [7.2, 45.1]}])"),
        "has 4 places, of which the 3 nearest"},
       {osrm_reply(reply_seconds, R"([{"location": [45, 7]}, {"location": [45.1, 7]}, {"location": [45.1, 7.2]}])"),
        "swapped"},
       {osrm_reply(reply_seconds,
                   R"([{"location": [7, 45]}, {"location": [7, 45.1]}, {"location": [7.1, 45.1], "distance": 7850}])"),
        "moved \"B\" (7.8 km)"},
       {R"({"fallback_speed_cells": [[0, 2]], "durations": )" + reply_seconds + "}", "from a straight line"}}));
  CAPTURE(content);
  const auto [scenario, warnings] = travel_from(content);
  CHECK(scenario.travel == round_times);
  CHECK_THAT(joined(warnings), Contains(warning));
}

TEST_CASE("bare travel times of another unit, and a triangle of zeros, draw a warning whose option mends them") {
  const std::string seconds = "0,1200,4800\n1320,0,1080\n1980,1020,0";
  CHECK_THAT(joined(travel_from(seconds).warnings), Contains("travel.unit=seconds"));
  CHECK_THAT(joined(travel_from("0,0.33,0.5\n0.37,0,0.3\n0.55,0.28,0").warnings), Contains("travel.unit=hours"));
  CHECK_THAT(joined(travel_from("0,20,9999\n22,0,18\n33,17,0").warnings), Contains("write null"));
  const std::string triangle = "0,20,80\n0,0,18\n0,0,0";
  CHECK_THAT(joined(travel_from(triangle).warnings), Contains("travel.symmetric=true"));
  CHECK(travel_from(triangle, {"travel.symmetric=true"}).scenario.travel[2] == std::vector<double>{80, 18, 0});
  CHECK(travel_from("0,20:00,80:00\n22:00,0,18:00\n33:00,17:00,0", {"travel.unit=mm:ss"}).scenario.travel ==
        round_times);
}

TEST_CASE("ids from 0 put a numbered matrix in the order of the stops") {
  const TempFolder folder;
  const auto [scenario, warnings] =
      imported("id,name\n2,D\n0,A\n1,B", {.travel = folder.write("times", ",0,1,2\n0,0,18,22\n1,17,0,33\n2,20,80,0")});
  CHECK(scenario.travel == round_times);
  CHECK(warnings.empty());
}

TEST_CASE("times that don't go with the stops' coordinates draw a warning") {
  // The stops lie along a meridian, and the matrix has each at the place given here.
  const auto warnings_with = [](const std::vector<int>& places) {
    std::string stops = "name,lat,lon\n";
    std::string matrix;
    for (std::size_t from = 0; from < places.size(); ++from) {
      stops += "S" + std::to_string(from) + ",45." + std::to_string(from) + ",7\n";
      for (const int to : places) matrix += std::to_string(15 * std::abs(places[from] - to)) + " ";
      matrix += "\n";
    }
    const TempFolder folder;
    return joined(imported(stops, {.travel = folder.write("times", matrix)}).warnings);
  };
  CHECK(warnings_with({0, 1, 2, 3, 4, 5}).empty());
  CHECK_THAT(warnings_with({2, 5, 0, 4, 1, 3}), Contains("in their order"));
}

TEST_CASE("a stop whose legs all take no time draws a warning") {
  const TempFolder folder;
  const ImportRequest options{.travel = folder.write("times", "0,0,5,6\n0,0,0,0\n5,0,0,7\n6,0,7,0")};
  CHECK_THAT(joined(imported("name\nD\nA\nB\nC", options).warnings), Contains("from or to \"A\" is 0"));
}

TEST_CASE("a cell for which a service has no route is no road") {
  CHECK(travel_from(R"({"matrix": {"numOrigins": 3, "numDestinations": 3, "errorCodes": [0, 0, 1, 0, 0, 0, 0, 0, 0],
                                  "travelTimes": [0, 1200, 0, 1320, 0, 1080, 1980, 1020, 0]}})")
            .scenario.travel[0][2] == 20 + 18);
}

TEST_CASE("a file that holds no travel times between the stops is refused with its cause") {
  const auto [content, fault] = GENERATE(table<std::string, std::string>(
      {{"km,D,A,B\nD,0,2,8\nA,2,0,1\nB,3,1,0", "these are distances"},
       {"0,20:00,80:00\n22:00,0,18:00\n33:00,17:00,0", "travel.unit=h:mm or mm:ss"},
       {osrm_reply(reply_seconds, own_places,
                   R"([{"location": [7, 45]}, {"location": [7.2, 45.1]}, {"location": [7, 45.1]}])"),
        "destination 1 is 15.7 km from source 1"},
       {R"({"distances": [[0]]})", "distances but no travel times"},
       {R"([{"error": {"code": 400, "message": "Too many"}}])", "\"Too many\""},
       {R"({"status": "REQUEST_DENIED", "error_message": "No key", "rows": []})", "\"No key\""},
       {R"({"message": "Cannot find point 2", "hints": []})", "Cannot find point 2"},
       {R"([{"originIndex": 1, "destinationIndex": 1}])", "0 of the 2 legs"},
       {R"({"matrix": {"numOrigins": 1, "numDestinations": 3, "travelTimes": [0, 1, 2]}})",
        "1 source and 3 destinations"}}));
  const std::string& file = content;
  CHECK_THAT(faults_from([&] { return travel_from(file); }), Contains(fault));
  CHECK_THROWS_AS(travel_from(R"([{"originIndex": 2000000000}])"), LimitError);
}

}  // namespace
}  // namespace tourloop::testing
