#include "cli/trace.hpp"

#include <algorithm>
#include <numeric>

#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/cv_flag.hpp"
#include "cli/output.hpp"
#include "cli/policy_flags.hpp"
#include "cli/progress_line.hpp"
#include "cli/scenario_flags.hpp"
#include "policies/planner.hpp"
#include "sim/simgrid/simgrid_engine.hpp"

namespace tourloop::cli {
namespace {

void record_events(const World& world, const DayTrace& played, PolicyTrace& trace) {
  std::vector<int> unvisited(world.scenario().stops.size() - 1);
  std::iota(unvisited.begin(), unvisited.end(), 1);
  auto change = played.speed_changes.begin();
  for (const DayTrace::Leg& leg : played.legs) {
    const Visit& visit = leg.visit;
    const double speed = world.roads().speed(leg.from, visit.stop).speed_at(leg.departure);
    trace.events.push_back({leg.departure, TraceEvent::Depart{leg.from, visit.stop, unvisited, speed}});
    std::erase(unvisited, visit.stop);
    if (const double delay = world.incident_delay(trace.day, leg.from, visit.stop); delay > 0) {
      trace.events.push_back({leg.departure, TraceEvent::Incident{delay}});
    }
    for (std::size_t met = 0; met < leg.speed_changes; ++met, ++change) {
      trace.events.push_back({change->time, TraceEvent::SpeedChange{change->speed}});
    }
    trace.events.push_back({visit.arrival, TraceEvent::Arrive{visit, leg.from}});
    const double total = leg.so_far.cost();
    trace.events.push_back({visit.departure, TraceEvent::Complete{visit, total - trace.outcome.cost(), total}});
    trace.outcome = leg.so_far;
  }
}

std::vector<std::string> policies_to_trace(const Arguments& arguments, const Scenario& scenario,
                                           const Registry& registry) {
  if (arguments.has("--policy")) return arguments.all("--policy");
  std::vector<std::string> policies = scenario.policies.empty() ? default_policies(scenario, 1) : scenario.policies;
  for (const std::string& name : user_policy_names(registry)) {
    if (std::ranges::count(policies, name) == 0) policies.push_back(name);
  }
  return policies;
}

int run_trace(const Arguments& arguments) {
  apply_threads_argument(arguments);
  std::vector<std::string> traffics = arguments.all("--traffic");
  if (arguments.has("--cv")) traffics.emplace_back("cv");
  LoadedScenario loaded = with_cv(scenario_source(arguments), arguments).build();
  print_warnings(loaded.warnings);
  const auto scenario = std::make_shared<const Scenario>(std::move(loaded.scenario));
  if (traffics.empty()) traffics.push_back(scenario->traffics.empty() ? "nominal" : scenario->traffics.front().name);

  const Registry registry = registry_from(arguments);
  const std::vector<std::string> policies = policies_to_trace(arguments, *scenario, registry);
  Traces result{.seed = seed_argument(arguments).value_or(scenario->seed),
                .day = integer_argument(arguments, "--day", 0, std::int64_t{1} << 53U).value_or(0)};
  ProgressLine progress;
  Planner planner(registry, progress.progress());
  for (const std::string& name : traffics) {
    for (const std::string& policy : policies) (void)planner.check(*scenario, scenario->traffic(name), policy);
  }
  for (const std::string& name : traffics) {
    const Traffic& traffic = scenario->traffic(name);
    const World world(*scenario, traffic, result.seed);
    for (const std::string& policy : policies) {
      const auto strategy = planner.solve(scenario, traffic, policy);
      result.traces.push_back({traffic.name, policy, strategy->facts(), world.day(result.day)});
      record_events(world, trace_day(world, *strategy, policy, result.day), result.traces.back());
    }
  }
  progress.clear();
  print(arguments.has("--json") ? traces_json(*scenario, result) : traces_text(*scenario, result));
  return 0;
}

}  // namespace

Command trace_command() {
  const std::vector<Flag> own{
      scenario_flag(),
      {"--day", "N", "The day, numbered from 0 as in a run. Default: 0."},
      {"--policy", "P", "A policy, as NAME or NAME:KEY=VALUE. Default: those of a run.", true},
      {"--traffic", "T", "A traffic of the scenario, or nominal. Default: the scenario's first.", true},
      cv_flag(),
      set_flag(),
      seed_flag(),
      threads_flag(),
      json_flag(),
  };
  return {"trace", "Play one day on SimGrid, event by event: what each policy saw, chose and paid.",
          join_flags({own, policy_flags()}), run_trace};
}

}  // namespace tourloop::cli
