#include <cmath>

#include "analysis/answer/wording.hpp"
#include "tests/study/batch/toy_rounds.hpp"
#include "tests/support/catch.hpp"

namespace tourloop::testing {
namespace {

using Catch::Contains;

int runs_with_a_loser(Experiment experiment, std::uint64_t seeds) {
  int runs = 0;
  for (experiment.seed = 1; experiment.seed <= seeds; ++experiment.seed) {
    const Results results = run_experiment(experiment);
    const auto has_loser = [](const CaseResult& result) { return result.contenders.size() < result.policies.size(); };
    runs += std::any_of(results.cases.begin(), results.cases.end(), has_loser) ? 1 : 0;
  }
  return runs;
}

TEST_CASE("of two routes with the same mean, a winner is declared in about 5% of runs") {
  Experiment experiment = toy_experiment(toy_round({1, 1}, noisy()), {"a:by=12", "b:by=21"}, 400);
  SECTION("at a fixed number of days") {}
  SECTION("when the run stops at a precision") {
    // The difference has an sd of 95 and the mean is 300, so this takes some 4,300 days and seven looks.
    experiment.days = 100'000;
    experiment.precision = 0.0095;
  }
#ifdef __SANITIZE_ADDRESS__
  constexpr int seeds = 150;  // Ten times slower, and there for other faults.
#else
  constexpr int seeds = 1000;
#endif
  const double luck = 2 * std::sqrt(seeds * 0.05 * 0.95);
  CHECK(runs_with_a_loser(experiment, seeds) == Approx(0.05 * seeds).margin(luck));
}

TEST_CASE("the 5% covers all policies and traffics of a run at once") {
  Scenario scenario = toy_round({1, 1, 1}, noisy());
  scenario.traffics.push_back({.name = "other", .noise = Uniform{0, 2}});
  // 5% of 200, and two standard deviations. Twelve comparisons at 5% each would give about 70.
  CHECK(runs_with_a_loser(toy_experiment(scenario, {"a:by=123", "b:by=231", "c:by=312", "d:by=321"}, 100), 200) <= 16);
}

TEST_CASE("a difference is the policy minus the baseline, paired day by day") {
  // The heavy stop first costs 3 × 100 + 200 = 500 on average, and last 700. The day factor scales both.
  const Traffic traffic{.name = "days", .day = Uniform{0.5, 1.5}};
  const CaseResult result =
      only_case(toy_experiment(toy_round({3, 1}, traffic), {"loop:by=12", "fixed:by=21"}, 10'000));
  const Comparison& pair = result.pairs[0][1];
  CHECK(pair.difference.mean == Approx(result.policies[0].cost.mean - result.policies[1].cost.mean));
  CHECK(pair.difference.margin.value() == Approx(1.96 * 200 / std::sqrt(12) / 100).epsilon(0.02));
  CHECK(pair.wins == 1);
  CHECK(pair.finding == Finding::better);
  CHECK(result.pairs[1][0].losses == 1);
  CHECK(result.pairs[1][0].finding == Finding::worse);
  CHECK(result.contenders == std::vector<std::size_t>{0});
}

TEST_CASE("a bound is never the winner") {
  const CaseResult result =
      only_case(toy_experiment(toy_round({3, 1}, noisy()), {"fixed:by=21", "oracle:by=12"}, 1000));
  CHECK(result.contenders == std::vector<std::size_t>{0});
  CHECK_FALSE(result.closed_loop);
  CHECK_THAT(comparison_sentence(result, 1), Contains("bound") && !Contains("better"));
}

TEST_CASE("a few days of random traffic settle nothing") {
  const int days = GENERATE(1, 2, 9);
  const CaseResult result = only_case(toy_experiment(toy_round({100, 1}, noisy()), {"fixed:by=21", "dp:by=12"}, days));
  CHECK(result.policies[0].cost.margin.has_value() == (days > 1));
  CHECK(result.contenders.size() == 2);
  CHECK_THAT(answer_sentences(result)[0], Contains("not distinguishable") && Contains("differ on only"));
}

TEST_CASE("a run stops soon after it reaches its precision, with the results of that many days") {
  // 1.96 × 95 / √days is 0.2% of 300 at 96,000 days.
  Experiment experiment = toy_experiment(toy_round({1, 1}, noisy()), {"a:by=12", "b:by=21"}, 1'000'000);
  experiment.precision = 0.002;
  const CaseResult result = only_case(experiment);
  CHECK(result.precision.value().reached);
  CHECK(result.pairs[1][0].difference.margin.value() <= 0.002 * result.policies[0].cost.mean);
  CHECK(result.days > 90'000);
  CHECK(result.days < 125'000);

  experiment.days = result.days;
  experiment.precision.reset();
  CHECK(only_case(experiment).pairs[1][0].difference.mean == result.pairs[1][0].difference.mean);
}

TEST_CASE("the cap ends a run that can't reach its precision, and the answer says so") {
  Experiment experiment = toy_experiment(toy_round({1, 1}, noisy()), {"a:by=12", "b:by=21"}, 2345);
  experiment.precision = 0.0001;
  const CaseResult result = only_case(experiment);
  CHECK(result.days == 2345);
  CHECK_THAT(answer_sentences(result).back(), Contains("NOT reached"));
}

TEST_CASE("where the baseline costs nothing, the precision is a share of 1") {
  Experiment experiment = toy_experiment(toy_round({0, 0}, noisy()), {"a:by=12", "b:by=21"}, 1'000'000);
  experiment.precision = 0.01;
  const CaseResult result = only_case(experiment);
  CHECK(result.days == 1000);
  CHECK(result.precision.value().target == 0.01);
  CHECK_THAT(answer_sentences(result).back(), Contains("share of 1"));
}

}  // namespace
}  // namespace tourloop::testing
