#include "policies/solvers/planning/plan.hpp"

#include <algorithm>
#include <utility>

#include "sim/engines/lockstep.hpp"
#include "sim/model/rules.hpp"

namespace tourloop {
namespace {

/// A plan in the scenario's numbers.
struct Timetable {
  std::vector<int> order;
  std::vector<double> stopovers;
};

class FrozenPolicy : public Policy {
 public:
  explicit FrozenPolicy(const Timetable& timetable) : timetable_(timetable) {}

  int next_stop(const Situation& now) override { return first_unvisited(timetable_.order, now); }
  double stopover(const Situation& now) override { return timetable_.stopovers[now.at]; }

 private:
  const Timetable& timetable_;
};

class FrozenStrategy : public Strategy, public LockstepDecider {
 public:
  FrozenStrategy(Timetable timetable, StrategyFacts facts)
      : timetable_(std::move(timetable)), facts_(std::move(facts)) {}

  [[nodiscard]] std::unique_ptr<Policy> make_policy() const override {
    return std::make_unique<FrozenPolicy>(timetable_);
  }
  [[nodiscard]] StrategyFacts facts() const override { return facts_; }

  void next_stops(DayBatch& batch) const override { batch.next.fill(timetable_.order[batch.visited]); }
  void stopovers(DayBatch& batch) const override { batch.stopover.fill(timetable_.stopovers[batch.next.front()]); }

 private:
  Timetable timetable_;
  StrategyFacts facts_;
};

}  // namespace

double cost_of(const Round& round, const Plan& plan) {
  DayOutcome outcome;
  const double start = round.time + plan.start;
  double time = start;
  int at = 0;
  for (std::size_t i = 0; i <= plan.order.size(); ++i) {
    const int next = i < plan.order.size() ? plan.order[i] : 0;
    const double arrival = round.arrival(at, next, time);
    const Service service = serve(round.stops[next], round.due_at, arrival, plan.stopovers[next]);
    outcome.travel_cost += round.travel_cost * (round.has_windows() ? arrival - time : round.work(at, next));
    outcome.pay_cut(round.stops[next], plan.stopovers[next]);
    outcome.pay_lateness(round.stops[next], service.tardiness);
    time = service.completion;
    at = next;
  }
  return outcome.cost() + round.duration_cost * (time - start);
}

int first_unvisited(const std::vector<int>& order, const Situation& now) {
  const auto is_unvisited = [&](int stop) { return std::ranges::binary_search(now.unvisited, stop); };
  // On a day that has kept to the order, the answer is known without a search.
  if (now.unvisited.size() <= order.size()) {
    const std::size_t done = order.size() - now.unvisited.size();
    if (done > 0 && order[done - 1] == now.at && is_unvisited(order[done])) return order[done];
  }
  const auto first = std::ranges::find_if(order, is_unvisited);
  return first == order.end() ? choices_in(now).front() : *first;
}

std::shared_ptr<const Strategy> frozen_strategy(const Round& round, const Plan& plan, StrategyFacts facts) {
  Timetable timetable{{}, std::vector<double>(round.places.size())};
  for (const int place : plan.order) {
    timetable.order.push_back(round.numbers[place]);
    timetable.stopovers[round.numbers[place]] = round.stopover_for(place, plan.stopovers[place]);
  }
  facts.planned_start = plan.start;
  return std::make_shared<FrozenStrategy>(std::move(timetable), std::move(facts));
}

}  // namespace tourloop
