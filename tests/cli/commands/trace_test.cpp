#include "tests/support/json.hpp"

namespace tourloop::testing {
namespace {

const char* const eventful_round = R"(
stopover_cost: 0.5
stops: [{name: D, due: 100}, {name: A, due: 80, weight: 2, stopover: 20, min_stopover: 10}]
travel: [[0, 50], [10, 0]]
traffic:
  rough:
    start_delay: -5
    speed: [{from: 30, to: 60, factor: 0.5}]
    legs: [{from: D, incidents: {probability: 1, delay: 15}}])";

}  // namespace

TEST_CASE("trace follows a round whose capacity decides the order, to the return") {
  const auto events = tourloop_json({"trace", "-", "--policy", "edd"}, R"(
capacity: 5
stops: [D, {name: A, collect: 4, due: 1}, {name: B, deliver: 4}]
travel: [[0, 1, 1], [1, 0, 1], [1, 1, 0]])")["traces"][0]["events"];
  nlohmann::json allowed;
  for (const auto& event : events) {
    if (event["type"] == "depart") allowed.push_back(event["allowed"]);
  }
  CHECK(allowed == R"([["B"], ["A"], []])"_json);
}

TEST_CASE("trace gives each event of a day, with what was paid") {
  // Work of 65 from time -5: 35 before the window, 15 in it and 15 after it.
  // Cutting 10 costs 5, and being 5 late at a weight of 2 costs 10.
  const auto trace = tourloop_json({"trace", "-", "--policy", "edd"}, eventful_round)["traces"][0];
  CHECK(trace["events"] == R"([
    {"type": "depart", "time": -5, "at": "D", "unvisited": ["A"], "allowed": ["A"], "next": "A", "speed": 1},
    {"type": "incident", "time": -5, "delay": 15},
    {"type": "speed", "time": 30, "speed": 0.5},
    {"type": "speed", "time": 60, "speed": 1},
    {"type": "arrive", "time": 75, "at": "A", "travelled": 80, "wait": 0, "stopover": 10},
    {"type": "complete", "time": 85, "at": "A", "tardiness": 5, "cost": 15},
    {"type": "depart", "time": 85, "at": "A", "unvisited": [], "allowed": [], "next": "D", "speed": 1},
    {"type": "arrive", "time": 95, "at": "D", "travelled": 10, "wait": 0, "stopover": 0},
    {"type": "complete", "time": 95, "at": "D", "tardiness": 0, "cost": 0}])"_json);
  CHECK(trace["cost"] == 15);
  CHECK(trace["duration"] == 100);
}

TEST_CASE("trace tells the day in words") {
  using Catch::Contains;
  CHECK_THAT(run_tourloop({"trace", "-", "--policy", "edd", "--policy", "hindsight"}, eventful_round).out,
             Contains("early by 5") && Contains("an incident adds 15") && Contains("now at 50% speed") &&
                 Contains("cuts the stopover from 20 to 10") && Contains("late by 5 (due 80)") &&
                 Contains("hindsight (a bound"));
}

TEST_CASE("trace plays the days of run") {
  const std::string round = example_path("genova-stopovers.yaml");
  const std::vector<std::string> policies{"dp", "fixed", "hindsight"};
  const auto json_of = [&](std::vector<std::string> words) {
    words.insert(words.end(), {round, "--traffic", "rush-hour", "--seed", "9"});
    for (const std::string& policy : policies) words.insert(words.end(), {"--policy", policy});
    return tourloop_json(words);
  };
  const auto results = json_of({"run", "-n", "2"})["results"];
  const auto first = json_of({"trace"})["traces"];
  const auto second = json_of({"trace", "--day", "1"})["traces"];
  for (std::size_t index = 0; index < policies.size(); ++index) {
    const double mean = (first[index]["cost"].get<double>() + second[index]["cost"].get<double>()) / 2;
    CHECK(first[index]["cost"] != second[index]["cost"]);
    CHECK(mean == Approx(results[index]["cost"]["mean"].get<double>()).epsilon(1e-9));
  }
}

}  // namespace tourloop::testing
