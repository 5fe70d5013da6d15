#include "scenarios/write.hpp"
#include "tests/scenarios/helpers.hpp"

namespace tourloop::testing {
namespace {

const std::string two_places = "travel=[[0, 20], [20, 0]]";

LoadedScenario imported_window(const std::string& start, const std::string& ready, const std::string& due) {
  return imported("name,ready,due\nD\nA," + ready + "," + due, {.overrides = {"start=" + start, two_places}});
}

TEST_CASE("import takes a clock window that holds the start as open already") {
  const auto [start, ready, due, opens, closes] =
      GENERATE(table<std::string, std::string, std::string, double, double>({{"14:00", "00:00", "17:30", -840, 210},
                                                                             {"14:00", "12:00 AM", "24:00", -840, 600},
                                                                             {"20:00", "06:00", "22:00", -840, 120},
                                                                             {"21:00", "07:00", "00:30", -840, 210},
                                                                             {"02:00", "21:00", "05:00", -300, 180},
                                                                             {"08:00", "18:00", "09:00", -840, 60},
                                                                             {"14:00", "00:00", "", -840, never}}));
  CAPTURE(start, ready, due);
  const auto [scenario, warnings] = imported_window(start, ready, due);
  CHECK(std::pair(scenario.stops[1].ready, scenario.stops[1].due) == std::pair(opens, closes));
  CHECK(joined(warnings).empty());
  CHECK(load_scenario_text(scenario_yaml(scenario)).warnings.empty());
}

TEST_CASE("a scenario and its table keep such a window on the next day, with a warning") {
  const TempFolder folder;
  const auto stored = [&](const std::string& start, const std::string& window) {
    return load_scenario_text("stops: " + folder.write("stops.csv", "name,time window\nD\nA," + window),
                              {"start=" + start, two_places});
  };
  const auto [scenario, warnings] = stored("14:00", "00:00-17:30");
  CHECK(std::pair(scenario.stops[1].ready, scenario.stops[1].due) == std::pair(600.0, 1650.0));
  CHECK_THAT(joined(warnings), Contains("stops.csv:3: ") && Contains("holds the start"));
  CHECK(stored("08:00", "18:00-09:00").scenario.stops[1].due == 1500);
  CHECK_THAT(joined(stored("14:00", "00:00-23:59").warnings), Contains("holds the start") && !Contains("before ready"));

  const auto listed = load_scenario_text(small_round, {"start=14:00", "stops.A.ready=00:00", "stops.A.due=17:30"});
  CHECK(std::pair(listed.scenario.stops[1].ready, listed.scenario.stops[1].due) == std::pair(600.0, 210.0));
  CHECK_THAT(joined(listed.warnings), Contains("holds the start"));
}

TEST_CASE("a window that may mean something else draws a warning") {
  const auto [start, ready, due, words] = GENERATE(
      table<std::string, std::string, std::string, std::string>({{"07:00", "10:30", "2:00", "14:00 if it means pm"},
                                                                 {"07:00", "10:30", "02:00", "14:00 if it means pm"},
                                                                 {"07:00", "10:00", "9:00", "21:00 if it means pm"},
                                                                 {"07:00", "0", "0", "for no window"},
                                                                 {"07:00", "-1", "-1", "for no window"},
                                                                 {"15:00", "00:00", "00:00", "for no window"},
                                                                 {"15:00", "00:00", "12:00", "ends by the start"},
                                                                 {"17:00", "04:00", "", "read as the next day"}}));
  CAPTURE(start, ready, due);
  CHECK_THAT(joined(imported_window(start, ready, due).warnings), Contains("input.txt:3: ") && Contains(words));
}

TEST_CASE("windows in the night draw no warning") {
  const auto [start, ready, due, closes] =
      GENERATE(table<std::string, std::string, std::string, double>({{"21:00", "00:00", "02:00", 300},
                                                                     {"21:00", "23:00", "1:00", 240},
                                                                     {"07:00", "10:30 am", "2:00 am", 1140},
                                                                     {"21:00", "00:00", "", never}}));
  CAPTURE(start, ready, due);
  const auto [scenario, warnings] = imported_window(start, ready, due);
  CHECK(scenario.stops[1].ready > 0);
  CHECK(scenario.stops[1].due == closes);
  CHECK(joined(warnings).empty());
}

TEST_CASE("an hour without minutes is a clock time beside one with them, in a span and after a date") {
  CHECK(imported_window("08:00", "9h45", "15h").scenario.stops[1].due == 420);
  CHECK(imported_window("08:00", "9 H", "10h15").scenario.stops[1].ready == 60);
  CHECK(imported_window("08:00", "", "2026-03-04 15h").scenario.stops[1].due == 420);
  const std::string span = GENERATE("9h-15h", "9h00 - 15h", "9-15h", "9h \u00e0 15h");
  CHECK(imported_window("08:00", span, "").scenario.stops[1] == Stop{.name = "A", .due = 420, .ready = 60});
  CHECK_THAT(faults_from([] { return imported_window("08:00", "30 min", "2h"); }), Contains("write 2:00 or +2h"));
  CHECK(imported_window("08:00", "9:45", "15h").scenario.stops[1].due == 420);
  CHECK_THAT(faults_from([] { return imported_window("08:00", "9:45", "8h"); }), Contains("write 8:00 or +8h"));
}

}  // namespace
}  // namespace tourloop::testing
