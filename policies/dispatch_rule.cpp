#include "policies/dispatch_rule.hpp"

#include <utility>

#include "policies/solvers/recursion/rules.hpp"

namespace tourloop {
namespace {

using NextStop = std::function<int(const Situation&)>;

class DispatchPolicy : public Policy {
 public:
  DispatchPolicy(const Scenario& scenario, const NextStop& next_stop) : scenario_(scenario), next_stop_(next_stop) {}

  int next_stop(const Situation& now) override { return next_stop_(now); }

  double stopover(const Situation& now) override {
    return dispatch_stopover(StopTerms::of(scenario_, now.at), now.time);
  }

 private:
  const Scenario& scenario_;
  const NextStop& next_stop_;
};

class DispatchStrategy : public Strategy {
 public:
  DispatchStrategy(const Scenario& scenario, const char* description, NextStop next_stop)
      : scenario_(scenario), description_(description), next_stop_(std::move(next_stop)) {}

  [[nodiscard]] std::unique_ptr<Policy> make_policy() const override {
    return std::make_unique<DispatchPolicy>(scenario_, next_stop_);
  }
  [[nodiscard]] StrategyFacts facts() const override { return {.description = description_}; }

 private:
  const Scenario& scenario_;
  std::string description_;
  NextStop next_stop_;
};

}  // namespace

double dispatch_stopover(const StopTerms& stop, double arrival) {
  if (!stop.stay_counts() || stop.weight <= stop.stopover_cost) return stop.stopover;
  return stopover_towards(stop.due, stop, stop.begin(arrival));
}

std::shared_ptr<const Strategy> rule_strategy(const Scenario& scenario, const char* description, NextStop next_stop) {
  return std::make_shared<DispatchStrategy>(scenario, description, std::move(next_stop));
}

}  // namespace tourloop
