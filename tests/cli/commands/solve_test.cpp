#include "tests/support/json.hpp"

namespace tourloop::testing {
namespace {

nlohmann::json solve_genova(std::vector<std::string> flags) {
  flags.insert(flags.begin(), {"solve", example_path("genova.yaml")});
  return tourloop_json(flags);
}

std::vector<std::string> planned_stops(const nlohmann::json& solution) {
  std::vector<std::string> names;
  for (const auto& visit : solution["plan"]) names.push_back(visit["stop"]);
  return names;
}

}  // namespace

TEST_CASE("solve gives the paper's switching times") {
  const auto expected = R"([
    {"from": null, "to": -130, "best": ["Alessandria", "Milano", "Piacenza", "Torino"]},
    {"from": -130, "to": -68, "best": ["Milano", "Piacenza"]},
    {"from": -68, "to": -4, "best": ["Milano"]},
    {"from": -4, "to": 39, "best": ["Piacenza"]},
    {"from": 39, "to": 166, "best": ["Milano"]},
    {"from": 166, "to": null, "best": ["Alessandria"]}])"_json;
  const auto decisions = solve_genova({})["decisions"];
  REQUIRE(decisions.size() >= 5);
  for (std::size_t back = 1; back <= 5; ++back) {
    CHECK(decisions[decisions.size() - back] == expected[expected.size() - back]);
  }
  CHECK(decisions[0]["best"] == expected[0]["best"]);
}

TEST_CASE("solve gives the paper's tour and its costs") {
  const auto solution = solve_genova({});
  CHECK(solution["exact"] == true);
  CHECK(planned_stops(solution) == std::vector<std::string>{"Piacenza", "Milano", "Alessandria", "Torino", "Genova"});
  CHECK(solution["plan"][0] ==
        R"({"stop": "Piacenza", "arrival": 99, "wait": 0, "stopover": 0, "departure": 99, "tardiness": 0})"_json);
  for (const auto& [time, cost] : {std::pair{"0", 228},
                                   {"60", 445},
                                   {"-60", 102},
                                   {"-68", 86},
                                   {"-4", 220},
                                   {"39", 361},
                                   {"166", 1039},
                                   {"200", 1217},
                                   {"09:00", 445}}) {
    CHECK(solve_genova({"--time", time})["cost"].get<double>() == Approx(cost));
  }
}

TEST_CASE("solve shows its decisions in clock times, with the cost at each switch") {
  const std::string text = run_tourloop({"solve", example_path("genova.yaml")}).out;
  CHECK_THAT(text, Catch::Matches(R"([^]*07:56 \(-4\) +08:39 \(39\) +Piacenza +361\n[^]*)"));
  CHECK_THAT(text, Catch::Contains("Exact"));
}

TEST_CASE("solve answers from the road with the cost still to come") {
  // Alessandria at 231 is on time, Torino at 301 is 106 late, and Genova at 422 is 122 late.
  const auto solution = solve_genova({"--visited", "Piacenza,Milano", "--time", "161"});
  CHECK(solution["cost"] == 228);
  CHECK(planned_stops(solution) == std::vector<std::string>{"Alessandria", "Torino", "Genova"});

  for (const char* policy : {"dp", "fixed", "edd"}) {
    const auto last =
        solve_genova({"--policy", policy, "--visited", "Piacenza,Milano,Alessandria,Torino", "--time", "200"});
    CHECK(last["cost"] == 200 + 121 - 300);
    CHECK(planned_stops(last) == std::vector<std::string>{"Genova"});
  }
}

TEST_CASE("solve has nothing to decide at the end of a tour with no return") {
  const auto solution = solve_genova({"--visited", "Piacenza,Milano,Alessandria,Torino", "--set", "return=false"});
  CHECK(solution["cost"] == 0);
  CHECK(solution["plan"].empty());
  CHECK_FALSE(solution.contains("decisions"));
}

