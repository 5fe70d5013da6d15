#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <random>

#include "scenarios/validate.hpp"
#include "scenarios/write.hpp"
#include "tests/scenarios/helpers.hpp"

namespace tourloop::testing {
namespace {

LoadedScenario working_day(const std::vector<std::string>& overrides = {}) {
  return load_scenario_file(TOURLOOP_SOURCE_DIR "/tests/scenarios/samples/working-day.yaml", overrides);
}

std::string day_faults(const std::vector<std::string>& overrides) {
  return faults_from([&] { return working_day(overrides); });
}

const std::string timed = "traffic.weekday.travel_by_time";

TEST_CASE("the keys of the working day are read, and a stop with a place repeats its row") {
  const auto [scenario, warnings] = working_day();
  CHECK(warnings.empty());
  CHECK(scenario.duration_cost == 0.4);
  CHECK(scenario.latest_start == 45);
  CHECK(working_day({"latest_start=09:30"}).scenario.latest_start == 90);
  CHECK(scenario.stops[1].after == std::vector{3, 4});
  CHECK(scenario.stops[1].place == 2);
  CHECK(scenario.stops[1].lat == 45.1);
  CHECK(scenario.travel ==
        Times{{0, 20, 20, 35, 0}, {22, 0, 0, 18, 22}, {22, 0, 0, 18, 22}, {33, 17, 17, 0, 33}, {0, 20, 20, 35, 0}});
  const Traffic& traffic = scenario.traffics[0];
  CHECK(traffic.stopover_noise == Distribution{Lognormal{1, 0.4}});
  CHECK(traffic.stops == std::vector<StopTraffic>{{{2, 4}, Exponential{1}}});
  const TimedTravel& morning = traffic.travel_by_time[0];
  CHECK(std::tuple(morning.from, morning.to, morning.daily) == std::tuple(-60, 60, true));
  CHECK(morning.travel[1] == std::vector<double>{32, 0, 0, 28, 32});
  CHECK_FALSE(traffic.travel_by_time[1].daily);
  CHECK(working_day({"stops.Reload.place=Mill again"}).scenario.stops[4].place == 2);
}

TEST_CASE("a working day is written without repeated rows, and loads back equal") {
  const Scenario scenario = working_day().scenario;
  const std::string yaml = scenario_yaml(scenario);
  CHECK(load_scenario_text(yaml).scenario == scenario);
  CHECK_THAT(
      yaml, Contains("travel:\n  - [0, 20, 35]\n") && Contains("latest_start: \"08:45\"") &&
                Contains("      - from: \"07:00\"\n        to: \"09:00\"\n        travel:\n          - [0, 30, 45]\n"));
  CHECK_THAT(scenario_json(scenario), Contains(R"("after":[3,4],"place":2)") && Contains("[[0,20,20,35,0],") &&
                                          Contains(R"({"from":-60,"to":60,"travel":[[0,30,30,45,0],)"));
}

TEST_CASE("faults of the working day name their cause") {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"stops.Mill.after=Mill again", R"(circle: "Mill again" after "Bakery" after "Mill" after "Mill again")"},
      {"stops.Mill.after=Mill", "can't come after itself"},
      {"stops.Mill.after=Yard", "\"Yard\" is the depot"},
      {"stops.Yard.after=Mill", "the depot begins the round"},
      {"stops.Bakery.after=[Mill, Mill]", "\"Mill\" comes twice"},
      {"stops.Bakery.after=Mil", R"(stop "Bakery": after: unknown stop "Mil")"},
      {"stops.Reload.place=Yrd", R"(stop "Reload": place: unknown stop "Yrd")"},
      {"stops.Reload.place=Reload", "this is the stop itself"},
      {"stops.Yard.place=Mill", "the depot has a place of its own"},
      {"stops.Mill.place=Mill again", R"(circle: "Mill again" at "Mill" at "Mill again")"},
      {"schedules.today=[Bakery, Mill, Reload, Mill again]", R"("today": "Bakery" comes before "Mill")"},
      {"travel=[[0,1,1,1,1],[1,0,1,1,1],[1,1,0,1,1],[1,1,1,0,1],[1,1,1,1,0]]", R"(no row or column: "Mill again")"},
      {"latest_start=07:00", "before the start"},
      {"latest_start=10081", "over 7 days"},
      {"duration_cost=-1", "duration_cost: -1 is too low"},
      {timed + ".1.from=59", "the matrix from 59 to 400 overlaps that of entry 1, from 07:00 to 09:00;"},
      {timed + ".1.to=1381", "once it repeats daily"},
      {timed + ".1.to=300", "must end after it begins"},
      {timed + ".1.travel=null", "missing key \"travel\""},
      {timed + ".1.travel.0.1=0.001", R"(the leg from "Yard" to "Mill" takes 0.001 here and 20)"},
      {"traffic.weekday.stops.0.at=Mil", "unknown stop \"Mil\""}};
  for (const auto& [change, fault] : cases) {
    CAPTURE(change);
    CHECK_THAT(day_faults({change}), Contains(fault) && !Contains("\n"));
  }
}

