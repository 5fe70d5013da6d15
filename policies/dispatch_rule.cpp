#include "policies/dispatch_rule.hpp"

#include <algorithm>
#include <utility>

#include "policies/solvers/recursion/rules.hpp"
#include "sim/model/rules.hpp"

namespace tourloop {
namespace {

class DispatchPolicy : public Policy {
 public:
  DispatchPolicy(const Scenario& scenario, const Priority& priority) : scenario_(scenario), priority_(priority) {}

  int next_stop(const Situation& now) override {
    int best = choices_in(now).front();
    double lowest = never;
    for (const int stop : choices_in(now)) {
      const double priority = priority_(now.at, stop, now.time);
      if (priority < lowest) {
        lowest = priority;
        best = stop;
      }
    }
    return best;
  }

  double stopover(const Situation& now) override {
    return dispatch_stopover(StopTerms::of(scenario_, now.at), now.time);
  }

 private:
  const Scenario& scenario_;
  const Priority& priority_;
};

class DispatchStrategy : public Strategy {
 public:
  DispatchStrategy(const Scenario& scenario, const char* description, Priority priority)
      : scenario_(scenario), description_(description), priority_(std::move(priority)) {}

  [[nodiscard]] std::unique_ptr<Policy> make_policy() const override {
    return std::make_unique<DispatchPolicy>(scenario_, priority_);
  }
  [[nodiscard]] StrategyFacts facts() const override { return {.description = description_}; }

 private:
  const Scenario& scenario_;
  std::string description_;
  Priority priority_;
};

}  // namespace

double dispatch_stopover(const StopTerms& stop, double arrival) {
  if (!stop.stay_counts() || stop.weight <= stop.stopover_cost) return stop.stopover;
  return stopover_towards(stop.due, stop, stop.begin(arrival));
}

std::shared_ptr<const Strategy> dispatch_strategy(const Scenario& scenario, const char* description,
                                                  Priority priority) {
  return std::make_shared<DispatchStrategy>(scenario, description, std::move(priority));
}

}  // namespace tourloop
