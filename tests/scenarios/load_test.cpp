#include "scenarios/option_text.hpp"
#include "tests/scenarios/helpers.hpp"

namespace tourloop::testing {
namespace {

TEST_CASE("the sample of format 1 reads as it always did") {
  const auto [scenario, warnings] = load_scenario_file(TOURLOOP_SOURCE_DIR "/tests/scenarios/samples/format-1.yaml");
  const Scenario expected{
      .name = "Night round",
      .start = 22 * 3600,
      .due_at = DueAt::arrival,
      .travel_cost = 0.25,
      .stops = {{.name = "Yard", .due = 360, .weight = 2, .lat = 52.37, .lon = 4.9},
                {.name = "Hospital",
                 .due = 180,
                 .ready = 30,
                 .weight = 5,
                 .stopover = 20,
                 .min_stopover = 10,
                 .stopover_cost = 0.5},
                {.name = "Müller, Sohn", .due = 95.5, .stopover = 15, .min_stopover = 5, .stopover_cost = 3}},
      .travel = {{0, 30, 45}, {32, 0, 18}, {44, 17.5, 0}},
      .schedules = {{"current", {2, 1}}},
      .traffics =
          {{.name = "quiet", .noise = Lognormal{1.1, 1.1 * 0.1}, .day = Normal{1, 0.05}, .start_delay = Constant{5}},
           {.name = "works",
            .noise = Gamma{1, 0.3},
            .day = Triangular{0.9, 1, 1.4},
            .start_delay = Uniform{-5, 20},
            .incidents = {0.05, Exponential{30}},
            .speed = {{60, 210, 0.6, true}, {10, 25, 0.5, false}},
            .legs = {{.from = {0},
                      .to = {1, 2},
                      .noise = Empirical{{0.9, 1, 2}, {1, 3, 1}},
                      .incidents = Incidents{0.2, Constant{10}},
                      .speed = {{0, 45, 0}}}}}},
      .policies = {"dp", "fixed:schedule=current"},
      .replications = 500,
      .seed = UINT64_MAX};
  CHECK(scenario.stops == expected.stops);
  CHECK(scenario.traffics == expected.traffics);
  CHECK(scenario == expected);
  CHECK(warnings.empty());
}

TEST_CASE("only stops and travel are needed, and a row is where a leg begins") {
  const Scenario scenario = load_scenario_text("stops: [Depot, A]\ntravel: [[99, 10], [5, null]]").scenario;
  CHECK(scenario == Scenario{.stops = {{.name = "Depot"}, {.name = "A"}}, .travel = {{0, 10}, {5, 0}}});
}

TEST_CASE("a stop's clock time falls on the day that is meant") {
  const auto [start, clock, minutes] =
      GENERATE(table<std::string, std::string, double>({{"22:00", "01:00", 180},
                                                        {"08:00", "8:05", 5},
                                                        {"08:00", "08:05:30", 5.5},
                                                        {"08:00", "8:05 PM", 725},
                                                        {"08:00", "12:30 am", -450},
                                                        {"08:00", "25:30", 1050},
                                                        {"20:00", "08:00", -720},
                                                        {"20:00", "07:59", 719},
                                                        {"08:00", "07:00 +1d", 1380}}));
  CAPTURE(start, clock);
  const Scenario scenario = load_scenario_text(small_round, {"start=" + start, "stops.B.ready=" + clock}).scenario;
  CHECK(scenario.stops[2].ready == minutes);
  CHECK(parse_time(scenario, clock, "--time") == minutes);
}

TEST_CASE("clock times are converted to the scenario's unit") {
  CHECK(load_scenario_text(small_round, {"unit=hours", "start=08:00", "stops.A.due=09:30"}).scenario.stops[1].due ==
        1.5);
  CHECK(load_scenario_text(small_round, {"unit=seconds", "start=08:00", "stops.A.due=09:30"}).scenario.stops[1].due ==
        5400);
}

TEST_CASE("aliases and merge keys are written out, and JSON is read too") {
  const Scenario merged = load_scenario_text(
                              "stops: [Depot, &shop {name: A, weight: 3, due: 010}, {<<: *shop, name: B}]\n"
                              "travel: [&row [1, 1, 1], *row, *row]\n---\n")
                              .scenario;
  CHECK(merged.stops[2] == Stop{.name = "B", .due = 10, .weight = 3});
  CHECK(merged ==
        load_scenario_text("{\"stops\": [\"Depot\", {\"name\": \"A\", \"weight\": 3, \"due\": 10},\n"
                           "\t{\"name\": \"B\", \"weight\": 3, \"due\": 1e1}], \"travel\": [[0,1,1],[1,0,1],[1,1,0]]}")
            .scenario);
}

TEST_CASE("an override changes what its path leads to") {
  const std::string yaml = small_round + "traffic: {a: &same {noise: {distribution: gamma, sd: 0.1}}, b: *same}";
  const ScenarioSource source = ScenarioSource::from_text(yaml);
  const Scenario changed =
      source
          .with({"stops.*.weight=2", "stops.*.stopover=4", "stops.A.due=null", "stops.B.name=St. Mary",
                 "stops.\"St. Mary\".due=7", "travel.0.1=12", "traffic.a.noise.cv=0.4", "traffic.c.start_delay=3"})
          .build()
          .scenario;
  CHECK(changed.stops[0] == Stop{.name = "Depot", .weight = 2});
  CHECK(changed.stops[1] == Stop{.name = "A", .weight = 2, .stopover = 4, .min_stopover = 4});
  CHECK(changed.stops[2].due == 7);
  CHECK(changed.travel[0][1] == 12);
  CHECK(changed.traffic("a").noise == Distribution(Gamma{1, 0.4}));
  CHECK(changed.traffic("b").noise == Distribution(Gamma{1, 0.1}));
  CHECK(changed.traffic("c").start_delay == Distribution(Constant{3}));
  CHECK(source.build().scenario == load_scenario_text(yaml).scenario);
}

TEST_CASE("what is allowed but looks like a mistake gets a warning") {
  const auto [overrides, warning] = GENERATE(table<std::vector<std::string>, std::string>(
      {{{"stops.A.ready=40"}, "stop \"A\": ready is after due, so this stop is always late"},
       {{"start=08:00", "stops.A.due=07:00"}, "07:00 is before the start"},
       {{"stops.Depot.stopover=10"}, "no effect on the depot"},
       {{"travel=[[0,0,0],[0,0,0],[0,0,0]]"}, "lat and lon swapped"},
       {{"travel=[[0,600,900],[600,0,700],[900,700,0]]", "stops.A.due=9", "stops.B.due=17"}, "check the units"},
       {{"travel.1.2=99999"}, "if it stands for no road, write null"},
       {{"traffic.t.noise=0.3"}, "for a spread, write"},
       {{"traffic.rush.noise=1", "traffic.rsh.noise=2"}, "did you mean \"rush\"?"}}));
  const auto warnings = load_scenario_text(small_round, overrides).warnings;
  CHECK(warnings.size() == 1);
  CHECK_THAT(joined(warnings), Contains(warning));
}

TEST_CASE("a leg without a road takes the way round") {
  const std::string cell = GENERATE("null", "2147483647", "4294967295");
  const auto [scenario, warnings] =
      load_scenario_text("stops: [Depot, A, B]\ntravel: [[0, 10, " + cell + "], [11, 0, 5], [99, 6, 0]]");
  // The road from B to the depot is slower than the way past A, but it is there.
  CHECK(scenario.travel == Times{{0, 10, 15}, {11, 0, 5}, {99, 6, 0}});
  CHECK_THAT(joined(warnings), Contains("from \"Depot\" to \"B\" (15)"));
}

TEST_CASE("a tour that doesn't return needs no road to the depot") {
  const auto loaded = load_scenario_text("return: false\nstops: [Depot, A]\ntravel: [[0, 10], [null, 0]]");
  CHECK(loaded.scenario.travel[1][0] == 10);
  CHECK(loaded.warnings.empty());
}

TEST_CASE("the bundled scenarios load without a warning") {
  const std::string name = GENERATE("genova", "genova-stopovers", "manhattan", "fleet");
  CHECK(load_scenario_file(TOURLOOP_SOURCE_DIR "/scenarios/examples/" + name + ".yaml").warnings.empty());
}

TEST_CASE("the lists of flags are split outside quotes and brackets") {
  using Parts = std::vector<std::string>;
  CHECK(split_names(R"("Müller, Sohn", Bakery,"a ""b""")", "--visited") == Parts{"Müller, Sohn", "Bakery", "a \"b\""});
  CHECK(split_values("1, {a: 1, b: [2, 3]},\"x,y\"", "--sweep") == Parts{"1", "{a: 1, b: [2, 3]}", "\"x,y\""});
  CHECK(split_assignment("stops.\"a=b\".due=c=d", "--set").value == "c=d");
  CHECK(value_json("{a: .5, b: [08:00, true, '1']}", "--sweep") == R"({"a":0.5,"b":["08:00",true,"1"]})");
  CHECK_THROWS_AS(split_names("A,,B", "--visited"), InputError);
  CHECK_THROWS_AS(split_values("[1,2", "--sweep"), InputError);
  CHECK_THROWS_AS(parse_time(Scenario{}, "09:30", "--time"), InputError);
}

}  // namespace
}  // namespace tourloop::testing
