#include "analysis/runs/earlier_facts.hpp"

#include "tests/study/batch/toy_rounds.hpp"
#include "tests/support/catch.hpp"
#include "tourloop/tourloop.hpp"

namespace tourloop::testing {
namespace {

TEST_CASE("a policy of an earlier saved state gets the facts that it states today") {
  const std::string policy =
      GENERATE("dp", "dp:assume=noisy", "sdp", "sdp:assume=nominal", "fixed", "fixed:assume=noisy,stopover=arrival",
               "fixed:schedule=own", "robust", "robust:schedule=own,stopover=arrival", "robust:assume=noisy", "reopt",
               "edd", "nearest", "atcs", "hindsight");
  CAPTURE(policy);
  Scenario scenario = toy_round({3, 2, 1}, noisy());
  scenario.schedules = {{"own", {3, 1, 2}}};
  const StrategyFacts today = solve(scenario, policy, {.traffic = "noisy"})->facts();
  StrategyFacts earlier;
  complete_earlier_facts(policy, earlier);
  CHECK(earlier.frozen == today.frozen);
  CHECK(earlier.schedule == today.schedule);
  CHECK(earlier.belief == today.belief);
  CHECK(earlier.allows_for_delays == today.allows_for_delays);
  CHECK(earlier.description == today.description);
}

}  // namespace
}  // namespace tourloop::testing
