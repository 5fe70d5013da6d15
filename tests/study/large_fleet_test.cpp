#include <fmt/core.h>

#include "study/run/setup.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/temp_folder.hpp"
#include "tourloop/mend.hpp"
#include "tourloop/tourloop.hpp"

namespace tourloop::testing {
namespace {

/// Four points of it are past what a sweep holds. Most of its stops share a place, so that its file is small.
std::string fleet_of_1100_stops(const TempFolder& folder) {
  constexpr int stops = 1100;
  std::string yaml =
      "travel: " + folder.write("times.csv", "0,10\n12,0\n") + "\nstops:\n- Depot\n- {name: s0, due: 9}\n";
  for (int stop = 1; stop < stops; ++stop) yaml += fmt::format("- {{name: s{}, place: s0}}\n", stop);
  yaml += "vehicles:\n";
  for (int stop = 0; stop < stops; ++stop) {
    if (stop % 100 == 0) yaml += fmt::format("- name: v{}\n  route:\n", stop);
    yaml += fmt::format("  - s{}\n", stop);
  }
  return yaml + "traffic: {slow: {noise: 1.5}}\n";
}

TEST_CASE("a sweep of a large scenario loads each point when it comes, and holds no other") {
  const TempFolder folder;
  const Source source{.yaml = fleet_of_1100_stops(folder)};
  const RunOptions options{.policies = {"fixed:schedule=planned"}, .days = 1, .sweeps = {"traffic.slow.noise=1,2,3,4"}};

  SECTION("each point has its own cost") {
    const Study study = run(source, options);
    REQUIRE(study.results().cases.size() == 4);
    for (std::size_t point = 0; point < 4; ++point)
      CHECK(study.results().cases[point].policies[0].cost.mean == Approx(10 * (point + 1) - 9));
  }
  SECTION("a file that changes meanwhile is noticed") {
    const RunSetup setup(source, options, {});
    const std::vector<Case>& cases = setup.experiment().cases;
    const std::weak_ptr<const Scenario> let_go = cases[0].scenario.get();
    CHECK_FALSE(let_go.expired());
    static_cast<void>(cases[2].scenario.get());
    CHECK(let_go.expired());
    static_cast<void>(folder.write("times.csv", "0,10\n12.5,0\n"));
    CHECK_THROWS_WITH(cases[1].scenario.get(), Catch::Contains("has changed since the sweep began"));
  }
  SECTION("a bad point is refused before any work") {
    RunOptions bad = options;
    bad.sweeps = {"traffic.slow.noise=1,2,3,slow"};
    CHECK_THROWS_AS(RunSetup(source, bad, {}), InputError);
  }
}

TEST_CASE("mend refuses at once so few vehicles that one would pass the limit of stops") {
  const TempFolder folder;
  CHECK_THROWS_WITH(mend({.yaml = fleet_of_1100_stops(folder)}, {.vehicles = 1}),
                    Catch::Contains("one vehicle may have 1000 stops, so 1100 need at least 2"));
}

}  // namespace
}  // namespace tourloop::testing
