#include "policies/solvers/queues/docked_strategy.hpp"

#include <algorithm>
#include <utility>

#include "policies/solvers/planning/strategy_parts.hpp"
#include "policies/solvers/tuning.hpp"
#include "sim/engines/lockstep.hpp"

namespace tourloop {
namespace {

bool has_docks_ahead(const DockedRound& own, const Situation& now) {
  return std::ranges::any_of(now.unvisited, [&](int stop) { return own.has_docks(stop); });
}

class DockedPolicy final : public Policy {
 public:
  DockedPolicy(const Docking& docking, const Strategy* frozen, const Strategy& loop)
      : docking_(docking), frozen_(frozen != nullptr ? frozen->make_policy() : nullptr), loop_(loop.make_policy()) {}

  void begin_day(std::int64_t day) override { loop_->begin_day(day); }
  int next_stop(const Situation& now) override {
    return (docking_.chooses_next_stop(now) ? loop_ : frozen_)->next_stop(now);
  }
  double stopover(const Situation& now) override {
    return docking_.chooses_stopover(now) ? docking_.stopover_of(*loop_, now) : frozen_->stopover(now);
  }

 private:
  const Docking& docking_;
  std::unique_ptr<Policy> frozen_;
  std::unique_ptr<Policy> loop_;
};

class DockedStrategy : public StrategyOfParts {
 public:
  DockedStrategy(DockedDecisions decisions, Freedoms freedoms, StrategyFacts facts)
      : docking_{std::move(decisions.own), std::move(decisions.believed), freedoms},
        frozen_(std::move(decisions.frozen)),
        loop_(freedoms == no_freedom ? nullptr : std::move(decisions.loop)),
        facts_(std::move(facts)) {}

  [[nodiscard]] std::unique_ptr<Policy> make_policy() const override {
    return loop_ ? std::make_unique<DockedPolicy>(docking_, frozen_.get(), *loop_) : frozen_->make_policy();
  }
  [[nodiscard]] StrategyFacts facts() const override { return facts_; }
  [[nodiscard]] std::optional<DecisionTable> decisions() const override {
    return docking_.freedoms.order ? loop_->decisions() : std::nullopt;
  }
  /// Only for one that has the frozen plan.
  [[nodiscard]] StrategyParts parts() const override {
    StrategyParts all = dynamic_cast<const StrategyOfParts&>(*frozen_).parts();
    if (loop_) all.tables = dynamic_cast<const StrategyOfParts&>(*loop_).parts().tables;
    all.docking = std::make_shared<const Docking>(docking_);
    return all;
  }

 private:
  Docking docking_;
  std::shared_ptr<const Strategy> frozen_;
  std::shared_ptr<const Strategy> loop_;
  StrategyFacts facts_;
};

/// One that leaves nothing to a loop is played as quickly as its frozen plan.
class FrozenDockedStrategy final : public DockedStrategy, public LockstepDecider {
 public:
  FrozenDockedStrategy(const DockedDecisions& decisions, StrategyFacts facts)
      : DockedStrategy(decisions, no_freedom, std::move(facts)),
        decider_(dynamic_cast<const LockstepDecider&>(*decisions.frozen)) {}

  void next_stops(DayBatch& batch) const override { decider_.next_stops(batch); }
  void stopovers(DayBatch& batch) const override { decider_.stopovers(batch); }

 private:
  const LockstepDecider& decider_;
};

/// Which freedoms can make a difference to a vehicle with this plan.
Freedoms freedoms_that_matter(const DockedRound& own, const Plan& plan, bool keeps_orders) {
  Freedoms matter{true, false, false, !keeps_orders && own.chooses_before_docks(plan.order)};
  for (const int stop : std::span(plan.order).first(own.last_dock(plan.order) + 1)) {
    if (own.round.stops[stop].can_be_cut()) (own.has_docks(stop) ? matter.dock_stopovers : matter.stopovers) = true;
  }
  matter.stopovers = matter.stopovers || (matter.order && own.round.has_cuts());
  return matter;
}

}  // namespace

bool Docking::chooses_next_stop(const Situation& now) const {
  return has_docks_ahead(*own, now) ? freedoms.order : freedoms.after_docks;
}

bool Docking::chooses_stopover(const Situation& now) const {
  if (own->has_docks(now.at)) return freedoms.dock_stopovers;
  return has_docks_ahead(*own, now) ? freedoms.stopovers : freedoms.after_docks;
}

double Docking::stopover_of(Policy& loop, const Situation& now) const {
  const double queue = believed->queues[now.at];
  if (queue == 0) return loop.stopover(now);
  // The loop believes that the mean queue is still to come, so it is asked as of that much earlier.
  Situation before = now;
  before.time -= queue;
  before.queued -= queue;
  return own->round.stopover_for(now.at, stay_without_queue(own->round, *believed, now.at, loop.stopover(before)));
}

std::shared_ptr<const Strategy> docked_strategy(DockedDecisions decisions, Freedoms freedoms, StrategyFacts facts) {
  if (freedoms == no_freedom) return std::make_shared<FrozenDockedStrategy>(decisions, std::move(facts));
  return std::make_shared<DockedStrategy>(std::move(decisions), freedoms, std::move(facts));
}

bool foresees_queues(const Strategy& strategy) { return dynamic_cast<const DockedStrategy*>(&strategy) != nullptr; }

std::vector<Freedoms> best_freedoms(const std::vector<DockedDecisions>& decisions, const FleetPlans& plans,
                                    bool keeps_orders, const FleetEvaluation& evaluation) {
  std::vector<Freedoms> matter;
  for (const Plan& plan : plans) {
    matter.push_back(freedoms_that_matter(*decisions[matter.size()].own, plan, keeps_orders));
  }
  std::vector<Freedoms> best;
  double least = never;
  std::vector<std::vector<Freedoms>> tried;
  const auto consider = [&](const std::vector<Freedoms>& freedoms) {
    if (std::ranges::count(tried, freedoms) > 0) return;
    tried.push_back(freedoms);
    FleetStrategy strategies;
    for (const DockedDecisions& own : decisions) {
      strategies.push_back(docked_strategy(own, freedoms[own.vehicle], {.planned_start = plans[own.vehicle].start}));
    }
    const double cost = evaluation.mean_cost(strategies);
    if (!best.empty() && cost >= least * (1 - 1e-9)) return;
    least = cost;
    best = freedoms;
  };
  for (const Freedoms& all : {Freedoms{}, Freedoms{true, true, false, true}, Freedoms{true, true, true, false},
                              Freedoms{true, true, false, false}, Freedoms{true, false, false, false}}) {
    std::vector<Freedoms> freedoms(matter.size());
    std::ranges::transform(matter, freedoms.begin(), [&](const Freedoms& own) {
      return Freedoms{true, all.stopovers || !own.stopovers, all.dock_stopovers || !own.dock_stopovers,
                      all.order || !own.order};
    });
    consider(freedoms);
  }
  for (const auto freedom : {&Freedoms::order, &Freedoms::dock_stopovers, &Freedoms::stopovers}) {
    for (std::size_t vehicle = 0; vehicle < best.size() && std::ssize(tried) < tuning.queues.most_trials; ++vehicle) {
      if (!(matter[vehicle].*freedom)) continue;
      std::vector<Freedoms> freedoms = best;
      freedoms[vehicle].*freedom = !(freedoms[vehicle].*freedom);
      consider(freedoms);
    }
  }
  consider(std::vector(best.size(), no_freedom));
  return best;
}

}  // namespace tourloop
