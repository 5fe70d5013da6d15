#include <nlohmann/json.hpp>

#include "tests/support/catch.hpp"
#include "tests/support/temp_folder.hpp"
#include "tourloop/study.hpp"

namespace tourloop {
namespace {

/// There is room for one of the two loads. The farm's stays on board, so whoever goes there first, as `edd` does, is in
/// a dead end.
Scenario round_with_a_dead_end() {
  Scenario scenario{.stops = {{.name = "Depot"},
                              {.name = "Farm", .due = 10, .collect = {6}},
                              {.name = "Mill", .due = 20, .collect = {6}, .unloaded_at = 3},
                              {.name = "Bakery", .due = 30}},
                    .traffics = {{.name = "slow", .noise = Uniform{1, 2}}},
                    .capacity = {10}};
  scenario.travel.assign(4, std::vector<double>(4, 10));
  for (int stop = 0; stop < 4; ++stop) scenario.travel[stop][stop] = 0;
  return scenario;
}

TEST_CASE("the days on which a rule overloads are counted, and told in the answer and the report") {
  const EngineChoice engine = GENERATE(EngineChoice::direct, EngineChoice::simgrid);
  const Study study =
      run({.scenario = round_with_a_dead_end()}, {.policies = {"edd", "fixed"}, .days = 450, .engine = engine});
  CHECK(study.results().cases.at(0).policies.at(0).overloaded_days == 450);
  const auto results = nlohmann::json::parse(study.json()).at("results");
  CHECK(results.at(0).at("overloaded_days") == 450);
  CHECK(results.at(1).at("overloaded_days") == 0);
  for (const std::string& answer : {study.text(), study.report_html()}) {
    CHECK_THAT(answer, Catch::Contains("edd overloaded a vehicle on 450 of 450 days"));
    CHECK_THAT(answer, !Catch::Contains("fixed overloaded"));
  }
}

TEST_CASE("a policy that saves by overloading is not called best") {
  const CaseResult result =
      simulate(round_with_a_dead_end(), {.policies = {"edd", "fixed", "dp"}, .days = 200}).cases.at(0);
  REQUIRE(result.pairs[0][1].joint_finding == Finding::better);
  CHECK(result.contenders == std::vector<std::size_t>{1, 2});
  CHECK(result.closed_loop == 2);
}

TEST_CASE("without a capacity, results have no count of overloaded days") {
  Scenario scenario = round_with_a_dead_end();
  scenario.capacity.clear();
  const Study study = run({.scenario = scenario}, {.policies = {"edd"}, .days = 5});
  CHECK_FALSE(study.results().cases.at(0).policies.at(0).overloaded_days.has_value());
  CHECK_THAT(study.json() + study.text(), !Catch::Contains("overloaded"));
}

TEST_CASE("a fleet's overloaded days are those of its vehicles that have a capacity, and add up over shards") {
  Scenario fleet = round_with_a_dead_end();
  fleet.capacity.clear();
  fleet.stops.push_back({.name = "School", .collect = {50}});
  for (auto& row : fleet.travel) row.push_back(10);
  fleet.travel.push_back({10, 10, 10, 10, 0});
  fleet.vehicles = {{.name = "small", .route = {2, 3, 1}, .capacity = {10}}, {.name = "large", .route = {4}}};
  const testing::TempFolder folder;
  std::vector<std::string> shards;
  for (const int index : {1, 2}) {
    shards.push_back(folder.path("shard-" + std::to_string(index)));
    run({.scenario = fleet},
        {.policies = {"edd"}, .days = 450, .shard = {index, 2}, .out = ResultFolder{shards.back()}});
  }
  const CaseResult merged = merge(shards, folder.path("all")).results().cases.at(0);
  CHECK(merged.policies.at(0).overloaded_days == 450);
  CHECK(merged.vehicles.at(0).policies.at(0).overloaded_days == 450);
  CHECK_FALSE(merged.vehicles.at(1).policies.at(0).overloaded_days.has_value());
}

TEST_CASE("saved days aren't resumed once a load, a link, a late cost or the capacity has changed") {
  const testing::TempFolder folder;
  const RunOptions options{.policies = {"edd"}, .days = 5, .out = ResultFolder{folder.path("out"), IfUsed::resume}};
  Scenario scenario = round_with_a_dead_end();
  scenario.stops[3].deliver = scenario.stops[3].collect = {1};
  run({.scenario = scenario}, options);
  CHECK_NOTHROW(run({.scenario = scenario}, options));
  SECTION("capacity") { scenario.capacity = {11}; }
  SECTION("late_cost") { scenario.stops[1].late_cost = 5; }
  SECTION("deliver") { scenario.stops[3].deliver = {2}; }
  SECTION("collect") { scenario.stops[1].collect = {5}; }
  SECTION("loaded_at") { scenario.stops[3].loaded_at = 2; }
  SECTION("unloaded_at") { scenario.stops[3].unloaded_at = 1; }
  CHECK_THROWS_WITH(run({.scenario = scenario}, options), Catch::Contains("the scenario differs"));
}

TEST_CASE("solving refuses stops so far that break a link, overload the vehicle or lead to a dead end") {
  const auto solve_after = [](const std::vector<int>& visited) {
    return solve(round_with_a_dead_end(), "dp", {.start = {.visited = visited, .time = 20}});
  };
  CHECK_THROWS_WITH(solve_after({3}), Catch::Contains(R"("Bakery" must come after "Mill")"));
  CHECK_THROWS_WITH(solve_after({2, 1}), Catch::Contains(R"(after "Farm" the load passes the capacity)"));
  CHECK_THROWS_WITH(solve_after({1}), Catch::Contains("no order of the other stops keeps to the capacity"));
  // The bakery at 30 is on time, and the farm at 40 is late by 30.
  CHECK(solve_after({2})->facts().predicted_cost == 30);
}

}  // namespace
}  // namespace tourloop