TEST_CASE("matrices overlap exactly where an hour of some day is in both") {
  std::mt19937 random(13);
  const auto hours = [&](int least, int most) { return least + static_cast<int>(random() % (most - least + 1)); };
  int refused = 0;
  for (int round = 0; round < 300; ++round) {
    std::string entries;
    std::map<int, int> covers;
    for (int entry = 0; entry < 2; ++entry) {
      const bool daily = hours(0, 2) > 0;
      const int from = daily ? hours(-48, 48) : hours(-100, 420);
      const int to = from + hours(1, 14);
      entries += fmt::format("{{from: {}, to: {}, daily: {}, travel: [[0, 1], [1, 0]]}},", from, to, daily);
      for (int day = daily ? -1 : 0; day <= (daily ? 14 : 0); ++day) {
        for (int hour = from; hour < to; ++hour) ++covers[hour + 24 * day];
      }
    }
    const std::string yaml =
        "unit: hours\nstops: [D, A]\ntravel: [[0, 1], [1, 0]]\ntraffic: {t: {travel_by_time: [" + entries + "]}}";
    CAPTURE(entries);
    if (std::any_of(covers.begin(), covers.end(), [](const auto& hour) { return hour.second > 1; })) {
      ++refused;
      CHECK_THAT(faults_of(yaml), Contains("overlaps"));
    } else {
      CHECK_NOTHROW(load_scenario_text(yaml));
    }
  }
  CHECK((refused > 60 && refused < 240));
}

TEST_CASE("hourly matrices meet without overlap, and count as no speed windows") {
  std::string yaml = "unit: hours\nstart: '07:20'\n" + small_round + "traffic:\n  t:\n    travel_by_time:\n";
  for (int part = 0; part < 360; ++part) {
    yaml += fmt::format("    - {{from: '{}:{:02}', to: '{}:{:02}', travel: [[0, 9, 9], [9, 0, 9], [9, 9, 0]]}}\n",
                        part / 15, part % 15 * 4, (part + 1) / 15 % 24, (part + 1) % 15 * 4);
  }
  const Scenario scenario = load_scenario_text(yaml).scenario;
  CHECK(scenario.traffics[0].travel_by_time.size() == 360);
  CHECK(load_scenario_text(scenario_yaml(scenario)).scenario == scenario);
}

TEST_CASE("too many travel times are refused before they are read") {
  std::string yaml = "travel: none.csv\nstops: [D";
  for (int stop = 0; stop < 400; ++stop) yaml += fmt::format(", S{}", stop);
  yaml += "]\ntraffic:\n  t:\n    travel_by_time:\n";
  for (int hour = 0; hour < 24; ++hour)
    yaml += fmt::format("    - {{from: {}, to: {}, travel: none.csv}}\n", hour, hour + 1);
  CHECK_THROWS_AS(load_scenario_text(yaml), LimitError);
}

TEST_CASE("a timed matrix is whatever travel takes, and its remedies name its own path") {
  const TempFolder folder;
  const auto morning = [&](const std::string& travel, std::vector<std::string> more = {}) {
    more.insert(more.begin(), timed + ".0.travel=" + travel);
    return working_day(more);
  };
  const Times expected = working_day().scenario.traffics[0].travel_by_time[0].travel;
  const std::vector<std::string> files = {
      "0,30,45\n32,0,28\n43,27,0\n", ",Bakery,Mill,Yard\nBakery,0,27,43\nMill,28,0,32\nYard,45,30,0\n",
      "from,to,minutes\nYard,Mill,30\nYard,Bakery,45\nMill,Yard,32\nMill,Bakery,28\nBakery,Yard,43\nBakery,Mill,27\n",
      R"({"code": "Ok", "durations": [[0, 1800, 2700], [1920, 0, 1680], [2580, 1620, 0]]})"};
  for (const std::string& content : files)
    CHECK(morning(folder.write("times", content)).scenario.traffics[0].travel_by_time[0].travel == expected);

  const std::string seconds = folder.write("seconds.csv", "0,1800,2700\n1920,0,1680\n2580,1620,0\n");
  CHECK_THAT(joined(morning(seconds).warnings),
             Contains("--set " + timed + ".0.travel.unit=seconds") && Contains("check the units"));
  CHECK(morning(seconds, {timed + ".0.travel.unit=seconds"}).scenario.traffics[0].travel_by_time[0].travel == expected);
}