TEST_CASE("solve plans on the mean work and the windows of the traffic that it is given") {
  const std::string round = R"(
stops: [{name: D}, {name: A, due: 0}]
travel: [[0, 10], [10, 0]]
traffic: {"a,b": {noise: 2, start_delay: 50, speed: [{from: 10, to: 99, factor: 0.5}]}})";
  for (const char* policy : {"dp", "fixed:stopover=arrival", "edd"}) {
    CAPTURE(policy);
    // Work of 20: 10 at full speed, and 10 at half speed. The start delay plays no part.
    const auto solution = tourloop_json({"solve", "-", "--policy", policy, "--traffic", "a,b"}, round);
    CHECK(solution["policy"] == policy);
    CHECK(solution["plan"][0]["arrival"] == 30);
    CHECK(solution["cost"] == 30);
  }
}

TEST_CASE("solve learns the day factor from --travelled, or else from the clock") {
  const std::string round = R"(
travel_cost: 1
return: false
stops: [{name: D}, {name: A, stopover: 5}, {name: B}]
travel: [[0, 10, 99], [10, 0, 20], [99, 20, 0]]
traffic: {t: {day: {distribution: empirical, values: [1, 3], weights: [98, 2]}}})";
  const auto asked = [&](const std::string& policy, std::vector<std::string> flags) {
    flags.insert(flags.begin(), {"solve", "-", "--traffic", "t", "--visited", "A", "--policy", policy});
    return tourloop_json(flags, round);
  };
  for (const char* policy : {"sdp", "robust"}) {
    CAPTURE(policy);
    CHECK(asked(policy, {"--time", "35"})["cost"] == 60);
    CHECK(asked(policy, {"--time", "35"})["plan"][0]["arrival"] == 95);
    CHECK(asked(policy, {"--time", "15"})["cost"] == 20);
    CHECK(asked(policy, {"--time", "35", "--travelled", "10"})["cost"] == 20);
    // No day gives 28, which is far nearer to a storm.
    CHECK(asked(policy, {"--time", "35", "--travelled", "28"})["cost"] == 60);
    CHECK(asked(policy, {})["cost"].get<double>() == Approx(20.8));
  }
  CHECK(asked("dp", {"--travelled", "30"})["cost"].get<double>() == Approx(20.8));
  CHECK_THAT(run_tourloop({"solve", example_path("genova.yaml"), "--visited", "Milano", "--travelled", "90"}).out,
             Catch::Contains("--travelled changes nothing"));
}

TEST_CASE("solve says when its answer is not exact") {
  const std::string text = run_tourloop({"solve", example_path("genova.yaml"), "--policy", "dp:window=2"}).out;
  CHECK_THAT(text, Catch::Contains("Not exact") && Catch::Contains("width 2"));
  CHECK(solve_genova({"--policy", "dp:window=2"})["exact"] == false);
  CHECK(solve_genova({"--policy", "edd"})["exact"].is_null());
}

TEST_CASE("solve takes a traffic whose name has a comma and quotes") {
  const std::string round =
      R"({stops: [D, A], travel: [[0, 3], [4, 0]], travel_cost: 1, traffic: {'a, "b"': {noise: 2}}})";
  CHECK(tourloop_json({"solve", "-", "--traffic", R"(a, "b")"}, round)["cost"] == 14);
}

TEST_CASE("solve refuses a question that makes no sense") {
  using Refusal = std::pair<std::string, std::string>;
  const auto [flags, message] = GENERATE(
      Refusal{"--visited Milan", R"(did you mean "Milano")"}, Refusal{"--visited Milano,Milano", "listed twice"},
      Refusal{"--travelled 5", "1 time for 0 stops"}, Refusal{"--visited Milano --travelled 5,6", "2 times for 1 stop"},
      Refusal{"--visited Milano --travelled=-5", "from 0 to"}, Refusal{"--visited Milano --travelled nan", "from 0 to"},
      Refusal{"--visited Milano --travelled 09:00", "not a number"}, Refusal{"--visited Genova", "is the depot"},
      Refusal{"--time soon", "--time"}, Refusal{"--traffic calm --policy dp:assume=incidents", "give only one"},
      Refusal{"--traffic fog", "fog"});
  const Finished finished = run_shell("tourloop solve \"$1\" " + flags, {example_path("genova.yaml")});
  CHECK(finished.status == 2);
  CHECK_THAT(finished.err, Catch::Contains(message));
}

}  // namespace tourloop::testing
