#include "study/batch/experiment.hpp"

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
  if (!(experiment.promise > 0 && experiment.promise < 1))
    throw InputError("the promise must be a share above 0 and below 1");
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

}  // namespace

std::optional<std::int64_t> given_days_to_play(const Scenario& scenario, const std::string& traffic, std::int64_t days,
                                               bool was_asked) {
  const auto& supply = scenario.traffic(traffic).days.supply;
  const auto count = supply ? supply->count() : std::nullopt;
  const bool is_capped = was_asked || scenario.replications != Scenario{}.replications;
  return count && is_capped ? std::min(*count, days) : count;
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
               .promise = experiment.promise};
  for (const Case& one : experiment.cases) {
    plan.cases.push_back({one.traffic, one.sweep});
    if (one.scenario.has_duration_cost()) plan.has_duration_cost = true;
  }
  return {std::move(plan), std::vector<CaseRecord>(experiment.cases.size())};
}

}  // namespace tourloop
