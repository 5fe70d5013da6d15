#include "scenarios/write.hpp"
#include <cmath>
#include <functional>
#include <random>
#include "scenarios/validate.hpp"
#include "sim/model/clock.hpp"
#include "tests/scenarios/helpers.hpp"

namespace tourloop::testing {
namespace {

Scenario sample_scenario() {
  return load_scenario_file(TOURLOOP_SOURCE_DIR "/tests/scenarios/samples/format-1.yaml").scenario;
}

TEST_CASE("a written scenario loads back equal, with its clock times") {
  const std::string yaml = scenario_yaml(sample_scenario());
  CHECK(load_scenario_text(yaml).scenario == sample_scenario());
  CHECK_THAT(yaml, Contains(R"(due: "25:00")") && Contains(R"({from: "23:00", to: "25:30", factor: 0.6})"));
}

TEST_CASE("awkward names and numbers survive writing") {
  const std::vector<std::string> names = {"null", "No",   "12",   "1e3",       "08:00",       "a: b", "#x",
                                          "*",    "<<",   " a ",  "\"q\"",     "back\\slash", "[x]",  "it's",
                                          "Café", "北京", "=1+1", "</script>", "~",           "- a"};
  std::mt19937_64 random(7);
  const auto real = [&](double least, double most) { return std::uniform_real_distribution(least, most)(random); };
  for (int round = 0; round < 60; ++round) {
    Scenario scenario{.name = names[round % names.size()], .unit = static_cast<Unit>(round % 3)};
    if (round % 4 != 0) scenario.start = std::floor(real(0, 86400));
    const double hour = day_length(scenario.unit) / 24;
    const auto time = [&] { return round % 2 == 0 ? real(-20, 40) * hour : std::round(real(-80, 160)) * hour / 4; };
    for (const std::string& name : names) {
      const double stopover = scenario.stops.empty() ? 0 : real(0, 9);
      scenario.stops.push_back({.name = name,
                                .due = time(),
                                .weight = real(0, 1e-7),
                                .stopover = stopover,
                                .min_stopover = stopover / 3,
                                .stopover_cost = stopover});
      std::vector<double>& row = scenario.travel.emplace_back();
      for (const std::string& other : names) row.push_back(other == name ? 0 : real(0, 100));
    }
    const double opens = time();
    scenario.traffics.push_back({.name = scenario.name,
                                 .noise = Lognormal{real(1, 2), real(0, 1)},
                                 .speed = {{opens, opens + hour, 0.5, true}, {opens, opens + hour, 0.5, false}},
                                 .legs = {{.from = {round % 20}, .to = {1, 2}, .noise = Constant{1}}}});
    CAPTURE(round);
    REQUIRE(load_scenario_text(scenario_yaml(scenario)).scenario == scenario);
  }
}

TEST_CASE("the resolved JSON has every default, plain times and no seed") {
  const Scenario scenario =
      load_scenario_text(
          "start: '08:00'\nseed: 5\nstops: [D, {name: '7', due: '09:00'}]\ntravel: [[0, 1], [2, 0]]\n"
          "schedules: {s: ['7']}\ntraffic: {t: {speed: [{from: '07:00', to: '09:00', factor: 0.5}]}}")
          .scenario;
  CHECK(scenario_json(scenario) ==
        R"({"format":1,"name":"","unit":"minutes","start":28800,"due_at":"completion","return":true,"travel_cost":0,)"
        R"("duration_cost":0,"latest_start":0,"capacity":[],"stops":[)"
        R"({"name":"D","ready":null,"due":null,"weight":1,"late_cost":0,"stopover":0,"min_stopover":0,)"
        R"("stopover_cost":0,"lat":null,"lon":null,)"
        R"("after":[],"place":null,"deliver":[],"loaded_at":null,"collect":[],"unloaded_at":null},)"
        R"({"name":"7","ready":null,"due":60,"weight":1,"late_cost":0,"stopover":0,"min_stopover":0,)"
        R"("stopover_cost":0,"lat":null,"lon":null,)"
        R"("after":[],"place":null,"deliver":[],"loaded_at":null,"collect":[],"unloaded_at":null}],)"
        R"("travel":[[0,1],[2,0]],"schedules":{"s":[1]},"traffic":{"t":{"noise":1,"day":1,"start_delay":0,)"
        R"("incidents":{"probability":0,"delay":0},"speed":[{"from":-60,"to":60,"factor":0.5,"daily":true}],"legs":[],)"
        R"("stopover_noise":1,"stops":[],"travel_by_time":[]}},)"
        R"("policies":[],"replications":10000})");
}

TEST_CASE("a scenario built in code is held to the rules of the file") {
  CHECK_NOTHROW(validate(sample_scenario()));
  const std::vector<std::function<void(Scenario&)>> damages = {[](Scenario& s) { s = {}; },
                                                               [](Scenario& s) { s.travel.clear(); },
                                                               [](Scenario& s) { s.travel[1].pop_back(); },
                                                               [](Scenario& s) { s.travel[1][2] = never; },
                                                               [](Scenario& s) { s.travel[1][2] = 2147483647; },
                                                               [](Scenario& s) { s.travel[1][1] = 3; },
                                                               [](Scenario& s) { s.start = NAN; },
                                                               [](Scenario& s) { s.stops[1].due = NAN; },
                                                               [](Scenario& s) { s.stops[1].ready = never; },
                                                               [](Scenario& s) { s.stops[1].min_stopover = 99; },
                                                               [](Scenario& s) { s.stops[1].name = s.stops[2].name; },
                                                               [](Scenario& s) {
                                                                 s.schedules[0].order = {0, 1, 2};
                                                               },
                                                               [](Scenario& s) { s.traffics[1].legs[0].to = {3}; },
                                                               [](Scenario& s) { s.traffics[1].speed[0].to = NAN; },
                                                               [](Scenario& s) { s.traffics[0].noise = Empirical{}; },
                                                               [](Scenario& s) {
                                                                 s.traffics[0].noise = Lognormal{1, -1};
                                                               },
                                                               [](Scenario& s) { s.traffics[0].name = "works"; },
                                                               [](Scenario& s) { s.traffics.emplace_back(); }};
  for (std::size_t index = 0; index < damages.size(); ++index) {
    Scenario scenario = sample_scenario();
    damages[index](scenario);
    CAPTURE(index);
    CHECK_THROWS_AS(validate(scenario), InputError);
  }
}

TEST_CASE("control characters beyond ASCII are written as escapes, and read back") {
  Scenario scenario = load_scenario_text(small_round).scenario;
  scenario.stops[1].name = "A\u009b2J\u0085\u2028\u00e9";
  for (const std::string& written : {scenario_yaml(scenario), scenario_json(scenario)})
    CHECK_THAT(written, Contains("\"A\\u009b2J\\u0085\\u2028\u00e9\""));
  CHECK(load_scenario_text(scenario_yaml(scenario)).scenario == scenario);
  CHECK_THAT(scenario_identity(scenario), Contains("{name: " + scenario.stops[1].name + ","));
}

}  // namespace
}  // namespace tourloop::testing
