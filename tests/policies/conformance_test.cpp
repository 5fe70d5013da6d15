#include <algorithm>
#include <cmath>

#include "base/parallel.hpp"
#include "tests/policies/support/playing.hpp"
#include "tests/policies/support/random_rounds.hpp"
#include "tests/support/catch.hpp"
#include "tourloop/error.hpp"
#include "tourloop/registry.hpp"

namespace tourloop::test {
namespace {

/// Hides that a strategy can decide for many days at once.
class OneDayAtATime : public Strategy {
 public:
  explicit OneDayAtATime(const Strategy& strategy) : strategy_(strategy) {}
  [[nodiscard]] std::unique_ptr<Policy> make_policy() const override { return strategy_.make_policy(); }

 private:
  const Strategy& strategy_;
};

std::vector<std::string> every_policy() {
  const Registry registry;
  std::vector<std::string> policies{"dp:window=3,stopover=arrival", "sdp:window=2", "robust:orders=search,effort=0.01"};
  for (const PolicyEntry& entry : registry.entries()) policies.push_back(entry.name);
  return policies;
}

TEST_CASE(
    "every policy keeps the rules on odd rounds, costs what it predicts, and plays the same in lockstep as day by "
    "day") {
  std::vector<Traffic> traffics = every_kind_of_traffic();
  traffics.push_back({.noise = Normal{1, 2}, .day = Empirical{{0, 1, 4}}, .incidents = {1, Normal{0, 5}}});
  traffics.push_back({.noise = Lognormal{1, 8}});
  int seed = 0;
  for (const Traffic& traffic : traffics) {
    Dice dice(15000 + ++seed);
    const Scenario scenario = wild_round(dice, 1 + seed % 4);
    for (const std::string& policy : every_policy()) {
      CAPTURE(seed, policy);
      const auto strategy = solved(scenario, policy, traffic);
      const std::vector<double> costs = daily_costs(scenario, OneDayAtATime(*strategy), traffic, 150);
      CHECK(std::ranges::all_of(costs, [](double cost) { return std::isfinite(cost) && cost >= 0; }));
      CHECK(daily_costs(scenario, *strategy, traffic, 150) == costs);
      const StrategyFacts facts = strategy->facts();
      if (!facts.predicted_cost) continue;
      CHECK(facts.prediction_margin.has_value() == (policy.starts_with("sdp") || policy.starts_with("robust")));
      if (!facts.prediction_margin) {
        CHECK(*facts.predicted_cost == Approx(driven(scenario, *strategy).cost).margin(1e-6));
        continue;
      }
      const Estimate played = estimate_of(daily_costs(scenario, *strategy, traffic, 20000));
      CHECK(*facts.predicted_cost ==
            Approx(played.mean).epsilon(0).margin(*facts.prediction_margin + played.error * 4 / 3 + 1e-6));
    }
  }
}

TEST_CASE("dp plays the same in lockstep on rounds with many switching times, whatever the number of days") {
  const Traffic traffic{.noise = Lognormal{1, 0.6}, .start_delay = Uniform{-100, 200}};
  for (int seed = 0; seed < 12; ++seed) {
    Dice dice(seed);
    Scenario scenario = delivery_round(dice, 10);
    if (seed % 2 == 1) scenario.stops[3].min_stopover = 0;
    for (const char* policy : {"dp", "dp:stopover=arrival"}) {
      CAPTURE(seed, policy);
      const auto strategy = solved(scenario, policy);
      const int days = 120 + seed * 15;
      CHECK(daily_costs(scenario, *strategy, traffic, days) ==
            daily_costs(scenario, OneDayAtATime(*strategy), traffic, days));
    }
  }
}

TEST_CASE("every policy copes with a round in which nothing takes time or has a due date") {
  const Scenario scenario{.stops = {{"depot"}, {"a"}, {"b"}}, .travel = {{0, 0, 0}, {0, 0, 0}, {0, 0, 0}}};
  const Traffic traffic{.noise = Lognormal{1, 0.3}};
  for (const std::string& policy : every_policy()) {
    CAPTURE(policy);
    CHECK(daily_costs(scenario, *solved(scenario, policy, traffic), traffic, 3) == std::vector<double>{0, 0, 0});
  }
}

TEST_CASE("every policy answers from the middle and from the end of a round") {
  Dice dice(1);
  const Scenario scenario = delivery_round(dice, 4);
  const Traffic traffic = every_kind_of_traffic().back();
  for (const Start& start : {Start{{3, 1}, 55}, Start{{3, 1, 4, 2}, 500}}) {
    for (const std::string& policy : every_policy()) {
      CAPTURE(policy);
      const Drive drive = driven(scenario, *solved(scenario, policy, traffic, start), {}, start);
      CHECK(drive.order.size() == 4 - start.visited.size());
      CHECK(drive.cost >= predicted(scenario, "dp", {}, start) - 1e-9);
    }
  }
}

TEST_CASE("every policy is the same on one thread as on all") {
  Dice dice(2);
  const Scenario scenario = delivery_round(dice, 8);
  const Traffic traffic{.noise = Lognormal{1, 0.3}};
  for (const std::string& policy : every_policy()) {
    CAPTURE(policy);
    set_thread_count(1);
    const auto alone = solved(scenario, policy, traffic);
    set_thread_count(0);
    const auto together = solved(scenario, policy, traffic);
    CHECK(alone->facts().predicted_cost == together->facts().predicted_cost);
    CHECK(daily_costs(scenario, *alone, traffic, 50) == daily_costs(scenario, *together, traffic, 50));
  }
}

TEST_CASE("every option of every policy has help, and refuses nonsense by name") {
  Dice dice(3);
  const Scenario scenario = paper_round(dice, 2);
  const Registry registry;
  for (const PolicyEntry& entry : registry.entries()) {
    CHECK(entry.summary.ends_with('.'));
    for (const PolicyOption& option : entry.options) {
      const std::string policy = entry.name + ":" + option.name + "=nonsense";
      CHECK(option.help.ends_with('.'));
      CHECK_THROWS_AS(solved(scenario, policy), InputError);
      CHECK_THROWS_WITH(solved(scenario, policy), Catch::StartsWith("policy \"" + policy + "\": "));
    }
  }
}

}  // namespace
}  // namespace tourloop::test
