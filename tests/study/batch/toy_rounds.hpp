#pragma once

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "analysis/answer/findings.hpp"
#include "analysis/runs/earlier_facts.hpp"
#include "base/policy_text.hpp"
#include "study/batch/runner.hpp"

// Rounds and policies so small that their results can be worked out by hand.

namespace tourloop::testing {

/// Visits the stops in the order of its option `by`: "fixed:by=21" goes to 2, then 1. With `predicts` it predicts that
/// cost, and says that it is exact. A name that begins with "oracle" says that it is a bound, and one that
/// is built in says what that policy would.
class DigitOrder : public Strategy {
 public:
  explicit DigitOrder(std::string name) : name_(std::move(name)) {}

  [[nodiscard]] std::unique_ptr<Policy> make_policy() const override {
    return std::make_unique<Follower>(parse_policy(name_).options.at("by"));
  }
  [[nodiscard]] StrategyFacts facts() const override {
    const auto options = parse_policy(name_).options;
    StrategyFacts facts{.bound = name_.starts_with("oracle")};
    if (options.contains("predicts")) {
      facts = {.exact = true, .predicted_cost = std::stod(options.at("predicts")), .prediction_margin = 0};
    }
    complete_earlier_facts(name_, facts);
    return facts;
  }

 private:
  class Follower : public Policy {
   public:
    explicit Follower(std::string digits) : digits_(std::move(digits)) {}
    int next_stop(const Situation& now) override { return digits_.at(now.visits.size()) - '0'; }
    double stopover(const Situation& /*now*/) override { return 0; }

   private:
    std::string digits_;
  };

  std::string name_;
};

/// Every leg takes 100 and there is no return. A stop is due at 0, so it costs its weight times its arrival.
inline Scenario toy_round(const std::vector<double>& weights, const Traffic& traffic) {
  Scenario scenario{.returns = false, .stops = {{.name = "depot"}}, .traffics = {traffic}};
  for (const double weight : weights) {
    scenario.stops.push_back({.name = "stop " + std::to_string(scenario.size()), .due = 0, .weight = weight});
  }
  scenario.travel.assign(scenario.size(), std::vector<double>(scenario.size(), 100));
  for (int stop = 0; stop < scenario.size(); ++stop) scenario.travel[stop][stop] = 0;
  return scenario;
}

inline Traffic noisy(const Distribution& noise = Lognormal{1, 0.3}) { return {.name = "noisy", .noise = noise}; }

inline Experiment toy_experiment(const Scenario& scenario, std::vector<std::string> policies, std::int64_t days) {
  std::vector<Case> cases;
  cases.reserve(scenario.traffics.size());
  const auto shared = std::make_shared<const Scenario>(scenario);
  for (const Traffic& traffic : scenario.traffics) cases.push_back({shared, traffic.name});
  return {.cases = std::move(cases),
          .policies = std::move(policies),
          .solve = [](const auto&, const auto&, const auto&,
                      const std::string& name) { return FleetStrategy{std::make_shared<DigitOrder>(name)}; },
          .days = days};
}

inline Results run_experiment(const Experiment& experiment) {
  RunRecord record = new_record(experiment);
  advance(experiment, record);
  return results_of(record);
}

inline CaseResult only_case(const Experiment& experiment) { return run_experiment(experiment).cases.at(0); }

}  // namespace tourloop::testing
