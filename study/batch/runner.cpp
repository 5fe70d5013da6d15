#include "study/batch/runner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <numeric>
#include <utility>

#include "analysis/answer/findings.hpp"
#include "analysis/runs/fingerprint.hpp"
#include "base/format.hpp"
#include "base/parallel.hpp"
#include "study/batch/describe.hpp"
#include "study/batch/leader.hpp"
#include "study/batch/repeated_cases.hpp"
#include "study/batch/simulator.hpp"
#include "study/batch/timetable.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

constexpr std::chrono::seconds between_saves{1};
/// Rows wait in memory for the end of their stretch, so this bounds it.
constexpr std::int64_t most_rows_in_a_stretch = 50'000;
/// An interval from fewer days is too unsure of its own width to end a run.
constexpr std::int64_t first_look = 1000;

/// The first number of days above `days` at which a run checks its precision. Each is a quarter more than the last.
std::int64_t next_look(std::int64_t days, int chunk) {
  std::int64_t chunks = (first_look + chunk - 1) / chunk;
  while (chunks * chunk <= days) chunks += (chunks + 3) / 4;
  return chunks * chunk;
}

/// One case, from where its record stands.
class CaseRun {
 public:
  /// Solves its policies.
  CaseRun(const Experiment& experiment, RunRecord& record, std::size_t index, const RunContext& context)
      : experiment_(&experiment),
        record_(&record),
        known_(&record.cases[index]),
        index_(index),
        store_(context.store),
        leader_(context.leader),
        simulator_(experiment, index, record.plan.writes),
        share_(share_of({0, solved().days()}, experiment.shard, simulator_.chunk())),
        task_("simulating " + experiment.cases[index].traffic) {
    if (record.cases.size() > 1) task_ += fmt::format(" ({} of {})", index + 1, record.cases.size());
  }

  [[nodiscard]] const SolvedCase& solved() const { return simulator_.solved(); }

  /// Throws Interrupted, with the days so far in the record.
  void run() {
    if (known_->days > 0) tally_ = from_bytes<Tally>(known_->tally);
    known_->finished = is_done();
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
      if (!known_->finished && Clock::now() >= next_save_) save();
    }
    if (known_->finished && rounds_in(*known_)[0].exhibits) time_the_stops();
    save();
    if (interrupted_) throw Interrupted();
  }

 private:
  using Clock = std::chrono::steady_clock;

  bool is_done() {
    if (known_->days == share_.size()) return true;
    const bool at_a_look = experiment_->precision && next_look(known_->days - 1, simulator_.chunk()) == known_->days;
    return at_a_look && precise_enough();
  }

  /// The last step of a case, which isn't finished without it.
  void time_the_stops() {
    known_->finished = false;
    save();
    if (interrupted_) return;
    const std::int64_t days = experiment_->precision ? known_->days : solved().days();
    try {
      add_arrival_bands(solved(), days, *known_);
    } catch (const PolicyError&) {
      report_progress(share_.first + known_->days);
      if (!interrupted_) throw;
      return;
    }
    known_->finished = true;
  }

  void run_stretch() {
    const int chunk = simulator_.chunk();
    DayRange days{share_.first + known_->days, share_.end};
    const std::int64_t look = experiment_->precision ? next_look(days.first, chunk) : share_.end;
    days.end = std::min(days.end, look);
    const RunPlan& plan = record_->plan;
    if (!plan.row_files().empty()) {
      const std::int64_t rows_a_day =
          std::ssize(plan.policies) * (plan.writes[visits_file] ? solved().given().scenario.visits_a_day() : 1);
      const std::int64_t chunks = std::max<std::int64_t>(
          most_rows_in_a_stretch / std::max<std::int64_t>(chunk * rows_a_day, 1) + 1, thread_count());
      days.end = std::min(days.end, days.first + chunks * chunk);
    }
    const auto go_on = [this](std::int64_t day) {
      report_progress(day);
      return !interrupted_ && Clock::now() < next_save_;
    };
    const Stretch stretch =
        leader_ != nullptr ? leader_->run(simulator_, days, tally_) : simulator_.run(days, go_on, tally_);

    for (const RowFile file : plan.row_files()) {
      if (store_ != nullptr) known_->rows[file].checksum = store_->append_rows(file, stretch.rows[file]);
      known_->rows[file].bytes += std::ssize(stretch.rows[file]);
    }
    for (std::size_t policy = 0; policy < known_->times.size(); ++policy)
      known_->times[policy].playing += stretch.seconds[policy];
    known_->days = stretch.end - share_.first;
    known_->finished = is_done();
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
    if (store_ != nullptr) store_->save(*record_, index_);
    next_save_ = Clock::now() + between_saves;
  }

  const Experiment* experiment_;
  RunRecord* record_;
  CaseRecord* known_;
  std::size_t index_;
  CheckpointStore* store_;
  Leader* leader_;
  Simulator simulator_;
  DayRange share_;
  std::string task_;
  Tally tally_;
  double expected_days_ = expected_days_at_most();
  Clock::time_point next_save_;
  bool interrupted_ = false;
};

