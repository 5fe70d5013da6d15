#include "policies/planner.hpp"

#include "policies/policy_spec.hpp"
#include "tests/policies/support/random_rounds.hpp"
#include "tests/support/catch.hpp"
#include "tourloop/error.hpp"

namespace tourloop::test {
namespace {

TEST_CASE("a policy as written is taken apart, with quotes round a comma") {
  CHECK(parse_policy("dp") == PolicySpec{"dp", {}});
  CHECK(parse_policy(R"(fixed:schedule="a, b", stopover = arrival)") ==
        PolicySpec{"fixed", {{"schedule", "a, b"}, {"stopover", "arrival"}}});
  for (const char* written : {"dp:", "dp:window", "dp:window=1,window=2", "dp:=3", "fixed:schedule=\"a"}) {
    CHECK_THROWS_AS(parse_policy(written), InputError);
  }
}

TEST_CASE("a misspelt policy or option brings a suggestion") {
  Dice dice(1);
  const Scenario scenario = paper_round(dice, 2);
  const Registry registry;
  const Planner planner(registry);
  CHECK_THROWS_WITH(planner.check(scenario, {}, "robsut"), Catch::Contains("did you mean \"robust\""));
  CHECK_THROWS_WITH(planner.check(scenario, {}, "dp:windw=2"), Catch::Contains("did you mean \"window\""));
}

TEST_CASE("a strategy is solved once wherever its inputs are the same") {
  Dice dice(2);
  Scenario scenario = paper_round(dice, 4);
  scenario.traffics = every_kind_of_traffic();
  const Registry registry;
  Planner planner(registry);
  const auto solve = [&](int traffic, const char* policy) {
    return planner.solve(std::make_shared<const Scenario>(scenario), scenario.traffics[traffic], policy);
  };
  CHECK(solve(0, "dp") == solve(1, "dp"));
  CHECK(solve(0, "sdp:assume=noise") == solve(1, "sdp:assume=noise"));
  CHECK(solve(0, "sdp") != solve(1, "sdp"));
  CHECK(planner.solved() == 4);
  scenario.traffics[1].incidents.probability = 0.5;
  scenario.seed = 9;
  solve(1, "dp");
  solve(0, "sdp");
  CHECK(planner.solved() == 4);
  solve(1, "sdp");
  scenario.stops[1].due += 1;
  solve(0, "dp");
  CHECK(planner.solved() == 6);
}

TEST_CASE("a large strategy is let go once its policy has moved on to other inputs") {
  Scenario scenario{.stops = std::vector<Stop>(900), .travel = std::vector(900, std::vector(900, 1.0))};
  const Registry registry;
  Planner planner(registry);
  const auto solve = [&](double due, const char* policy) -> std::weak_ptr<const Strategy> {
    scenario.stops[1].due = due;
    return planner.solve(std::make_shared<const Scenario>(scenario), {}, policy);
  };
  const auto other_policy = solve(0, "nearest");
  const auto first = solve(0, "edd");
  for (int due = 1; due < 4; ++due) solve(due, "edd");
  CHECK(first.expired());
  CHECK_FALSE(other_policy.expired());
}

TEST_CASE("a solve that memory can't hold is refused before it begins, with the estimate and a remedy") {
  Dice dice(3);
  const Scenario scenario = paper_round(dice, 40);
  const Registry registry;
  for (const char* policy : {"dp:window=all", "sdp:window=all", "dp:window=34"}) {
    const auto solve = [&] {
      Planner(registry).solve(std::make_shared<const Scenario>(scenario), every_kind_of_traffic()[0], policy);
    };
    CHECK_THROWS_AS(solve(), LimitError);
    CHECK_THROWS_WITH(solve(), Catch::Contains("B of memory") && Catch::Contains("try window=11"));
  }
}

TEST_CASE("the progress callback can stop a solve") {
  Dice dice(5);
  const auto scenario = std::make_shared<const Scenario>(delivery_round(dice, 10));
  const Registry registry;
  Planner planner(registry, [](std::string_view /*task*/, double done) {
    if (done > 0.3) throw Interrupted();
  });
  for (const char* policy : {"dp", "sdp", "fixed", "fixed:orders=search", "robust"}) {
    CHECK_THROWS_AS(planner.solve(scenario, every_kind_of_traffic()[0], policy), Interrupted);
  }
}

}  // namespace
}  // namespace tourloop::test
