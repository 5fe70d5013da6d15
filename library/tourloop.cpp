// The short forms of tourloop.hpp. The other installed functions are study/'s own.

#include "tourloop/tourloop.hpp"

#include <utility>

#include "base/parallel.hpp"
#include "study/inputs.hpp"

namespace tourloop {
namespace {

ScenarioFile scenario_file(const Source& source) {
  LoadedScenario loaded = load_source(source);
  return {std::move(loaded.scenario), std::move(loaded.warnings)};
}

}  // namespace

std::string_view version() { return TOURLOOP_VERSION; }

ScenarioFile read_scenario(const std::string& path, const std::vector<std::string>& overrides) {
  return scenario_file({.path = path, .overrides = overrides});
}

ScenarioFile parse_scenario(std::string_view yaml, const std::vector<std::string>& overrides) {
  return scenario_file({.yaml = std::string(yaml), .overrides = overrides});
}

Results simulate(const Scenario& scenario, const SimulateOptions& options, const Registry& registry) {
  const RunOptions asked{.policies = options.policies,
                         .traffics = options.traffics,
                         .days = options.days,
                         .seed = options.seed,
                         .baseline = options.baseline,
                         .engine = scenario.docks.empty() ? options.engine : EngineChoice::simgrid,
                         .for_report = false};
  return run({.scenario = scenario}, asked, registry).results();
}

void limit_threads(int threads) {
  if (threads < 0) throw InputError("the number of threads can't be negative");
  set_thread_count(threads);
}

}  // namespace tourloop
