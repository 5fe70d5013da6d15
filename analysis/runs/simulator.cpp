#include "analysis/runs/simulator.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <exception>
#include <map>
#include <mutex>

#include "analysis/report/csv.hpp"
#include "base/parallel.hpp"

namespace tourloop {
namespace {

/// The most by which rounding on the clock can part the costs of two policies that do the same.
double tie_of(const Scenario& scenario) {
  double longest_day = 0;
  double latest_ready = 0;
  double prices = 0;
  for (int index = 0; index < scenario.size(); ++index) {
    const Stop& stop = scenario.stops[index];
    longest_day += *std::max_element(scenario.travel[index].begin(), scenario.travel[index].end()) + stop.stopover;
    latest_ready = std::max(latest_ready, stop.ready);
    prices += (std::isfinite(stop.due) ? stop.weight : 0) + stop.stopover_cost + scenario.travel_cost +
              scenario.duration_cost;
  }
  constexpr double relative_clock_error = 4e-15;
  return prices * relative_clock_error * (latest_ready + longest_day);
}

/// Deals out the chunks of one stretch in order, and collects what must be in order again.
class Dealer {
 public:
  Dealer(DayRange days, int chunk, const Simulator::GoOn& go_on)
      : end_(days.end), chunk_(chunk), go_on_(&go_on), next_(days.first) {}

  /// Empty when the stretch is over.
  DayRange deal() {
    if (stopped_) return {};
    const std::int64_t first = std::min(next_.fetch_add(chunk_), end_);
    return {first, std::min(first + chunk_, end_)};
  }

  void ask_to_go_on() {
    const std::unique_lock lock(mutex_, std::try_to_lock);
    if (lock && !(*go_on_)(reached())) stopped_ = true;
  }

  void keep_rows(DayRange days, std::string rows) {
    const std::lock_guard lock(mutex_);
    rows_[days.first] = std::move(rows);
  }

  void fail(DayRange days, const std::exception_ptr& error) {
    const std::lock_guard lock(mutex_);
    stopped_ = true;
    errors_[days.first] = error;
  }

  /// For when every thread is done.
  [[nodiscard]] Stretch finish() const {
    if (!errors_.empty()) std::rethrow_exception(errors_.begin()->second);
    Stretch stretch{reached(), ""};
    for (const auto& [day, rows] : rows_) stretch.rows += rows;
    return stretch;
  }

 private:
  [[nodiscard]] std::int64_t reached() const { return std::min(next_.load(), end_); }

  std::int64_t end_;
  int chunk_;
  const Simulator::GoOn* go_on_;
  std::atomic<std::int64_t> next_;
  std::atomic<bool> stopped_ = false;
  std::mutex mutex_;
  std::map<std::int64_t, std::string> rows_;
  std::map<std::int64_t, std::exception_ptr> errors_;
};

}  // namespace

int chunk_days(const Scenario& scenario, const EngineKind& engine) {
  // Long enough to hide the cost of a chunk; short enough for the slowest policies to end one within a second or so.
  int days = 10;
  if (scenario.size() <= 128) days = 40;
  if (scenario.size() <= 16) days = 200;
  return days * engine.chunk_factor;
}

DayRange share_of(DayRange days, Shard shard, int chunk) {
  const std::int64_t chunks = (days.size() + chunk - 1) / chunk;
  const auto end_of = [&](std::int64_t shards) {
    // The first shards take the chunks that are left over, so shard 1 always has day 0.
    const std::int64_t before = chunks / shard.count * shards + std::min(shards, chunks % shard.count);
    return std::min(days.first + before * chunk, days.end);
  };
  return {end_of(shard.index - 1), end_of(shard.index)};
}

Simulator::Simulator(const Experiment& experiment, std::size_t case_index, bool day_rows)
    : experiment_(&experiment),
      case_(&experiment.cases.at(case_index)),
      day_rows_(day_rows),
      chunk_(chunk_days(*case_->scenario, experiment.engine)),
      tie_(tie_of(*case_->scenario)),
      world_(*case_->scenario, case_->scenario->traffic(case_->traffic), experiment.seed),
      workers_(thread_count()) {
  for (const std::string& policy : experiment.policies) {
    if (experiment.on_step) experiment.on_step(case_index, strategies_.size());
    strategies_.push_back(experiment.solve(case_->scenario, case_->scenario->traffic(case_->traffic), policy));
  }
  if (experiment.on_step) experiment.on_step(case_index, strategies_.size());
}

void Simulator::play(Worker& worker, DayRange days) const {
  worker.outcomes.resize(strategies_.size());
  for (std::size_t policy = 0; policy < strategies_.size(); ++policy) {
    if (worker.engines.size() == policy) {
      worker.engines.push_back(experiment_->engine.make(world_, *strategies_[policy], experiment_->policies[policy]));
    }
    worker.engines[policy]->run(days.first, static_cast<int>(days.size()), worker.outcomes[policy]);
  }
}

Stretch Simulator::run(DayRange days, const GoOn& go_on, Tally& tally) {
  Dealer dealer(days, chunk_, go_on);
  std::vector<Tally> tallies(workers_.size());
  parallel_ranges(workers_.size(), 1, [&](std::size_t index, std::size_t /*end*/) {
    Worker& worker = workers_[index];
    for (DayRange chunk = dealer.deal(); chunk.size() > 0; chunk = dealer.deal()) {
      try {
        play(worker, chunk);
        tallies[index].add(worker.outcomes, tie_);
        if (day_rows_) dealer.keep_rows(chunk, day_rows(*experiment_, *case_, chunk.first, worker.outcomes));
        dealer.ask_to_go_on();
      } catch (...) {
        dealer.fail(chunk, std::current_exception());
      }
    }
  });
  Stretch stretch = dealer.finish();
  for (const Tally& part : tallies) tally.merge(part);
  return stretch;
}

}  // namespace tourloop
