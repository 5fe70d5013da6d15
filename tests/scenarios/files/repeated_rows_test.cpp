#include "tests/scenarios/helpers.hpp"

namespace tourloop::testing {
namespace {

LoadedScenario with_times(const std::string& stops, const std::string& times) {
  const TempFolder folder;
  return imported(stops, {.travel = folder.write("times.txt", times)});
}

TEST_CASE("a name on two rows is two visits to one place, whichever rows the matrix has") {
  const std::string times =
      GENERATE(",D,A,B\nD,0,1,2\nA,3,0,4\nB,5,6,0", "0,1,2\n3,0,4\n5,6,0", "0,1,1,2\n3,0,0,4\n3,0,0,4\n5,6,6,0",
               ",D,A,B,A\nD,0,1,2,1\nA,3,0,4,0\nB,5,6,0,6\nA,3,0,4,0",
               "from,to,minutes\nD,A,1\nD,B,2\nA,D,3\nA,B,4\nB,D,5\nB,A,6",
               R"({"durations": [[0, 60, 60, 120], [180, 0, 0, 240], [180, 0, 0, 240], [300, 360, 360, 0]]})");
  CAPTURE(times);
  const auto [scenario, warnings] = with_times("name,due\nD\nA,30\nA,90\nB,60", times);
  CHECK(scenario.stops[2] == Stop{.name = "A (2)", .due = 90, .place = 1});
  CHECK(scenario.travel == Times{{0, 1, 1, 2}, {3, 0, 0, 4}, {3, 0, 0, 4}, {5, 6, 6, 0}});
  REQUIRE(warnings.size() == 1);
  CHECK_THAT(warnings[0], Contains("input.txt:4: ") && Contains("further visit") && Contains("\"A (2)\""));
}

TEST_CASE("rows of one name are different places where their coordinates or ids differ") {
  const std::string stops = GENERATE("name,lat,lon\nD,50,4\nA,50.01,4\nA,50.02,4", "id,name\nx,D\ny,A\nz,A");
  const auto [scenario, warnings] = with_times(stops, "0,1,2\n3,0,4\n5,6,0");
  CHECK(!scenario.stops[2].place);
  CHECK(scenario.travel[1][2] == 4);
  CHECK_THAT(joined(warnings), Contains("read as another place"));
}

TEST_CASE("a matrix that shows rows of one name to be different places is refused") {
  CHECK_THAT(faults_from([] { return with_times("name\nD\nA\nA", "0,1,2\n3,0,4\n5,6,0"); }),
             Contains("\"A (2)\" has other times than \"A\""));
}

TEST_CASE("a repeated row gets a name that no other has, and a copy is pointed out") {
  const auto [scenario, warnings] = with_times("name\nD\nA\nA\nA (2)", "0,1,2\n3,0,4\n5,6,0");
  CHECK(scenario.stops[2].name == "A (3)");
  CHECK_THAT(joined(warnings), Contains("in every cell"));
}

TEST_CASE("a last row with the depot's name is the return, and one in between a call there") {
  const std::string times = GENERATE("0,1,2\n3,0,4\n5,6,0", "0,1,2,0\n3,0,4,3\n5,6,0,5\n0,1,2,0",
                                     "D,A,B,D\n0,1,2,0\n3,0,4,3\n5,6,0,5\n0,1,2,0");
  const auto [scenario, warnings] = with_times("id,name,due\n1,D\n2,A,30\n3,B,60\n4,D,120", times);
  CHECK(scenario.stops[0].due == 120);
  CHECK(scenario.travel == Times{{0, 1, 2}, {3, 0, 4}, {5, 6, 0}});
  CHECK(joined(warnings).empty());
  CHECK(with_times("name,due\nD\nA\nD,50\nB", "0,1,2\n3,0,4\n5,6,0").scenario.stops[2] ==
        Stop{.name = "D (2)", .due = 50, .place = 0});
}

}  // namespace
}  // namespace tourloop::testing