/// Whether a case that is finished can be taken as it is, without solving it again.
bool is_of_this_version(const Experiment& experiment, const CaseRecord& saved) {
  const std::vector<Fingerprint>& fingerprints = rounds_in(saved).front().fingerprints;
  for (std::size_t policy = 0; policy < fingerprints.size(); ++policy) {
    if (fingerprints[policy].revision != experiment.origin(policy).revision) return false;
  }
  return saved.version == TOURLOOP_VERSION;
}

void keep_days(CaseRecord& fresh, const CaseRecord& saved) {
  fresh.days = saved.days;
  fresh.tally = saved.tally;
  fresh.rows = saved.rows;
  if (saved.days > 0) fresh.times = saved.times;
}

/// Empties case `index`; and where days are written, the later cases, whose rows follow its own.
void forget_days(RunRecord& record, std::size_t index, CheckpointStore* store, std::vector<std::int64_t>& days_kept) {
  // The last goes first, so that what is saved never has a gap in its rows.
  for (std::size_t end = record.plan.row_files().empty() ? index + 1 : record.cases.size(); end > index; --end) {
    record.cases[end - 1] = {};
    days_kept[end - 1] = 0;
    if (store != nullptr) store->save(record, end - 1);
  }
  if (store != nullptr) store->trim_rows(record);
}

std::string replay_warning(const RunRecord& record, std::size_t index, const std::vector<std::string>& changed) {
  const bool one = changed.size() == 1;
  return fmt::format(
      "under traffic \"{}\", {} {} now {} differently than when the run was saved, so the {} saved for it are played "
      "again{}",
      record.plan.cases[index].traffic, one ? "policy" : "policies", list_text(changed), one ? "solves" : "solve",
      count_text(record.cases[index].days, "day"), record.plan.row_files().empty() ? "" : ", and any after them");
}

void advance_cases(const Experiment& experiment, RunRecord& record, const RunContext& context,
                   std::vector<std::int64_t>& days_kept) {
  bool check_all = false;
  std::vector<bool> checked(record.cases.size());
  for (std::size_t next = 0; next < record.cases.size();) {
    const std::size_t index = next++;
    const CaseRecord& saved = record.cases[index];
    if (saved.finished && (checked[index] || (!check_all && is_of_this_version(experiment, saved)))) continue;

    // Rows are written as days are played, so a run that writes any plays a repeat too.
    if (const auto origin = experiment.cases[index].repeats; origin && record.plan.row_files().empty()) {
      record.cases[index] = repeated_record(record, *origin, index);
      days_kept[index] = std::min(days_kept[index], days_kept[*origin]);
      if (context.store != nullptr) context.store->save(record, index);
      continue;
    }
    if (context.leader != nullptr) context.leader->begin_case(record.plan, index);
    CaseRun run(experiment, record, index, context);
    CaseRecord fresh = describe_case(run.solved(), index, context.for_report);
    checked[index] = true;
    const auto changed = saved.days > 0 ? changed_policies(record.plan, saved, fresh) : std::vector<std::string>{};
    if (changed.empty()) {
      keep_days(fresh, saved);
    } else {
      if (context.warn) context.warn(replay_warning(record, index, changed));
      // A user's policy can change while the version doesn't, so the cases that were passed over are in doubt too.
      const bool passed_over = !std::exchange(check_all, true) && index > 0;
      forget_days(record, index, context.store, days_kept);
      if (passed_over) {
        next = 0;
        continue;
      }
    }
    record.cases[index] = std::move(fresh);
    run.run();
    if (context.on_finished) context.on_finished(run.solved(), index);
  }
}

}  // namespace

std::int64_t advance(const Experiment& experiment, RunRecord& record, const RunContext& context) {
  if (record.finished()) return record.days();
  std::vector<std::int64_t> days_kept(record.cases.size());
  std::ranges::transform(record.cases, days_kept.begin(), &CaseRecord::days);
  const auto total_kept = [&] { return std::accumulate(days_kept.begin(), days_kept.end(), std::int64_t{0}); };
  try {
    advance_cases(experiment, record, context, days_kept);
  } catch (const Interrupted&) {
    return total_kept();  // The record says how far the run came.
  }
  return total_kept();
}

}  // namespace tourloop
