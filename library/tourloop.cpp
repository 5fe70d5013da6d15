#include "tourloop/tourloop.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/experiment.hpp"
#include "policies/planner.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/load.hpp"
#include "scenarios/validate.hpp"
#include "sim/parallel.hpp"
#include "sim/simgrid/simgrid_engine.hpp"

namespace tourloop {
namespace {

ScenarioFile as_scenario_file(LoadedScenario loaded) {
  return {std::move(loaded.scenario), std::move(loaded.warnings)};
}

/// The caller may have built or changed the scenario in code.
std::shared_ptr<const Scenario> checked_copy(const Scenario& scenario) {
  validate(scenario);
  return std::make_shared<const Scenario>(scenario);
}

void check_start(const Scenario& scenario, const Start& start) {
  for (const int stop : start.visited) {
    if (stop < 1 || stop >= scenario.size() || std::ranges::count(start.visited, stop) > 1) {
      throw InputError(
          fmt::format("start.visited: stop {} is listed twice, or is not from 1 to {}", stop, scenario.size() - 1));
    }
  }
  const double time = start.time.value_or(0);
  if (std::isnan(time) || std::abs(time) > limits::time) {
    throw InputError(fmt::format("start.time must be from {} to {}, not {}", -limits::time, limits::time, time));
  }
}

}  // namespace

std::string_view version() { return TOURLOOP_VERSION; }

ScenarioFile read_scenario(const std::string& path, const std::vector<std::string>& overrides) {
  return as_scenario_file(load_scenario_file(path, overrides));
}

ScenarioFile parse_scenario(std::string_view yaml, const std::vector<std::string>& overrides) {
  return as_scenario_file(load_scenario_text(yaml, overrides));
}

std::shared_ptr<const Strategy> solve(const Scenario& scenario, const std::string& policy, const SolveOptions& options,
                                      const Registry& registry) {
  const auto copy = checked_copy(scenario);
  check_start(scenario, options.start);
  return Planner(registry).solve(copy, copy->traffic(options.traffic), policy, options.start);
}

Results simulate(const Scenario& scenario, const SimulateOptions& options, const Registry& registry) {
  const auto copy = checked_copy(scenario);
  Planner planner(registry);
  Experiment experiment{.cases = options.traffics.empty() ? cases_of(copy) : std::vector<Case>{},
                        .policies = options.policies.empty() ? scenario.policies : options.policies,
                        .solve = [&](const auto& round, const Traffic& simulated,
                                     const std::string& policy) { return planner.solve(round, simulated, policy); },
                        .days = options.days.value_or(scenario.replications),
                        .seed = options.seed.value_or(scenario.seed),
                        .baseline = options.baseline};
  for (const std::string& name : options.traffics) experiment.cases.push_back({copy, copy->traffic(name).name});
  if (experiment.policies.empty()) {
    const std::int64_t days = std::clamp<std::int64_t>(experiment.days, 1, most_days);
    experiment.policies = default_policies(scenario, days * std::ssize(experiment.cases));
  }
  if (options.engine == EngineChoice::simgrid) {
    experiment.engine = {.name = "simgrid", .make = make_simgrid_engine, .chunk_factor = 5};
  }
  return run_experiment(experiment);
}

void limit_threads(int threads) {
  if (threads < 0) throw InputError("the number of threads can't be negative");
  set_thread_count(threads);
}

}  // namespace tourloop
