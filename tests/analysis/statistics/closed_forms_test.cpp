#include <cmath>
#include <functional>

#include "tests/study/batch/toy_rounds.hpp"
#include "tests/support/catch.hpp"

namespace tourloop::testing {
namespace {

double normal_share_below(double z) { return std::erfc(-z / std::sqrt(2)) / 2; }

struct ClosedForm {
  std::string name;
  Distribution noise;
  double mean;
  double sd;
  std::function<double(double)> share_below;
};

std::vector<ClosedForm> closed_forms() {
  const double log_variance = std::log(1 + 0.3 * 0.3);
  return {
      {"lognormal", Lognormal{1, 0.3}, 1, 0.3,
       [=](double x) { return normal_share_below((std::log(x) + log_variance / 2) / std::sqrt(log_variance)); }},
      // Shape 4 and scale 1/4: an Erlang distribution.
      {"gamma", Gamma{1, 0.5}, 1, 0.5,
       [](double x) { return 1 - std::exp(-4 * x) * (1 + 4 * x + 8 * x * x + 32 * x * x * x / 3); }},
      {"normal", Normal{1, 0.15}, 1, 0.15, [](double x) { return normal_share_below((x - 1) / 0.15); }},
      {"exponential", Exponential{2}, 2, 2, [](double x) { return 1 - std::exp(-x / 2); }},
      {"uniform", Uniform{0.5, 2.5}, 1.5, 2 / std::sqrt(12), [](double x) { return (x - 0.5) / 2; }},
      {"triangular", Triangular{0, 1, 5}, 2, std::sqrt(21.0 / 18),
       [](double x) { return x < 1 ? x * x / 5 : 1 - (5 - x) * (5 - x) / 20; }},
  };
}

TEST_CASE("on a tour of one leg, the cost has the leg's distribution") {
  constexpr int days = 400'000;
  const ClosedForm form = GENERATE(from_range(closed_forms()));
  INFO(form.name);
  const Summary cost = only_case(toy_experiment(toy_round({1}, noisy(form.noise)), {"a:by=1"}, days)).policies[0].cost;
  CHECK(cost.mean == Approx(100 * form.mean).margin(4 * 100 * form.sd / std::sqrt(days)));
  CHECK(cost.sd.value() == Approx(100 * form.sd).epsilon(0.01));
  CHECK(cost.margin.value() == Approx(1.96 * 100 * form.sd / std::sqrt(days)).epsilon(0.01));
  for (const auto& [share, value] : {std::pair{0.5, cost.p50}, {0.9, cost.p90}, {0.95, cost.p95}, {0.99, cost.p99}}) {
    const double luck = 4 * std::sqrt(share * (1 - share) / days);
    CHECK(form.share_below(value * 0.999 / 100) < share + luck);
    CHECK(form.share_below(value * 1.001 / 100) > share - luck);
  }
}

TEST_CASE("the worst 5% of an exponential leg average one mean above its 95th percentile") {
  const auto result = only_case(toy_experiment(toy_round({1}, noisy(Exponential{1})), {"a:by=1"}, 400'000));
  CHECK(result.policies[0].cost.cvar95 == Approx(100 * (std::log(20) + 1)).epsilon(0.01));
}

TEST_CASE("an empirical leg gives its own values as quantiles, and the share of late days") {
  // The leg takes 100, 200 or 400 on 60%, 33% and 7% of days. Due at 100 with weight 2, it costs 0, 200 or 600.
  Scenario scenario = toy_round({2}, noisy(Empirical{{1, 2, 4}, {60, 33, 7}}));
  scenario.stops[1].due = 100;
  const PolicyResult result = only_case(toy_experiment(scenario, {"a:by=1"}, 200'000)).policies[0];
  CHECK(std::vector{result.cost.min, result.cost.p50, result.cost.p90, result.cost.p95, result.cost.cvar95} ==
        std::vector<double>{0, 0, 200, 600, 600});
  CHECK(result.cost.mean == Approx(0.33 * 200 + 0.07 * 600).epsilon(0.015));
  CHECK(result.duration.mean == Approx(154).epsilon(0.01));
  CHECK(result.on_time == Approx(0.6).margin(0.005));
  REQUIRE(result.stops.size() == 1);
  CHECK(result.stops[0].late_probability == Approx(1 - result.on_time));
  CHECK(result.stops[0].mean_tardiness == Approx(result.cost.mean / 2));
}

TEST_CASE("over many seeds, the 95% interval holds the true mean about 95% of the time") {
  constexpr int seeds = 2000;
  const auto [noise, days] = GENERATE(table<Distribution, int>({{Lognormal{1, 0.3}, 200}, {Normal{1, 0.1}, 4}}));
  Experiment experiment = toy_experiment(toy_round({1}, noisy(noise)), {"a:by=1"}, days);
  int held = 0;
  for (experiment.seed = 1; experiment.seed <= seeds; ++experiment.seed) {
    const Summary cost = only_case(experiment).policies[0].cost;
    held += std::abs(cost.mean - 100) <= cost.margin.value() ? 1 : 0;
  }
  // Three standard deviations of the count.
  CHECK(held == Approx(0.95 * seeds).margin(30));
}

}  // namespace
}  // namespace tourloop::testing
