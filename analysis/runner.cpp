#include "analysis/runner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "analysis/exhibits.hpp"
#include "analysis/simulator.hpp"
#include "analysis/statistics.hpp"
#include "analysis/team.hpp"
#include "sim/distribution.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

constexpr std::chrono::seconds between_saves{1};
/// Rows wait in memory for the end of their stretch, so this bounds it.
constexpr std::int64_t most_rows_in_a_stretch = 50'000;
/// In a large sweep, only this many cases get timelines and decisions, to keep the report small.
constexpr std::size_t most_cases_with_exhibits = 24;

/// The first number of days above `days` at which a run checks its precision: 1,000, then a quarter more each time.
std::int64_t next_look(std::int64_t days, int chunk) {
  std::int64_t chunks = (1000 + chunk - 1) / chunk;
  while (chunks * chunk <= days) chunks += (chunks + 3) / 4;
  return chunks * chunk;
}

/// One case, from where its record stands.
class CaseRun {
 public:
  CaseRun(const Experiment& experiment, RunRecord& record, std::size_t index, Keeper* keeper, Leader* leader)
      : experiment_(&experiment),
        record_(&record),
        known_(&record.cases[index]),
        index_(index),
        keeper_(keeper),
        leader_(leader),
        simulator_(experiment, index, record.plan.day_rows),
        share_(share_of({0, experiment.days}, experiment.shard, simulator_.chunk())),
        task_("simulating " + experiment.cases[index].traffic) {
    if (record.cases.size() > 1) task_ += fmt::format(" ({} of {})", index + 1, record.cases.size());
    if (known_->days > 0) {
      require_same_strategies();
      tally_ = from_bytes<Tally>(known_->tally);
    } else {
      describe();
    }
  }

  /// Throws Interrupted, with the days so far in the record.
  void run() {
    known_->finished = share_.size() == 0;
    next_save_ = Clock::now() + between_saves;
    while (!known_->finished && !interrupted_) {
      try {
        run_stretch();
      } catch (const Interrupted&) {
        interrupted_ = true;
      } catch (const PolicyError&) {
        // Ctrl-C reaches the programs that we started too, and their end is then no fault.
        report_progress(share_.first + known_->days);
        if (!interrupted_) throw;
      }
      if (Clock::now() >= next_save_) save();
    }
    save();
    if (interrupted_) throw Interrupted();
  }

 private:
  using Clock = std::chrono::steady_clock;

  void describe() {
    const World& world = simulator_.world();
    const Scenario& scenario = world.scenario();
    known_->round = {.name = scenario.name,
                     .unit = scenario.unit,
                     .start = scenario.start,
                     .returns = scenario.returns,
                     .stops = scenario.stops};
    known_->random = world.roads().has_random_work() || !is_constant(world.roads().start_delay());
    known_->facts.clear();
    for (const auto& strategy : simulator_.strategies()) known_->facts.push_back(strategy->facts());
    if (keeper_ != nullptr && experiment_->shard.index == 1 && index_ < most_cases_with_exhibits) {
      known_->exhibits = gather_exhibits(*experiment_, world, simulator_.strategies());
    }
  }

  /// Days of two different strategies would add up to the results of neither.
  void require_same_strategies() const {
    for (std::size_t policy = 0; policy < known_->facts.size(); ++policy) {
      const StrategyFacts& saved = known_->facts[policy];
      const StrategyFacts now = simulator_.strategies().at(policy)->facts();
      const double predicted = saved.predicted_cost.value_or(0);
      const bool predicts_alike = std::abs(now.predicted_cost.value_or(0) - predicted) <= 1e-5 * predicted;
      if (predicts_alike && now.window == saved.window) continue;
      throw InputError(fmt::format(
          "can't resume: policy \"{}\" now solves to another strategy than the one whose days were saved\n"
          "resume with tourloop {} on the type of machine that began the run, or start again with --overwrite",
          experiment_->policies[policy], record_->plan.version));
    }
  }

  void run_stretch() {
    const int chunk = simulator_.chunk();
    DayRange days{share_.first + known_->days, share_.end};
    const std::int64_t look = experiment_->precision ? next_look(days.first, chunk) : share_.end;
    days.end = std::min(days.end, look);
    if (record_->plan.day_rows) {
      const std::int64_t chunks = most_rows_in_a_stretch / (chunk * std::ssize(experiment_->policies)) + 1;
      days.end = std::min(days.end, days.first + chunks * chunk);
    }
    const auto go_on = [this](std::int64_t day) {
      report_progress(day);
      return !interrupted_ && Clock::now() < next_save_;
    };
    const Stretch stretch =
        leader_ != nullptr ? leader_->run(simulator_, days, tally_) : simulator_.run(days, go_on, tally_);

    if (keeper_ != nullptr) keeper_->append_rows(stretch.rows);
    known_->row_bytes += std::ssize(stretch.rows);
    known_->days = stretch.end - share_.first;
    known_->finished = stretch.end == share_.end || (stretch.end == look && precise_enough());
    report_progress(stretch.end);
  }

  /// Goes by the width of the intervals, never by what they show, so looking again and again favours no winner.
  bool precise_enough() {
    const PrecisionResult precision = case_result(*record_, index_, tally_).precision.value_or(PrecisionResult{});
    const double too_wide = precision.margin.value_or(0) / precision.target;
    expected_days_ = std::min(expected_days_at_most(), static_cast<double>(known_->days) * too_wide * too_wide);
    return precision.reached;
  }

  [[nodiscard]] double expected_days_at_most() const { return static_cast<double>(share_.size()); }

  void report_progress(std::int64_t day) {
    if (!experiment_->progress) return;
    try {
      experiment_->progress(task_, std::min(static_cast<double>(day - share_.first) / expected_days_, 1.0));
    } catch (const Interrupted&) {
      interrupted_ = true;
    }
  }

  void save() {
    known_->tally = to_bytes(tally_);
    if (keeper_ != nullptr) keeper_->save(*record_, index_);
    next_save_ = Clock::now() + between_saves;
  }

  const Experiment* experiment_;
  RunRecord* record_;
  CaseRecord* known_;
  std::size_t index_;
  Keeper* keeper_;
  Leader* leader_;
  Simulator simulator_;
  DayRange share_;
  std::string task_;
  Tally tally_;
  double expected_days_ = expected_days_at_most();
  Clock::time_point next_save_;
  bool interrupted_ = false;
};

}  // namespace

void advance(const Experiment& experiment, RunRecord& record, Keeper* keeper, Leader* leader) {
  try {
    for (std::size_t index = 0; index < record.cases.size(); ++index) {
      if (record.cases[index].finished) continue;
      if (leader != nullptr) leader->begin_case(record.plan, index);
      CaseRun(experiment, record, index, keeper, leader).run();
    }
  } catch (const Interrupted&) {
    return;  // The record says how far the run came.
  }
}

}  // namespace tourloop
