
#include "analysis/answer/findings.hpp"
#include "base/parallel.hpp"
#include "study/batch/runner.hpp"
#include "study/batch/simulator.hpp"
#include "tests/study/batch/toy_rounds.hpp"
#include "tests/support/catch.hpp"
#include "tourloop/error.hpp"

namespace tourloop::testing {
namespace {

Experiment two_traffic_experiment(std::int64_t days) {
  Scenario scenario = toy_round({3, 2, 1}, noisy());
  scenario.traffics.push_back({.name = "other", .noise = Gamma{1, 0.5}, .start_delay = Uniform{-5, 20}});
  return toy_experiment(scenario, {"a:by=123", "fixed:by=321"}, days);
}

std::vector<std::string> tallies_of(const Experiment& experiment, RunRecord record) {
  advance(experiment, record);
  REQUIRE(record.finished());
  return {record.cases.at(0).tally, record.cases.at(1).tally};
}

/// The direct engine, but for the days from `first_bad_day` on.
class FailingEngine : public Engine {
 public:
  FailingEngine(std::unique_ptr<Engine> engine, int first_bad_day)
      : engine_(std::move(engine)), first_bad_day_(first_bad_day) {}

  void run(std::int64_t first_day, int count, Outcomes& outcomes) override {
    if (first_day >= first_bad_day_) throw PolicyError("failed on day " + std::to_string(first_day));
    engine_->run(first_day, count, outcomes);
  }

 private:
  std::unique_ptr<Engine> engine_;
  int first_bad_day_;
};

TEST_CASE("one thread and all give the same bytes") {
  const Experiment experiment = two_traffic_experiment(50'123);
  set_thread_count(1);
  const auto alone = tallies_of(experiment, new_record(experiment));
  set_thread_count(0);
  CHECK(tallies_of(experiment, new_record(experiment)) == alone);
}

TEST_CASE("a run that is interrupted again and again ends with the same bytes") {
  Experiment experiment = two_traffic_experiment(20'123);
  const auto in_one_go = tallies_of(experiment, new_record(experiment));
  int reports = 0;
  experiment.progress = [&](std::string_view, double) {
    if (++reports % 10 == 0) throw Interrupted();
  };
  RunRecord record = new_record(experiment);
  for (int attempt = 0; attempt < 3; ++attempt) {
    const std::int64_t before = record.days();
    advance(experiment, record);
    CHECK(record.days() > before);
    const Results results = results_of(record);
    CHECK_FALSE(results.complete);
    CHECK(results.cases.at(0).days == record.cases[0].days);
  }
  experiment.progress = {};
  CHECK(tallies_of(experiment, record) == in_one_go);
}

TEST_CASE("shards cover every day once, in whole chunks") {
  const std::int64_t days = GENERATE(as<std::int64_t>{}, 1, 199, 200, 201, 10'000, most_days);
  const int count = GENERATE(1, 3, 64);
  std::int64_t next = 0;
  for (int index = 1; index <= count; ++index) {
    const DayRange share = share_of({0, days}, {index, count}, 200);
    CHECK(share.first == next);
    CHECK((share.end % 200 == 0 || share.end == days));
    CHECK(std::abs(share.size() - days / count) <= 200);
    next = share.end;
  }
  CHECK(next == days);
}

TEST_CASE("of several days that fail, the earliest is reported") {
  Experiment experiment = two_traffic_experiment(100'000);
  experiment.engine.make = [](const World& world, const Strategy& strategy, const std::string& policy) {
    return std::make_unique<FailingEngine>(make_direct_engine(world, strategy, policy), 40'000);
  };
  CHECK_THROWS_WITH(run_experiment(experiment), "failed on day 40000");
}

TEST_CASE("the baseline is fixed, else the first policy, unless one is named") {
  Experiment experiment = two_traffic_experiment(1);
  experiment.policies = {"dp", "fixed", "edd"};
  CHECK(new_record(experiment).plan.baseline == 1);
  experiment.policies = {"dp", "edd"};
  CHECK(new_record(experiment).plan.baseline == 0);
  experiment.baseline = "edd";
  CHECK(new_record(experiment).plan.baseline == 1);
  experiment.baseline = "sdp";
  CHECK_THROWS_AS(new_record(experiment), InputError);
}

}  // namespace
}  // namespace tourloop::testing
