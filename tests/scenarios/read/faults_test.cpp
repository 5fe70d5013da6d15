#include "tests/scenarios/helpers.hpp"

namespace tourloop::testing {
namespace {

TEST_CASE("all faults come at once, in the order of their lines") {
  const std::string yaml =
      "stops:\n"
      "  - {name: Depot}\n"
      "  - {name: Bakery, deu: 10}\n"
      "  - {name: Clinic, weight: -1, weight: 2}\n"
      "travel:\n"
      "  - [0, 1, 2]\n"
      "  - [1, 0, -0.1]\n"
      "  - [1, 2, 0]\n"
      "seed:\n"
      "trafic: {}\n";
  CHECK(faults_from([&] { return ScenarioSource::from_text(yaml, "round.yaml").build(); }) ==
        "round.yaml:3: stop \"Bakery\": unknown key \"deu\" (did you mean \"due\"?)\n"
        "round.yaml:4: stop \"Clinic\": duplicate key \"weight\" (first on line 4); keep one\n"
        "round.yaml:4: stop \"Clinic\": weight: -1 is too low; it must be at least 0\n"
        "round.yaml:7: travel from \"Bakery\" to \"Clinic\" (row 2, column 3): expected a time of 0 or more, or null "
        "for no direct road, not \"-0.1\"\n"
        "round.yaml:9: seed: expected a whole number from 0 to 18446744073709551615, not an empty value\n"
        "round.yaml:10: unknown key \"trafic\" (did you mean \"traffic\"?)");
}

TEST_CASE("a wrong value is refused with its cause") {
  const auto [assignment, fault] = GENERATE(table<std::string, std::string>(
      {{"format=2", "this file has format 2, and this tourloop reads format 1"},
       {"unit=days", "expected one of seconds, minutes, hours"},
       {"start=8", "expected a clock time"},
       {"replications=0.5", "too low"},
       {"stops=[Depot]", "at least one stop"},
       {"stops.B.name=A", "another stop has this name"},
       {"stops.A.due=.inf", "expected a number"},
       {"stops.A.weight=.nan", "expected a finite number"},
       {"stops.A.weight=1e13", "it can be at most 1e+12"},
       {"stops.A.due=09:30", "add start"},
       {"stops.A.min_stopover=5", "is above the stopover"},
       {"stops.A={name: A, stopover: 5, min_stopover: 1}", "add stopover_cost"},
       {"stops.A={name: A, lat: 120, lon: 45}", "are lat and lon swapped?"},
       {"stops.A={name: A, due:5}", "put a space after the colon"},
       {"stops.Z.due=1", "unknown stop \"Z\""},
       {"stops.A.due.x=1", "single value"},
       {"stops.A.due", "\"=\""},
       {"travel=[[0,1],[1,0]]", "2 rows and 2 columns, but the depot and 2 stops need 3"},
       {"travel.1=[1,0]", "row 2: it has 2 cells, but the depot and 2 stops need 3"},
       {"travel=[[0,1,null],[1,0,null],[1,1,0]]", "\"B\" can't be reached"},
       {"travel=[[0,1,1],[1,0,1],[null,null,0]]", "\"B\" can't be left"},
       {"travel={speed_kmh: 30}", "need lat and lon on \"Depot\""},
       {"travel=absent.csv", "absent.csv: can't be read"},
       {"schedules.s=[A]", "add \"B\""},
       {"schedules.s=[A, B, A]", "\"A\" comes twice"},
       {"policies=[dp:window=2,stopover=arrival]", "put a policy with commas in quotes"},
       {"traffic.nominal={}", "this name is kept"},
       {"traffic.noise={distribution: gamma, cv: 1}", "a traffic needs a name of its own"},
       {"traffic.t.noise={distribution: lognormal}", "add cv or sd"},
       {"traffic.t.noise={distribution: lognormal, cv: 1, sd: 1}", "keep one"},
       {"traffic.t.noise={distribution: lognormal, mean: 1e-8, sd: 1}", "at most 20 times the mean"},
       {"traffic.t.noise={distribution: gamma, mean: 0, sd: 1}", "needs a mean"},
       {"traffic.t.noise={distribution: uniform, min: 2, max: 1}", "swap them"},
       {"traffic.t.noise={distribution: triangular, min: 1, mode: 3, max: 2}", "out of order"},
       {"traffic.t.noise={distribution: empirical, values: []}", "the list is empty"},
       {"traffic.t.noise={distribution: empirical, values: [1, 2], weights: [0, 0]}", "all are 0"},
       {"traffic.t.start_delay={distribution: exponential}", "missing key \"mean\""},
       {"traffic.t.incidents={probability: 5, delay: 1}", "it can be at most 1"},
       {"traffic.t.speed=[{from: 5, to: 5, factor: 1}]", "it must end after it begins"},
       {"traffic.t.speed=[{from: 0, to: 9, factor: 900}, {from: 5, to: 9, factor: 900}]", "windows overlap"},
       {"traffic.t.legs=[{from: C}]", "unknown stop \"C\""}}));
  CAPTURE(assignment);
  CHECK_THAT(faults_of(small_round, {assignment}), Contains(fault));
}

TEST_CASE("a road that several windows close all day is refused") {
  const std::string yaml = small_round +
                           "start: '08:00'\n"
                           "traffic: {t: {speed: [{from: '18:00', to: '06:00', factor: 0}],\n"
                           "              legs: [{from: A, to: B, speed: [{from: '06:00', to: '18:00', factor: 0}]}]}}";
  CHECK_THAT(faults_of(yaml), Contains("the road from \"A\" to \"B\" is closed all day"));
  CHECK_NOTHROW(load_scenario_text(yaml, {"traffic.t.speed.0.to=05:59"}));
}

TEST_CASE("what the YAML library lets pass, or hangs on, is refused") {
  const auto [yaml, fault] = GENERATE(table<std::string, std::string>(
      {{"", "this is empty"},
       {",", "after the document ends"},
       {"[1, 2]", "this is not a scenario"},
       {small_round + "name: \"Friday\nseed: 2\n", "scenario:3: this quote is never closed"},
       {small_round + "---\nseed: 2\n", "scenario:4: text goes on"},
       {small_round + "name: &a [*a]", "inside its own anchor"},
       {small_round + "name: !!python/object x", "the tag"},
       {small_round + "name: \"a\\_b\"", "control character"},
       {small_round + "traffic:\n\tt: {}", "tab"},
       {small_round + "\x04seed: 2", "scenario:3: control character"},
       {small_round + "stops: []", "duplicate key \"stops\" (first on line 1)"},
       {"stops: [Depot, A]\ntravel: /dev/zero", "a pipe or a device"}}));
  CAPTURE(yaml);
  CHECK_THAT(faults_of(yaml), Contains(fault));
  CHECK_THAT(faults_from([] { return load_scenario_file(TOURLOOP_SOURCE_DIR); }), Contains("can't be read"));
}

std::string repeated(const std::string& part, int times) {
  std::string all;
  for (int i = 0; i < times; ++i) all += part;
  return all;
}

TEST_CASE("input past a limit is refused as such") {
  std::string aliases = "a0: &a0 [1, 1, 1, 1, 1, 1, 1, 1, 1, 1]\n";
  for (int level = 1; level < 12; ++level) {
    const std::string name = "a" + std::to_string(level);
    aliases.append(name)
        .append(": &")
        .append(name)
        .append(" [")
        .append(repeated("*a" + std::to_string(level - 1) + ", ", 10))
        .append("1]\n");
  }
  const std::string window = "{from: 0, to: 1, factor: 0.5}, ";
  for (const std::string& yaml :
       {aliases, "a: " + repeated("[", 40) + repeated("]", 40), repeated("[", 100'000),
        "{\"a\": " + repeated("[", 100'000), repeated("- ", 5000) + "a", "stops: [" + repeated("a, ", 1001) + "a]",
        "a: [" + repeated("1,", 300'001) + "1]", repeated("-\n", 3'000'001),
        small_round + "traffic: {t: {speed: [" + repeated(window, 301) + "]}}",
        small_round + "traffic: {t: {legs: [" + repeated("{speed: [" + window + "]}, ", 301) + "]}}"}) {
    CAPTURE(yaml.substr(0, 60));
    CHECK_THROWS_AS(load_scenario_text(yaml), LimitError);
  }
}

}  // namespace
}  // namespace tourloop::testing