TEST_CASE("what has no effect on the working day draws a warning") {
  const auto warnings = [](const std::string& change) { return joined(working_day({change}).warnings); };
  CHECK_THAT(warnings("traffic.weekday.stops.0.at=Bakery"), Contains("multiplies stopovers of 0"));
  CHECK_THAT(warnings("traffic.weekday.stopover_noise=0.3"), Contains("multiplies every stopover by 0.3"));
  CHECK_THAT(warnings(timed + ".0.travel.0.1=0"), Contains("no effect on 1 leg"));
  CHECK_THAT(warnings("stops.Reload={name: Reload, place: Yard, lat: 46, lon: 7}"), Contains("111.2 km from \"Yard\""));
}

TEST_CASE("columns for after and place count only where they are named") {
  const TempFolder folder;
  const std::string file = folder.write("stops.csv",
                                        "name,id,After,Place\nAgain,9,\"b; Smith, J.\",7\nB,7,,B\nD,1,,D\n"
                                        "\"Smith, J.\",8,7.0,\nE,5,\"['B', 'Smith, J.']\",-\n");
  const std::string stops = "stops: {file: '" + file + "', first: D";
  const auto plain =
      load_scenario_text(stops + "}\ntravel: [[0,1,1,1,1],[1,0,1,1,1],[1,1,0,1,1],[1,1,1,0,1],[1,1,1,1,0]]");
  CHECK(plain.scenario.stops[1].after.empty());
  CHECK_THAT(joined(plain.warnings), Contains("--columns after=After") && Contains("--columns place=Place"));

  // The matrix follows the rows of the file that have no place: B, D, Smith and E.
  const Scenario named = load_scenario_text(stops +
                                            ", columns: {after: After, place: Place}}\n"
                                            "travel: [[0, 1, 2, 3], [4, 0, 5, 6], [7, 8, 0, 9], [10, 11, 12, 0]]")
                             .scenario;
  CHECK(named.stops[1].place == 2);
  CHECK(named.stops[1].after == std::vector{2, 3});
  CHECK(named.stops[3].after == std::vector{2});
  CHECK(named.stops[4].after == std::vector{2, 3});
  CHECK(named.travel[0] == std::vector<double>{0, 4, 4, 5, 6});
}

TEST_CASE("a GPX point of the type Depot is pointed out where it isn't the first") {
  const std::string gpx =
      "<gpx><wpt lat='45' lon='7'><name>A</name><type>Shop</type></wpt>"
      "<wpt lat='45.1' lon='7'><name>Elm Road</name><type>Depot</type></wpt></gpx>";
  CHECK_THAT(joined(imported(gpx).warnings), Contains("stops.first=Elm Road") && !Contains("not used"));
  CHECK(imported(gpx, {.overrides = {"stops.first=Elm Road"}}).scenario.stops[0].name == "Elm Road");
}

TEST_CASE("a working day built in code is held to the rules of the file") {
  CHECK_NOTHROW(validate(working_day().scenario));
  const std::vector<std::function<void(Scenario&)>> damages = {
      [](Scenario& s) { s.stops[2].after.push_back(1); },
      [](Scenario& s) { s.stops[2].after.push_back(0); },
      [](Scenario& s) { s.stops[2].after.push_back(5); },
      [](Scenario& s) { s.stops[3].after.push_back(2); },
      [](Scenario& s) { s.stops[0].after.push_back(2); },
      [](Scenario& s) { s.stops[4].place = -1; },
      [](Scenario& s) { s.stops[4].place = 1; },
      [](Scenario& s) { s.stops[0].place = 2; },
      [](Scenario& s) { s.travel[1][3] = 19; },
      [](Scenario& s) { s.travel[1][2] = 1; },
      [](Scenario& s) { s.travel.pop_back(); },
      [](Scenario& s) { s.latest_start = never; },
      [](Scenario& s) { s.latest_start = NAN; },
      [](Scenario& s) { s.duration_cost = -1; },
      [](Scenario& s) { std::swap(s.schedules[0].order[0], s.schedules[0].order[1]); },
      [](Scenario& s) { s.traffics[0].stops[0].at.push_back(9); },
      [](Scenario& s) { s.traffics[0].stopover_noise = Empirical{}; },
      [](Scenario& s) { s.traffics[0].travel_by_time[0].travel.clear(); },
      [](Scenario& s) { s.traffics[0].travel_by_time[0].travel[3][4] = 1; },
      [](Scenario& s) { s.traffics[0].travel_by_time[0].travel[3][3] = 1; },
      [](Scenario& s) { s.traffics[0].travel_by_time[0].to = 301; }};
  for (std::size_t index = 0; index < damages.size(); ++index) {
    Scenario scenario = working_day().scenario;
    damages[index](scenario);
    CAPTURE(index);
    CHECK_THROWS_AS(validate(scenario), InputError);
  }
}

}  // namespace
}  // namespace tourloop::testing
