#include "analysis/answer/ladder.hpp"

#include "analysis/answer/wording.hpp"
#include "tests/study/batch/toy_rounds.hpp"
#include "tests/support/catch.hpp"

namespace tourloop::testing {
namespace {

using Catch::Contains;
using Catch::StartsWith;

/// With weights 3, 2 and 1 and legs of 100, the orders 123, 132, 213, 231 and 321 cost 1000, 1100, 1100, 1300 and 1400.
CaseResult on_still_roads(const std::vector<std::string>& policies) {
  return only_case(toy_experiment(toy_round({3, 2, 1}, Traffic{.name = "still"}), policies, 3));
}

TEST_CASE("the answer credits each saving to its cause") {
  CHECK(answer_sentences(on_still_roads(
            {"fixed:by=231", "robust:by=132", "sdp:by=123", "oracle:by=123", "fixed:schedule=mine,by=321"})) ==
        std::vector<std::string>{
            "Nothing was uncertain: every day of this traffic is the same.",
            "Deciding on the road saves 9.1%: 100 cost units a day less than the best schedule.",
            "With nothing uncertain, that saving is only a better plan, which no schedule of this run found.",
            "Your plan (fixed:schedule=mine,by=321) costs 1,400 a day.",
            "The best schedule (robust:by=132) costs 1,100 a day: better planning saves 300 (21%).",
            "Deciding on the road (sdp:by=123) costs 1,000 a day: deciding on the road saves 100 (9.1%).",
            "The bound (oracle:by=123) costs 1,000 a day: knowing the day would save nothing.",
            "sdp:by=123 is the best of the 4 policies."});
}

TEST_CASE("deciding on the road is held against the cheapest schedule, whatever the baseline") {
  CHECK_THAT(headline_sentence(on_still_roads({"fixed:by=321", "robust:by=123", "dp:by=132"})),
             StartsWith("Deciding on the road loses 10%"));
  CHECK_THAT(headline_sentence(on_still_roads({"fixed:by=213", "dp:by=132"})),
             StartsWith("Deciding on the road saves nothing"));
  CHECK(verdict_sentence(on_still_roads({"fixed:by=321", "a:by=213", "b:by=132"})) ==
        "No single policy is best: a:by=213 and b:by=132 cost the same on every day simulated; the rest are worse.");
}

TEST_CASE("a policy that adapts its stopovers is no schedule") {
  const CaseResult result = on_still_roads({"robust:stopover=arrival,by=123", "robust:stopover=frozen,by=321"});
  CHECK(result.closed_loop == 0);
  CHECK(result.schedule == 1);
  CHECK_FALSE(on_still_roads({"fixed:stopover=arrival,by=123"}).schedule);
}

TEST_CASE("a saving over a schedule that didn't plan for the traffic says that it may be due to planning") {
  CHECK_THAT(weak_schedule_sentence(on_still_roads({"fixed:by=321", "dp:by=123"})), Contains("Add the policy robust"));
  CHECK_FALSE(weak_schedule_sentence(on_still_roads({"robust:assume=calm,by=321", "dp:by=123"})).empty());
  CaseResult planned = on_still_roads({"robust:by=321", "dp:by=123"});
  CHECK_THAT(weak_schedule_sentence(planned), Contains("only a better plan"));
  planned.random = true;
  CHECK(weak_schedule_sentence(planned).empty());
}

TEST_CASE("one sentence and one table sum up all traffics") {
  // The orders 12 and 21 cost 500 and 700, and a late start adds 4 times its delay to both.
  Scenario scenario = toy_round({3, 1}, Traffic{.name = "still"});
  scenario.traffics.push_back({.name = "late", .start_delay = Constant{75}});
  const auto results = [&](const std::vector<std::string>& policies) {
    return run_experiment(toy_experiment(scenario, policies, 3));
  };
  CHECK(overall_sentence(results({"fixed:by=21", "dp:by=12"})) ==
        "Deciding on the road saves 20% to 29% over the best schedule, in each of the 2 traffics.");
  CHECK(overall_sentence(results({"fixed:by=12", "dp:by=21"})) ==
        "Deciding on the road isn't shown to beat the best schedule in any of the 2 traffics, and loses in 2.");
  CHECK_THAT(overall_sentence(results({"fixed:by=21", "robust:by=12", "dp:by=12"})), Contains("isn't shown to beat"));
  CHECK(overall_sentence(results({"a:by=12", "b:by=21"})).empty());
  CHECK(ladder_table(results({"fixed:by=21", "dp:by=12"}), "minutes").rows.at(1).cells ==
        std::vector<std::string>{"deciding on the road saves", "200 (29%)", "200 (20%)"});
}

}  // namespace
}  // namespace tourloop::testing
