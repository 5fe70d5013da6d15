#include "study/batch/visit_log.hpp"

#include <fmt/core.h>

#include <utility>

#include "base/child_process.hpp"
#include "base/format.hpp"
#include "sim/engines/before_fork.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

/// One vehicle's next stops and stopovers on the days of a chunk. SimGrid's child writes to it too.
struct DecisionNotes {
  DecisionNotes(const Scenario& round, int chunk_days)
      : a_day(2 * round.stops.size()), chunk(chunk_days), decisions(a_day * chunk_days) {}

  [[nodiscard]] std::size_t first_of(std::int64_t day) const { return static_cast<std::size_t>(day % chunk) * a_day; }

  std::size_t a_day;
  int chunk;
  SharedArray<double> decisions;
  /// Such a policy must be shown the day by the engine itself. It decides by the draws alone, so it needs no notes.
  SharedArray<bool> is_clairvoyant{1};
};

/// Notes what `asked` decides. Without one, it repeats the notes.
class NotedPolicy : public Policy {
 public:
  NotedPolicy(std::unique_ptr<Policy> asked, DecisionNotes notes)
      : asked_(std::move(asked)), notes_(std::move(notes)) {}

  void begin_day(std::int64_t day) override {
    next_ = notes_.first_of(day);
    if (asked_) asked_->begin_day(day);
  }
  int next_stop(const Situation& now) override {
    if (asked_) notes_.decisions[next_] = asked_->next_stop(now);
    return static_cast<int>(notes_.decisions[next_++]);
  }
  double stopover(const Situation& now) override {
    if (asked_) notes_.decisions[next_] = asked_->stopover(now);
    return notes_.decisions[next_++];
  }
  void end_day(double cost) override {
    if (asked_) asked_->end_day(cost);
  }

 private:
  std::unique_ptr<Policy> asked_;
  DecisionNotes notes_;
  std::size_t next_ = 0;
};

class NotedStrategy : public Strategy, public PreparesForForks {
 public:
  NotedStrategy(std::shared_ptr<const Strategy> strategy, DecisionNotes notes, bool repeats)
      : strategy_(std::move(strategy)), notes_(std::move(notes)), repeats_(repeats) {}

  [[nodiscard]] std::unique_ptr<Policy> make_policy() const override {
    if (repeats_ && !notes_.is_clairvoyant[0]) return std::make_unique<NotedPolicy>(nullptr, notes_);
    std::unique_ptr<Policy> policy = strategy_->make_policy();
    notes_.is_clairvoyant[0] = dynamic_cast<const ClairvoyantPolicy*>(policy.get()) != nullptr;
    if (notes_.is_clairvoyant[0]) return policy;
    return std::make_unique<NotedPolicy>(std::move(policy), notes_);
  }
  [[nodiscard]] StrategyFacts facts() const override { return strategy_->facts(); }
  void prepare_for_fork() const override {
    if (!repeats_) before_fork(*strategy_);
  }

 private:
  std::shared_ptr<const Strategy> strategy_;
  DecisionNotes notes_;
  bool repeats_;
};

/// A user's policy may throw dice or learn. Without docks the visits come from the direct engine, whose last digits
/// could tip a decision that was taken on SimGrid.
bool may_decide_otherwise(const SolvedCase& solved, std::size_t policy) {
  const Experiment& experiment = solved.experiment();
  if (!experiment.origin(policy).built_in) return true;
  return experiment.engine.name != EngineKind{}.name && solved.scenario().docks.empty();
}

}  // namespace

void check_visit_count(const Experiment& experiment) {
  double rows = 0;
  double rows_a_day = 0;
  for (const Case& one : experiment.cases) {
    const auto of_policies = static_cast<double>(one.scenario.visits_a_day() * std::ssize(experiment.policies));
    rows += of_policies * static_cast<double>(experiment.days_of(one));
    rows_a_day += of_policies;
  }
  if (rows <= most_visits) return;
  throw LimitError(fmt::format(
      "the table of visits holds at most {} rows, and each day of this run adds {}; ask for at most {}, or for fewer "
      "policies or traffics",
      count_text(most_visits), count_text(static_cast<std::int64_t>(rows_a_day)),
      count_text(static_cast<std::int64_t>(most_visits / rows_a_day), "day")));
}

VisitLog::VisitLog(const SolvedCase& solved, std::size_t policy, int chunk)
    : counted_(solved.fleet_play(policy, DayPurpose::counted)),
      repeated_(solved.fleet_play(policy, DayPurpose::replay)) {
  const Scenario& whole = solved.scenario();
  for (std::size_t position = 0; position < counted_.worlds.size(); ++position) {
    const World& world = counted_.worlds[position];
    const VehicleRound* const vehicle = world.vehicle();
    writers_.emplace_back(CaseLabel{solved.given().traffic, solved.given().sweep}, counted_.policy,
                          vehicle != nullptr ? whole.vehicles[vehicle->index].name : "", world.scenario(),
                          whole.stops[vehicle != nullptr ? vehicle->end : 0].name, world.leave());
    if (!may_decide_otherwise(solved, policy)) continue;
    const DecisionNotes notes(world.scenario(), chunk);
    for (FleetPlay* const play : {&counted_, &repeated_}) {
      std::shared_ptr<const Strategy>& strategy = play->strategies[position];
      strategy = std::make_shared<NotedStrategy>(strategy, notes, play == &repeated_);
    }
  }
}

void VisitLog::add_rows(DayRange days, std::span<std::string> rows) const {
  DayRange left = days;
  play_tours(
      repeated_, [&] { return std::exchange(left, {}); },
      [&](const PlayedTour& tour) {
        writers_[tour.position].add(tour.day, tour.visits, tour.queues, rows[tour.day - days.first]);
      });
}

}  // namespace tourloop
