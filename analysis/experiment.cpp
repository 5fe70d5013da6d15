#include "analysis/experiment.hpp"

#include "analysis/runner.hpp"
#include "analysis/statistics.hpp"

namespace tourloop {

std::vector<Case> cases_of(const std::shared_ptr<const Scenario>& scenario) {
  std::vector<Case> cases;
  for (const Traffic& traffic : scenario->traffics) cases.push_back({scenario, traffic.name});
  if (cases.empty()) cases.push_back({scenario, Traffic{}.name});
  return cases;
}

Results run_experiment(const Experiment& experiment) {
  RunRecord record = new_record(experiment);
  advance(experiment, record);
  return results_of(record);
}

}  // namespace tourloop
