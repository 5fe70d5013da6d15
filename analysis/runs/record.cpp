#include "analysis/runs/record.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/format.hpp"
#include "base/names.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

void check_sense(const Experiment& experiment) {
  if (experiment.cases.empty() || experiment.policies.empty()) {
    throw InputError("a run needs at least one traffic and one policy");
  }
  if (experiment.days < 1 || experiment.days > most_days) {
    throw InputError(fmt::format("the number of days must be from 1 to {}", count_text(most_days)));
  }
  if (experiment.shard.index < 1 || experiment.shard.index > experiment.shard.count) {
    throw InputError("a shard's number must be from 1 to the number of shards");
  }
  if (experiment.precision && !(*experiment.precision > 0)) throw InputError("the precision must be above 0");
  if (experiment.precision && experiment.shard.count > 1) {
    throw InputError("--precision can't go with --shard, as no shard sees the others' days; give -n, or use MPI");
  }
}

std::size_t baseline_of(const Experiment& experiment) {
  const auto& policies = experiment.policies;
  const std::string wanted = experiment.baseline.empty() ? "fixed" : experiment.baseline;
  const auto found = std::find(policies.begin(), policies.end(), wanted);
  if (found != policies.end()) return found - policies.begin();
  if (experiment.baseline.empty()) return 0;
  throw InputError(unknown_name("baseline", wanted, policies) + "; it must be one of the policies of the run");
}

std::string precision_text(const RunPlan& plan) {
  return plan.precision ? fmt::format("{:g}%", 100 * *plan.precision) : "none";
}

}  // namespace

int CaseRecord::stop_count() const {
  int count = vehicles.empty() ? std::max(round.size() - 1, 0) : 0;
  for (const CaseRecord& one : vehicles) count += one.round.size() - 1;
  return count;
}

bool RunRecord::finished() const {
  return std::all_of(cases.begin(), cases.end(), [](const CaseRecord& record) { return record.finished; });
}

std::int64_t RunRecord::days() const {
  std::int64_t total = 0;
  for (const CaseRecord& record : cases) total += record.days;
  return total;
}

RunRecord new_record(const Experiment& experiment) {
  check_sense(experiment);
  RunPlan plan{.version = TOURLOOP_VERSION,
               .engine = experiment.engine.name,
               .seed = experiment.seed,
               .days = experiment.days,
               .precision = experiment.precision,
               .shard = experiment.shard,
               .policies = experiment.policies,
               .baseline = baseline_of(experiment),
               .has_duration_cost = experiment.has_duration_cost()};
  for (const Case& one : experiment.cases) plan.cases.push_back({one.traffic, one.sweep});
  return {std::move(plan), std::vector<CaseRecord>(experiment.cases.size())};
}

std::string difference_of(const RunPlan& other, const RunPlan& plan) {
  const auto differs = [](std::string_view what, const auto& theirs, const auto& ours) {
    return fmt::format("{} {}, not {}", what, theirs, ours);
  };
  if (other.seed != plan.seed) return differs("the seed is", other.seed, plan.seed);
  if (other.days != plan.days) return differs("the number of days is", other.days, plan.days);
  if (other.engine != plan.engine) return differs("the engine is", other.engine, plan.engine);
  if (other.precision != plan.precision) {
    return differs("the precision is", precision_text(other), precision_text(plan));
  }
  if (other.cases != plan.cases) return "the traffics or sweeps differ";
  if (other.scenario_checksum != plan.scenario_checksum) return "the scenario differs";
  if (other.policies != plan.policies) {
    return differs("the policies are", list_text(other.policies), list_text(plan.policies));
  }
  if (other.baseline != plan.baseline) {
    return differs("the baseline is", other.policies.at(other.baseline), plan.policies.at(plan.baseline));
  }
  if (other.day_rows != plan.day_rows) return other.day_rows ? "--days is given" : "--days is not given";
  return "";
}

}  // namespace tourloop
