#include "study/defaults.hpp"

#include "scenarios/load.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

namespace tourloop {
namespace {

TEST_CASE("the default policies hold the bound only where it is quick") {
  const std::vector<std::string> usual{"fixed", "robust", "dp", "sdp", "edd"};
  const auto without_schedules = [](const std::string& name) {
    Scenario scenario = load_scenario_file(testing::example_path(name)).scenario;
    scenario.policies.clear();
    scenario.schedules.clear();
    return scenario;
  };
  CHECK(default_policies(without_schedules("genova.yaml"), 10000).back() == "hindsight");
  CHECK(default_policies(without_schedules("town-12.yaml"), 100000000) == usual);
  CHECK(default_policies(without_schedules("parcels-100.yaml"), 10) == usual);
}

}  // namespace
}  // namespace tourloop
