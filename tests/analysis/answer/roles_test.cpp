#include "analysis/answer/roles.hpp"

#include "analysis/answer/ladder.hpp"
#include "tests/study/batch/toy_rounds.hpp"
#include "tests/support/catch.hpp"

namespace tourloop::testing {
namespace {

TEST_CASE("a policy's part in the answer goes by its facts, whatever its name") {
  CaseResult result = only_case(toy_experiment(toy_round({3, 1}, noisy()), {"fixed:by=21", "mine:by=12"}, 10));
  REQUIRE(result.schedule == 0);
  std::swap(result.policies[0].facts, result.policies[1].facts);
  choose_leaders(result);
  CHECK(result.schedule == 1);
  CHECK(result.closed_loop == 0);
  CHECK(ladder_of(result).front().title == "A plan for empty roads");
  CHECK(ladder_of(result).front().policy == 1);
  CHECK(policy_phrase(result.policies[0]) == "is a policy of your own");
}

TEST_CASE("a policy is described by what it freezes and believes, unless it has words of its own") {
  const auto phrase = [](const StrategyFacts& facts) { return policy_phrase({.policy = "mine", .facts = facts}); };
  CHECK(phrase({.frozen = Frozen::order_and_stopovers}) ==
        "keeps the order and stopovers that were settled before the day");
  CHECK(phrase({.frozen = Frozen::order_and_stopovers, .schedule = "today", .belief = "nominal"}) ==
        "keeps the order \"today\", with stopovers planned for empty roads");
  CHECK(phrase({.frozen = Frozen::order, .allows_for_delays = true}) ==
        "keeps an order planned for this traffic, but decides on arrival how long to stay");
  CHECK(phrase({.belief = "calm", .allows_for_delays = true}) ==
        "decides at each stop, allowing for the delays of the traffic \"calm\"");
  CHECK(phrase({.frozen = Frozen::order, .description = "goes clockwise"}) == "goes clockwise");
}

}  // namespace
}  // namespace tourloop::testing
